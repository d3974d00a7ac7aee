// Works out how version 0.1 read a table, from the dimensions and measures of the run that it made.
import { MEASURE, type Triple } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { groupBy } from '../../model/maps.js';
import type { RunContents } from '../../sql/read-run.js';
import { ROOT_LEVEL } from '../parsed/writer.js';
import { Report } from '../report.js';
import { splitPeriod } from './headings.js';
import { completePlainly } from './plain.js';
import { assignedIn, type Reading } from './reading.js';
import type { Table } from './table.js';

interface StoredLevel {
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

/** The reading that gives this table the run's shape. Nothing if no dimension is among its columns. */
export function readingOfShape(
  shape: StoredShape,
  table: Table,
  given: Reading,
): Reading | undefined {
  const { columns, head, spot } = table;
  const named = (name: string): boolean => columns.some((column) => column.name === name);
  const measures = [...shape.measures.names.values()];
  const absent = shape.dimensions
    .map(([level]) => required(level))
    .filter(({ name }) => !named(name));
  if (absent.length === shape.dimensions.length && !measures.some(named)) return undefined;

  const headed = ({ names }: StoredLevel): string[] => {
    const isSeries = [...names.keys()].every((code) => splitPeriod(code));
    return columns.flatMap(({ name }) =>
      (isSeries ? splitPeriod(name) : names.has(name)) ? name : [],
    );
  };
  const across = measures.every(named)
    ? undefined
    : absent.find((level) => headed(level).length > 0);
  const hasMeasureColumn = named(shape.measures.name) && !measures.every(named);
  // A measure's name in a wide table's headings makes a column of its own, beside that of measures.
  const dimensions = shape.dimensions.filter(
    ([level]) => level !== across && !(across && level?.name === 'Series' && !named('Series')),
  );
  const levels = [...dimensions.flat(), ...(hasMeasureColumn ? [shape.measures] : [])];
  const values = across
    ? headed(across).filter((name) => !levels.some((level) => level.name === name))
    : hasMeasureColumn
      ? []
      : measures;
  const isUsed = (name: string): boolean =>
    values.includes(name) || levels.some((level) => level.name === name);
  const labels = levels.flatMap(({ name, names }) => {
    const own = columns.find((column) => column.name === name);
    const matches = (at: number): number =>
      head.filter(({ cells }) => names.get(cells[at] ?? '') === cells[own?.at ?? -1]).length;
    const [codes] = columns
      .filter((one) => !isUsed(one.name) && matches(one.at) > 0)
      .sort((a, b) => matches(b.at) - matches(a.at));
    return own && codes && [...names].some(([code, label]) => code !== label)
      ? [[codes.name, name]]
      : [];
  });
  const partial: Reading = {
    ...given,
    sum: shape.isSummed,
    values: given.values.length > 0 ? given.values : values,
    across: across ? [across.name] : [],
    dimensions: dimensions.map((own) => own.map(({ name }) => name)),
    measure: hasMeasureColumn ? shape.measures.name : undefined,
    labels: given.labels.length > 0 ? given.labels : labels,
  };
  // Known layouts bring their own pairs and flags. Any other column was left out.
  const reading = completePlainly(partial, columns, head, spot, new Report());
  const extra = reading.dimensions.splice(partial.dimensions.length).flat();
  const assigned = assignedIn(reading);
  const left = extra.filter((name) => !assigned.has(name));
  const flags =
    shape.hasStatus && reading.statuses.length === 0 && !table.source.hasFlags
      ? left.filter((name) => left.length === 1 || /flag|status/i.test(name)).slice(0, 1)
      : [];
  return {
    ...reading,
    statuses: [...reading.statuses, ...flags],
    ignored: [...reading.ignored, ...left.filter((name) => !flags.includes(name))],
  };
}
