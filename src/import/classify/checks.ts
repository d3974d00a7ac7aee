// What is said to the publisher where a dimension and its classification do not fit.
import { MEASURE } from '../../model/dataset.js';
import { groupBy } from '../../model/maps.js';
import { quote } from '../../model/suggest.js';
import { unreadable, type Report } from '../report.js';
import { looksLikeTotal } from '../sums.js';
import type { Classified } from './describe.js';
import type { ClassifiedDimension } from './dimension.js';
import { titleOfNode, type Matching } from './match.js';
import { listOf, type Scheme } from './scheme.js';

export function reportUnmatched(
  { key, nodes, root: { file } }: ClassifiedDimension,
  scheme: Scheme,
  { concepts, doubts }: Matching,
  isSummed: boolean,
  report: Report,
): void {
  for (const [node, doubt] of doubts)
    report.warn(
      'doubtful concept',
      { file },
      `${titleOfNode(node)} gets no concept from ${scheme.file}, since ${doubt}.`,
    );
  const unmatched = nodes.filter((node) => !concepts.has(node.ref) && !doubts.has(node));
  if (unmatched.length === 0) return;
  const risk = isSummed
    ? ' The total includes these, so it is wrong if one is a sum of other nodes.'
    : '';
  const [has, is] = unmatched.length === 1 ? ['matches', 'is'] : ['match', 'are'];
  report.warn(
    'no concept',
    { file },
    `${unmatched.length} of the ${nodes.length} nodes of ${quote(key)} ${has} nothing in ${scheme.file}, and ${is} kept: ${listOf(unmatched.map(titleOfNode))}.${risk}`,
  );
}

/** A hierarchy that the file has stays, since its totals were worked out by it. */
export function canRegroup(
  { key, root, rows, about }: ClassifiedDimension,
  scheme: Scheme,
  report: Report,
): boolean {
  if (key === MEASURE) return false;
  const isGuarded = rows.some(({ ref }) =>
    about(ref).some(({ predicate }) => predicate === 'password'),
  );
  // Passwords are inherited, so moving a node could open it, and a total could reveal it.
  const reason = rows.some(({ parentKey }) => parentKey !== root.key)
    ? 'a hierarchy of its own'
    : isGuarded && 'nodes with passwords';
  if (reason && scheme.concepts.some(({ broader }) => broader.length > 0))
    report.warn(
      'hierarchy kept',
      { file: root.file },
      `${quote(key)} has ${reason}, so it does not take the hierarchy of ${scheme.file}.`,
    );
  return !reason;
}

/** Stops at a node that is a total of others, but stands beside them and not above. */
export function refuseDoubleCounts(
  { dimension, concepts, root, rows }: Classified,
  { aggregates }: Matching,
): void {
  const children = groupBy(rows, ({ parentKey }) => parentKey);
  const wholes = new Set(aggregates.map(({ ref }) => ref));
  const parts = [root, ...rows].flatMap(({ key, summed }) => {
    const own = (summed && children.get(key)) || [];
    return own.length > 1 ? own.filter((row) => !children.has(row.key)) : [];
  });
  const totals = parts.map(dimension.labelled).filter(({ ref, names }) => {
    const known = concepts.get(ref)?.names.map(({ value }) => value);
    return wholes.has(ref) || (known?.length ? known : names).some(looksLikeTotal);
  });
  if (totals.length === 0) return;
  throw unreadable(
    { file: root.file },
    `--sum would count figures twice, since ${quote(dimension.key)} has totals among its nodes: ${listOf(totals.map(titleOfNode))}. Remove their rows, put the other nodes under them in the classification, or leave out --sum.`,
  );
}
