// `--classify DIMENSION=SOURCE`, which works on a draft and so on files of every kind.
import { MEASURE } from '../../model/dataset.js';
import { InputError } from '../../model/errors.js';
import { plainValue } from '../../model/language.js';
import { groupBy } from '../../model/maps.js';
import { quote } from '../../model/suggest.js';
import type { Draft, ReadOptions } from '../draft.js';
import { unreadable, type Report } from '../report.js';
import { looksLikeTotal } from '../sums.js';
import { chooseScheme } from './choose.js';
import { describeClassified, type Classified } from './describe.js';
import {
  dimensionKeys,
  dimensionsCalled,
  hasFigures,
  type ClassifiedDimension,
} from './dimension.js';
import { matchConcepts, titleOfNode, type Matching } from './match.js';
import { regroup } from './regroup.js';
import { listOf, type Scheme } from './scheme.js';

export async function classifyDraft(
  given: Draft,
  options: ReadOptions,
  report: Report,
): Promise<Draft> {
  let draft = given;
  const done = new Map<string, string>();
  for (const entry of new Set(options.classify)) {
    const fault = (problem: string): InputError =>
      new InputError(`--classify ${entry}: ${problem}`);
    const [, name, source] = /^\s*([^=]*[^=\s])\s*=\s*(.+)$/.exec(entry) ?? [];
    if (!name || !source) throw fault('give DIMENSION=FILE or DIMENSION=countries.');
    const [dimension, other] = dimensionsCalled(draft, name);
    if (!dimension && options.isOneOfSeveral) continue;
    if (!dimension)
      throw fault(
        `there is no dimension ${quote(name)}. The dimensions are ${listOf(dimensionKeys(draft).map(quote))}.`,
      );
    if (other)
      throw fault(`this could be ${quote(dimension.key)} or ${quote(other.key)}. Give the key.`);
    const earlier = done.get(dimension.key);
    if (earlier)
      throw fault(
        `${quote(dimension.key)} already has ${earlier}, and a dimension has one classification.`,
      );
    done.set(dimension.key, entry);
    const scheme = await chooseScheme(source, dimension, options, report);
    draft = await classify(draft, dimension, scheme, options, report);
  }
  return done.size > 0 ? { ...draft, classified: [...done.values()] } : draft;
}

async function classify(
  draft: Draft,
  dimension: ClassifiedDimension,
  scheme: Scheme,
  options: ReadOptions,
  report: Report,
): Promise<Draft> {
  const matching = matchConcepts(dimension.nodes, scheme);
  reportUnmatched(dimension, scheme, matching, report);
  const concepts = new Map(matching.concepts);
  const [top] = hasFigures(dimension)
    ? matchConcepts([dimension.labelled(dimension.root)], scheme).concepts.values()
    : [];
  if (top && ![...concepts.values()].includes(top)) concepts.set(dimension.root.ref, top);

  const forbidding = draft.cubes.find((cube) => cube.forbidsSums);
  if (options.sum && forbidding)
    throw unreadable(
      forbidding,
      'it has AGGREGALLOWED=NO, so its figures must not be added up. Leave out --sum.',
    );
  const isSummed = dimension.root.summed !== undefined || options.sum === true;
  const mayRegroup = canRegroup(dimension, scheme, report);
  const rows = mayRegroup
    ? regroup({ dimension, scheme, concepts, tree: draft.tree, isSummed }, options, report)
    : dimension.rows;
  const hasTotal =
    hasFigures(dimension) ||
    rows.some(({ ref }) => plainValue(dimension.about(ref), 'total') === '1');
  const root =
    isSummed && mayRegroup && !hasTotal
      ? { ...dimension.root, summed: 'all' as const }
      : dimension.root;
  const classified = { dimension, scheme, concepts, root, rows };
  if (options.sum) refuseDoubleCounts(classified, matching);
  if (!isSummed && rows.length > dimension.rows.length) {
    const advice = forbidding ? '' : ' If the figures can be added up, give --sum.';
    report.warn(
      'no totals',
      { file: root.file },
      `the parents that ${scheme.file} adds to ${quote(dimension.key)} have no figures.${advice}`,
    );
  }
  return {
    ...draft,
    tree: [...groupBy(draft.tree, (row) => row.dimension)].flatMap(([key, own]) =>
      key === dimension.key ? [root, ...rows] : own,
    ),
    triples: describeClassified(draft, classified, options),
    documents: [...draft.documents, ...(await shapesOf(draft, classified))],
  };
}

function reportUnmatched(
  { key, nodes, root: { file } }: ClassifiedDimension,
  scheme: Scheme,
  { concepts, doubts }: Matching,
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
  const [has, is] = unmatched.length === 1 ? ['matches', 'is'] : ['match', 'are'];
  report.warn(
    'no concept',
    { file },
    `${unmatched.length} of the ${nodes.length} nodes of ${quote(key)} ${has} nothing in ${scheme.file}, and ${is} kept: ${listOf(unmatched.map(titleOfNode))}.`,
  );
}

/** A hierarchy that the file has stays, since its totals were worked out by it. */
function canRegroup(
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
function refuseDoubleCounts(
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

/** Shapes go by the dimension's key and its nodes' codes. A folder's own are not replaced. */
async function shapesOf(
  { documents }: Draft,
  { dimension, scheme, concepts }: Classified,
): Promise<Draft['documents']> {
  const { key, nodes } = dimension;
  if (!scheme.shapes || documents.some((one) => one.kind === 'shapes' && one.key === key))
    return [];
  const byCode = new Map(
    nodes.flatMap(({ ref, code }) => {
      const concept = concepts.get(ref);
      return concept ? [[code, concept] as const] : [];
    }),
  );
  return byCode.size > 0
    ? [{ file: scheme.file, kind: 'shapes', key, text: await scheme.shapes(byCode) }]
    : [];
}
