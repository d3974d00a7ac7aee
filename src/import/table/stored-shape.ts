// The dimensions and measures of a run that stores no reading.
import { MEASURE, type Triple } from '../../model/dataset.js';
import { groupBy } from '../../model/maps.js';
import type { RunContents } from '../../sql/read-run.js';
import { ROOT_LEVEL } from '../parsed/writer.js';

export interface StoredLevel {
  /** The header of its column, or of its column of names. */
  readonly name: string;
  /** The name of each of its nodes, by its code. */
  readonly names: ReadonlyMap<string, string>;
}

export interface StoredShape {
  readonly dimensions: readonly (readonly StoredLevel[])[];
  readonly measures: StoredLevel;
  readonly hasStatus: boolean;
  readonly isSummed: boolean;
}

/** Nothing for a run that is not one cube from one file. */
export function shapeOfRun({ tree, triples, facts }: RunContents): StoredShape | undefined {
  const byRef = groupBy(triples, ({ ref }) => ref);
  const valueIn = (about: readonly Triple[] | undefined, wanted: string): string | undefined =>
    about?.find(({ predicate }) => predicate === wanted)?.value;
  const described = new Map(
    triples.flatMap(({ ref, predicate, value }) =>
      predicate === 'is' ? [[value, byRef.get(ref)]] : [],
    ),
  );
  const [cube, other] = facts;
  if (!cube || other || !tree.every(({ ref }) => ref.startsWith('urn:kuutio:'))) return undefined;

  function levelsOf(dimension: string): StoredLevel[] {
    const own = tree.filter((row) => row.dimension === dimension);
    const id = valueIn(described.get(dimension), 'id');
    // A single top category is the root, whose level has no name but the dimension's.
    const nodes = own.filter((row) => row.level !== ROOT_LEVEL || row.key !== dimension);
    return [...groupBy(nodes, ({ level }) => level)].map(([level, rows], depth) => ({
      name: (depth === 0 ? id : valueIn(described.get(`${dimension}/${level}`), 'name')) ?? level,
      names: new Map(
        rows.map(({ ref }) => [
          valueIn(byRef.get(ref), 'code') ?? '',
          valueIn(byRef.get(ref), 'name') ?? '',
        ]),
      ),
    }));
  }
  const keys = cube.keyColumns.map(({ dimension }) => dimension).filter((key) => key !== MEASURE);
  const [measures] = levelsOf(MEASURE);
  const isSummed = tree.some(
    ({ key, dimension, ref }) =>
      key === dimension &&
      valueIn(byRef.get(ref), 'name') === 'Total' &&
      valueIn(byRef.get(ref), 'total') === undefined,
  );
  return (
    measures && { dimensions: keys.map(levelsOf), measures, hasStatus: cube.hasStatus, isSummed }
  );
}
