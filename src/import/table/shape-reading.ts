// Works out how the first release read a table, from the shape of the run that it made.
import { required } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';
import { Report, unreadable } from '../report.js';
import type { Column } from './columns.js';
import { splitPeriod } from './headings.js';
import { mayNameFlag, namesFlag } from './infer/header-words.js';
import { completePlainly } from './plain.js';
import { assignedIn, type Reading } from './reading.js';
import type { StoredLevel, StoredShape } from './stored-shape.js';
import type { Table } from './table.js';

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
    return own && codes && hasCodes({ name, names }) ? [[codes.name, name]] : [];
  });
  const partial: Reading = {
    ...given,
    sum: shape.isSummed,
    values: given.values.length > 0 ? given.values : values,
    across: across ? [across.name] : [],
    dimensions: dimensions.map((own) => own.map(({ name }) => name)),
    measure: hasMeasureColumn ? shape.measures.name : given.measure,
    labels: given.labels.length > 0 ? given.labels : labels,
  };
  // Known layouts bring their own pairs and flags. Any other column was left out.
  const reading = completePlainly(partial, columns, head, spot, new Report());
  const extra = reading.dimensions.splice(partial.dimensions.length).flat();
  const assigned = assignedIn(reading);
  const left = extra.filter((name) => !assigned.has(name));
  const lacksFlags = shape.hasStatus && reading.statuses.length === 0 && !table.source.hasFlags;
  const flags = lacksFlags ? [flagColumn(left, table)] : [];
  const unpaired = levels.find(
    (level) => hasCodes(level) && named(level.name) && !reading.labels.flat().includes(level.name),
  );
  if (unpaired) throw unknownColumn(table, `the codes of ${quote(unpaired.name)}`, '--label');
  const ignored = [...reading.ignored, ...left.filter((name) => !flags.includes(name))];
  return { ...reading, statuses: [...reading.statuses, ...flags], ignored };
}

function hasCodes({ names }: StoredLevel): boolean {
  return [...names].some(([code, name]) => code !== '' && code !== name.normalize());
}

function flagColumn(names: readonly string[], table: Table): string {
  const left = table.columns.filter(({ name }) => names.includes(name));
  const isMarks = ({ at }: Column): boolean =>
    table.head.every(({ cells }) => /^\D{0,3}$/.test(cells[at] ?? ''));
  const guesses = [
    left,
    left.filter(({ name }) => namesFlag(name) || mayNameFlag(name)),
    left.filter(isMarks),
  ];
  const [found] = guesses.find(({ length }) => length === 1) ?? [];
  if (!found) throw unknownColumn(table, 'the flags', '--status-column');
  return found.name;
}

function unknownColumn({ spot }: Table, what: string, option: string): Error {
  const problem = `the last run of this dataset does not tell which column had ${what}.`;
  return unreadable(
    spot,
    `${problem} Name it with ${option}, or give --reread to read the table anew.`,
  );
}
