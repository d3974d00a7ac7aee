import { required } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';
import { uniqueNames } from '../parsed/keys.js';
import { unreadable, type Spot } from '../report.js';
import { UNIT, type Column } from './columns.js';
import { splitFlag } from './eurostat.js';
import { headingLevels, isCaption } from './heading-levels.js';
import { isWhole } from './infer/header-words.js';
import type { Reading } from './reading.js';
import type { SourceRow } from './row-source.js';

/** A column of values, and the columns of its flags. */
export interface ValueColumns {
  readonly column: Column;
  readonly statuses: readonly Column[];
}

/** A wide table, which has a column for each category of a dimension, seen as a long one. */
export interface UnpivotedTable {
  /** The columns that are not values, and those that the headings make. */
  readonly columns: readonly Column[];
  readonly value: ValueColumns;
  /** The column that names the measures, if the headings name several. */
  readonly measures?: Column;
  readonly time?: Column;
  /** The column of the units that stand under the headings. */
  readonly unit?: Column;
  unpivot(rows: readonly SourceRow[]): SourceRow[];
}

export function unpivotTable(
  columns: readonly Column[],
  values: readonly ValueColumns[],
  { across, measure, plain, dimensions }: Reading,
  hasFlags: boolean,
  spot: Spot,
): UnpivotedTable {
  const levels = headingLevels(
    values.map(({ column }) => column),
    plain,
  );
  if (across.length > levels.length)
    throw unreadable(
      spot,
      `--across is given ${across.length} times, but the headings of the values have ${levels.length} levels.`,
    );
  const rest = levels
    .slice(across.length)
    .filter((level) => !isCaption(level) || !across.includes(required(level.texts[0])))
    .sort((a, b) => a.row - b.row);
  // Under a year, the column of the whole year is the year's own figure.
  const isUnder = (name: string): boolean => dimensions.some((one) => one.indexOf(name) > 0);
  const headings = values.map((value, at) => ({
    ...value,
    categories: across.map((name, level) => {
      const text = levels[level]?.texts[at] ?? '';
      return !plain && isUnder(name) && isWhole(text) ? '' : text;
    }),
    unit: value.column.about?.find(([key]) => key === UNIT)?.[1] ?? '',
    measure: [...new Set(rest.map(({ texts }) => texts[at]))].filter(Boolean).join(' '),
  }));
  refuseRepeats(headings, spot);

  const used = new Set(values.map(({ column }) => column));
  const shared = (column: Column): boolean =>
    values.every(({ statuses }) => statuses.includes(column));
  const flagged = new Set(values.flatMap(({ statuses }) => statuses));
  const stubs = columns.filter((one) => !used.has(one) && (!flagged.has(one) || shared(one)));
  const all = stubs.map((column, at) => ({ ...column, at }));
  const unique = uniqueNames(
    ' ',
    all.map(({ name }) => name),
  );
  function add(header: string): Column {
    const column = { at: all.length, header, name: unique(header), parts: [] };
    all.push(column);
    return column;
  }
  const [only, second] = new Set(headings.map((heading) => heading.measure));
  const [first] = across.map(add);
  const measures = second === undefined ? undefined : add(measure ? 'Series' : 'Measure');
  const unit = headings.some((one) => one.unit) ? add(UNIT) : undefined;
  const column = add((!measures && only) || 'Value');
  const hasOwnFlags = hasFlags || [...flagged].some((one) => !shared(one));
  const statuses = [
    ...all.filter((_, at) => stubs[at] && flagged.has(stubs[at])),
    ...(hasOwnFlags ? [add('Status')] : []),
  ];
  const sources = headings.map((one) => ({
    ...one,
    own: one.statuses.filter((status) => !shared(status)),
  }));

  function unpivot({ cells, numbers, line }: SourceRow): SourceRow[] {
    const stub = stubs.map(({ at }) => cells[at] ?? '');
    return sources.map(({ column: { at }, categories, measure: name, unit: text, own }) => {
      const long = [...stub, ...categories];
      if (measures) long.push(name || 'Value');
      if (unit) long.push(text);
      if (hasFlags) long.push(...splitFlag(cells[at] ?? ''));
      else long.push(cells[at] ?? '', own.map((status) => cells[status.at]).join(' '));
      const stored = [];
      if (numbers) stored[column.at] = numbers[at];
      return { line, cells: long, numbers: stored };
    });
  }
  return {
    columns: all,
    value: { column, statuses },
    measures,
    unit,
    time: levels[0]?.kind === 'Time' ? first : undefined,
    unpivot: (rows) => rows.flatMap(unpivot),
  };
}

function refuseRepeats(
  headings: readonly { column: Column; categories: string[]; measure: string }[],
  spot: Spot,
): void {
  const seen = new Set<string>();
  for (const { column, categories, measure } of headings) {
    const key = JSON.stringify([categories, measure]);
    if (seen.has(key)) {
      throw unreadable(
        spot,
        `${quote(column.header)} heads two columns. If the header has several rows, give --header-line and --header-rows.`,
      );
    }
    seen.add(key);
  }
}
