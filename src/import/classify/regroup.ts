// Gives a flat dimension the hierarchy of its classification.
import { required } from '../../model/errors.js';
import { getOrCreate } from '../../model/maps.js';
import type { DraftNode, ReadOptions } from '../draft.js';
import { enforce } from '../limits.js';
import { depthsOf } from '../parsed/hierarchy.js';
import { nodeKey, refOf, uniqueNames } from '../parsed/keys.js';
import { unreadable, type Report } from '../report.js';
import type { ClassifiedDimension } from './dimension.js';
import { listOf, titleOf, type Scheme, type SchemeConcept } from './scheme.js';

export interface Regrouping {
  readonly dimension: ClassifiedDimension;
  readonly scheme: Scheme;
  /** By ref. The concepts of the parents that are added are put here too. */
  readonly concepts: Map<string, SchemeConcept>;
  /** All the rows of the dataset, whose keys and refs a new parent must not take. */
  readonly tree: readonly DraftNode[];
  readonly isSummed: boolean;
}

/** The concepts that lie above some, and those themselves. */
export function withBroader(
  some: Iterable<SchemeConcept>,
  { concepts }: Scheme,
): Set<SchemeConcept> {
  const byIri = new Map(concepts.map((concept) => [concept.iri, concept]));
  const found = new Set(some);
  for (const { broader } of found) for (const iri of broader) found.add(required(byIri.get(iri)));
  return found;
}

/** The dimension's rows but the root, under their parents. A parent that it lacks is added. */
export function regroup(
  { dimension, scheme, concepts, tree, isSummed }: Regrouping,
  options: ReadOptions,
  report: Report,
): DraftNode[] {
  const { root, rows } = dimension;
  const byIri = new Map(scheme.concepts.map((concept) => [concept.iri, concept]));
  const above = ({ broader }: SchemeConcept): SchemeConcept[] =>
    broader.map((iri) => required(byIri.get(iri)));
  const ancestors = new Map<SchemeConcept, Set<SchemeConcept>>();
  function ancestorsOf(concept: SchemeConcept): Set<SchemeConcept> {
    return getOrCreate(ancestors, concept, () => {
      const found = new Set(above(concept));
      for (const one of found) for (const next of above(one)) found.add(next);
      if (found.has(concept)) throw unreadable(scheme, `${titleOf(concept)} is its own ancestor.`);
      return found;
    });
  }
  function parentOf(concept: SchemeConcept): SchemeConcept | undefined {
    // Some schemes list the grandparent beside the parent.
    const all = above(concept);
    const nearest = all.filter((one) => !all.some((other) => ancestorsOf(other).has(one)));
    if (nearest.length < 2) return nearest[0];
    const lead = `${titleOf(concept)} is under several concepts: ${listOf(nearest.map(titleOf))}`;
    if (isSummed)
      throw unreadable(
        scheme,
        `${lead}. Totals need one parent for each. Keep one, or leave out --sum.`,
      );
    report.warn('two parents', scheme, `${lead}. It is put under the first.`);
    return nearest[0];
  }

  const nodeOf = new Map(
    [root, ...rows].flatMap((row) => {
      const concept = concepts.get(row.ref);
      return concept ? [[concept, row] as const] : [];
    }),
  );
  const [uniqueKey, uniqueRef] = [
    uniqueNames(
      '~',
      tree.map(({ key }) => key),
    ),
    uniqueNames(
      '~',
      tree.map(({ ref }) => ref),
    ),
  ];
  const queue = [...rows];
  function add(concept: SchemeConcept): DraftNode {
    const id = concept.codes[0] ?? concept.names[0]?.value ?? concept.iri;
    const key = uniqueKey(nodeKey(dimension.key, id));
    const ref = uniqueRef(refOf(options.subject, options.key, 'node', dimension.key, id));
    const row = { ...root, key, ref, summed: isSummed ? ('all' as const) : undefined };
    concepts.set(ref, concept);
    queue.push(row);
    return row;
  }
  const placed: DraftNode[] = [];
  for (const row of queue) {
    const concept = concepts.get(row.ref);
    const parent = concept && parentOf(concept);
    placed.push({
      ...row,
      parentKey: (parent ? getOrCreate(nodeOf, parent, () => add(parent)) : root).key,
    });
  }
  enforce(options, 'maxNodes', tree.length + placed.length - rows.length, scheme, 'the dataset');

  const depths = depthsOf(
    placed.map(({ key, parentKey }) => ({
      id: key,
      parentId: parentKey === root.key ? undefined : (parentKey ?? undefined),
    })),
  );
  const parents = new Set(placed.map(({ parentKey }) => parentKey));
  const uniqueLevel = uniqueNames(
    '_',
    [root, ...rows].map(({ level }) => level),
  );
  const levels = new Map<number, string>();
  return placed.map((row) => {
    const depth = (depths.get(row.key) ?? 0) + 1;
    enforce(options, 'maxNesting', depth, scheme, 'its hierarchy');
    if (!parents.has(row.key)) return row;
    const level = getOrCreate(levels, depth, () => uniqueLevel(`level${depth}`));
    return { ...row, level, summed: row.summed ?? (isSummed ? 'gaps' : undefined) };
  });
}
