// `--classify DIMENSION=SOURCE`, which works on a draft and so on files of every kind.
import { InputError } from '../../model/errors.js';
import { plainValue } from '../../model/language.js';
import { groupBy } from '../../model/maps.js';
import { quote } from '../../model/suggest.js';
import type { Draft, ReadOptions } from '../draft.js';
import { withoutMarkup } from '../markup.js';
import { unreadable, type Report } from '../report.js';
import { enforceSumLimit } from '../sum-limit.js';
import { canRegroup, refuseDoubleCounts, reportUnmatched } from './checks.js';
import { chooseScheme } from './choose.js';
import { describeClassified, type Classified } from './describe.js';
import {
  dimensionKeys,
  dimensionsCalled,
  hasFigures,
  type ClassifiedDimension,
} from './dimension.js';
import { matchConcepts } from './match.js';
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
  if (done.size === 0) return draft;
  await enforceSumLimit(draft, options);
  return { ...draft, classified: [...done.values()] };
}

async function classify(
  draft: Draft,
  dimension: ClassifiedDimension,
  scheme: Scheme,
  options: ReadOptions,
  report: Report,
): Promise<Draft> {
  const matching = matchConcepts(dimension.nodes, scheme);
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
  reportUnmatched(dimension, scheme, matching, root.summed !== undefined, report);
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
    triples: describeClassified(draft, classified, options).map((triple) =>
      triple.file === scheme.file ? withoutMarkup(triple) : triple,
    ),
    documents: [...draft.documents, ...(await shapesOf(draft, classified))],
  };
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
    nodes.flatMap(({ ref }) => {
      const concept = concepts.get(ref);
      // A node that has no code is served with its concept's.
      const code = dimension.textsOf(ref, 'code')[0] ?? concept?.codes[0];
      return concept && code !== undefined ? [[code, concept] as const] : [];
    }),
  );
  return byCode.size > 0
    ? [{ file: scheme.file, kind: 'shapes', key, text: await scheme.shapes(byCode) }]
    : [];
}
