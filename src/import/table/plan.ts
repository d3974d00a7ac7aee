import { MEASURE } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';
import type { TableReadOptions } from '../draft.js';
import { unreadable, type Spot } from '../report.js';
import { columnsNamed, type Column } from './columns.js';
import type { KnownLayout, CodeNameColumns } from './layouts.js';

/** A column of codes, and the column that has their names if there is one. */
export interface LevelColumns {
  readonly codes: Column;
  readonly names?: Column;
}

/** The columns that make one dimension, from the top down. */
export interface DimensionColumns {
  readonly levels: readonly LevelColumns[];
  readonly isMeasure: boolean;
  readonly role?: 'time';
}

/** What each column of a table is for. */
export interface ColumnPlan {
  readonly values: readonly Column[];
  /**
   * Whether the last column was assumed to hold the values, because no option or layout named one.
   */
  readonly usesLastColumn: boolean;
  readonly statuses: readonly Column[];
  readonly unit?: Column;
  readonly dimensions: readonly DimensionColumns[];
  readonly remark?: string;
}

/**
 * Gives each column a role: by the options first, then by the recognized layout, then by default.
 * The layout is ignored if `--value` names other columns than its value column.
 */
export function planColumns(
  columns: readonly Column[],
  recognized: KnownLayout,
  options: TableReadOptions,
  spot: Spot,
): ColumnPlan {
  const takenBy = new Map<Column, string>();
  const free = (): Column[] => columns.filter((column) => !takenBy.has(column));
  const named = (list: string, option: string): Column[] =>
    columnsNamed(list, option, columns, spot);
  function take(column: Column, option: string): Column {
    const other = takenBy.get(column);
    if (other) throw unreadable(spot, `${quote(column.name)} is named by ${other} and ${option}.`);
    takenBy.set(column, option);
    return column;
  }
  const takeAll = (list: string, option: string): Column[] =>
    named(list, option).map((column) => take(column, option));
  function takeOne(name: string | undefined, option: string): Column | undefined {
    const [column, second] = name === undefined ? [] : takeAll(name, option);
    if (second) throw unreadable(spot, `${option} takes one column.`);
    return column;
  }

  for (const list of options.ignore ?? []) takeAll(list, '--ignore');
  const values = (options.value ?? []).flatMap((list) => takeAll(list, '--value'));
  const status = takeOne(options.statusColumn, '--status-column');
  const given = takeOne(options.measureColumn, '--measure-column');
  const hierarchies = (options.hierarchy ?? []).map((list) => takeAll(list, '--hierarchy'));

  const pairs = (options.label ?? []).map((list): CodeNameColumns => {
    const [codes, names, third] = named(list, '--label');
    if (codes && names && !third && codes !== names) return { codes, names };
    throw unreadable(spot, '--label takes two columns: that of the codes, then that of the names.');
  });

  const isOverruled = values.length > 0 && !(recognized.value && values.includes(recognized.value));
  const layout = isOverruled ? {} : recognized;
  const takeIfFree = (some: readonly (Column | undefined)[] = []): Column[] =>
    some.flatMap((column) => (column && !takenBy.has(column) ? take(column, 'the header') : []));
  const labelled = new Set(pairs.flatMap(({ codes, names }) => [codes, names]));
  takeIfFree(layout.ignored?.filter((column) => !labelled.has(column)));
  values.push(...takeIfFree([layout.value]));
  const statuses = [...(status ? [status] : []), ...takeIfFree(layout.statuses)];
  const [measure] = given ? [given] : takeIfFree(values.length > 1 ? [] : [layout.measure]);
  const [unit] = measure && measure === layout.measure ? takeIfFree([layout.unit]) : [];
  const usesLastColumn = values.length === 0;
  if (usesLastColumn) values.push(...takeIfFree([free().at(-1)]));
  if (values.length === 0) throw unreadable(spot, 'no column is left for the values.');
  if (measure && values.length > 1)
    throw unreadable(spot, 'with --measure-column there can be only one value column.');

  const groups = [...hierarchies, ...(measure ? [[measure]] : []), ...free().map((one) => [one])];
  const usable = new Set(groups.flat());
  const offered = [...(layout.pairs ?? []), ...markedPairs(columns)];
  pairs.push(...offered.filter(({ codes, names }) => usable.has(codes) && usable.has(names)));
  const dimensions = levelsOfGroups(groups, pairs);
  const has = ([level]: LevelColumns[], column: Column | undefined): boolean =>
    column !== undefined && (level?.codes === column || level?.names === column);
  const measures = dimensions.find((levels) =>
    measure
      ? has(levels, measure)
      : values.length === 1 &&
        levels.length === 1 &&
        levelName(required(levels[0])).toLowerCase() === MEASURE,
  );
  return {
    values,
    usesLastColumn,
    statuses,
    unit,
    dimensions: dimensions.map((levels) => ({
      levels,
      isMeasure: levels === measures,
      role: has(levels, layout.time) ? 'time' : undefined,
    })),
    remark: options.value ? undefined : layout.remark,
  };
}

/**
 * Turns each group of columns into one dimension's levels, in the header's order. A column of codes
 * and its column of names make one level, which goes to the first group that has either.
 */
function levelsOfGroups(
  groups: readonly Column[][],
  pairs: readonly CodeNameColumns[],
): LevelColumns[][] {
  const levelOf = (column: Column): LevelColumns =>
    pairs.find(({ codes, names }) => codes === column || names === column) ?? { codes: column };
  const seen = new Set<LevelColumns>();
  return groups
    .map((group) => group.map(levelOf).filter((level) => !seen.has(level) && seen.add(level)))
    .filter((levels) => levels.length > 0)
    .sort((a, b) => required(a[0]).codes.at - required(b[0]).codes.at);
}

export function levelName({ codes, names = codes }: LevelColumns): string {
  return names.name;
}

/** Kuutio's own downloads have `Area (id)` or `Area (code)` before `Area`. */
function markedPairs(columns: readonly Column[]): CodeNameColumns[] {
  return columns.flatMap((codes, at) => {
    const names = columns[at + 1];
    const marked = /^(.+) \((?:id|code)\)( \d+)?$/.exec(codes.name);
    return names && marked?.slice(1).join('') === names.name ? [{ codes, names }] : [];
  });
}
