// The shape of the cubes that a file gives, for `check`, `import` and `serve` to show.
import { MEASURE } from '../model/dataset.js';
import { groupBy } from '../model/maps.js';
import { normalize } from '../rdf/vocabulary.js';
import type { Draft } from './draft.js';
import { timeReader } from './periods.js';

export interface CubeSummary {
  readonly key: string;
  readonly name: string | null;
  readonly dimensions: readonly {
    readonly key: string;
    readonly name: string | null;
    /** Its nodes, without a root that only holds the others. */
    readonly size: number;
    readonly role: string | null;
    readonly levels: readonly string[];
  }[];
  readonly measures: readonly {
    readonly key: string;
    readonly name: string | null;
    readonly unit: string | null;
  }[];
  readonly facts: number;
  /** The share of the combinations of leaves and measures that have a value, from 0 to 1. */
  readonly fullness: number;
}

/** `facts` has the number of each cube's facts. */
export function summarize(draft: Draft, facts: readonly number[]): CubeSummary[] {
  const triples = draft.triples.map(normalize);
  const byRef = groupBy(triples, ({ ref }) => ref);
  const described = new Map(
    triples.flatMap(({ ref, predicate, value }) => (predicate === 'is' ? [[value, ref]] : [])),
  );
  const valuesOf = (ref: string | undefined, wanted: string): string[] =>
    (byRef.get(ref ?? '') ?? [])
      .filter(({ predicate }) => predicate === wanted)
      .map(({ value }) => value);
  const valueOf = (ref: string | undefined, wanted: string): string | null =>
    valuesOf(ref, wanted)[0] ?? null;
  const rowsOf = groupBy(draft.tree, ({ dimension }) => dimension);
  const parents = new Set(draft.tree.map(({ parentKey }) => parentKey));
  const leavesOf = (key: string): Draft['tree'] =>
    (rowsOf.get(key) ?? []).filter((row) => !parents.has(row.key));
  const readTime = timeReader(draft.tree, byRef);

  return draft.cubes.map(({ key, dimensions: keys }, at) => {
    const others = keys.filter((one) => one !== MEASURE);
    const dimensions = others.map((dimension) => {
      const rows = (rowsOf.get(dimension) ?? []).filter(
        (row) => row.key !== dimension || row.parentKey !== null,
      );
      const ref = described.get(dimension);
      const role = valueOf(ref, 'role') ?? (readTime(dimension).periods.size > 0 ? 'time' : null);
      return {
        key: dimension,
        name: valueOf(ref, 'name'),
        size: rows.length,
        role,
        levels: [...new Set(rows.map(({ level }) => level))],
      };
    });
    const own = new Set(valuesOf(described.get(key), MEASURE));
    const measures = leavesOf(MEASURE)
      .filter(({ ref }) => own.size === 0 || own.has(ref))
      .map((row) => ({
        key: row.key,
        name: valueOf(row.ref, 'name'),
        unit: valueOf(row.ref, 'unit'),
      }));
    const cells = others.reduce((product, one) => product * leavesOf(one).length, measures.length);
    const count = facts[at] ?? 0;
    const fullness =
      cells === 0 ? 0 : Math.min(1, Math.min(draft.table?.filled ?? count, count) / cells);
    return {
      key,
      name: valueOf(described.get(key), 'name'),
      dimensions,
      measures,
      facts: count,
      fullness,
    };
  });
}
