import { MEASURE } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';
import type { TableReadOptions } from '../draft.js';
import { unreadable, type Spot } from '../report.js';
import { columnsNamed, type Column } from './columns.js';
import type { KnownLayout, Pair } from './layouts.js';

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
  /** Whether the values are taken from the last column, since nothing says otherwise. */
  readonly isDefault: boolean;
  readonly statuses: readonly Column[];
  readonly unit?: Column;
  readonly axes: readonly DimensionColumns[];
  readonly remark?: string;
}

/** Follows the options, then the layout unless `--value` names another column, and then the defaults. */
export function planColumns(
  columns: readonly Column[],
  known: KnownLayout,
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

  const pairs = (options.label ?? []).map((list): Pair => {
    const [codes, names, third] = named(list, '--label');
    if (codes && names && !third && codes !== names) return { codes, names };
    throw unreadable(spot, '--label takes two columns: that of the codes, then that of the names.');
  });

  const isOverruled = values.length > 0 && !(known.value && values.includes(known.value));
  const layout = isOverruled ? {} : known;
  const adopt = (some: readonly (Column | undefined)[] = []): Column[] =>
    some.flatMap((column) => (column && !takenBy.has(column) ? take(column, 'the header') : []));
  const labelled = new Set(pairs.flatMap(({ codes, names }) => [codes, names]));
  adopt(layout.ignored?.filter((column) => !labelled.has(column)));
  values.push(...adopt([layout.value]));
  const statuses = [...(status ? [status] : []), ...adopt(layout.statuses)];
  const [measure] = given ? [given] : adopt(values.length > 1 ? [] : [layout.measure]);
  const [unit] = measure && measure === layout.measure ? adopt([layout.unit]) : [];
  const isDefault = values.length === 0;
  if (isDefault) values.push(...adopt([free().at(-1)]));
  if (values.length === 0) throw unreadable(spot, 'no column is left for the values.');
  if (measure && values.length > 1)
    throw unreadable(spot, 'with --measure-column there can be only one value column.');

  const groups = [...hierarchies, ...(measure ? [[measure]] : []), ...free().map((one) => [one])];
  const usable = new Set(groups.flat());
  const offered = [...(layout.pairs ?? []), ...markedPairs(columns)];
  pairs.push(...offered.filter(({ codes, names }) => usable.has(codes) && usable.has(names)));
  const axes = axesOf(groups, pairs);
  const has = ([level]: LevelColumns[], column: Column | undefined): boolean =>
    column !== undefined && (level?.codes === column || level?.names === column);
  const measures = axes.find((levels) =>
    measure
      ? has(levels, measure)
      : values.length === 1 &&
        levels.length === 1 &&
        levelName(required(levels[0])).toLowerCase() === MEASURE,
  );
  return {
    values,
    isDefault,
    statuses,
    unit,
    axes: axes.map((levels) => ({
      levels,
      isMeasure: levels === measures,
      role: has(levels, layout.time) ? 'time' : undefined,
    })),
    remark: options.value ? undefined : layout.remark,
  };
}

/** Each group of columns as levels, in the order of the header. A pair is in its first group. */
function axesOf(groups: readonly Column[][], pairs: readonly Pair[]): LevelColumns[][] {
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
function markedPairs(columns: readonly Column[]): Pair[] {
  return columns.flatMap((codes, at) => {
    const names = columns[at + 1];
    const marked = /^(.+) \((?:id|code)\)( \d+)?$/.exec(codes.name);
    return names && marked?.slice(1).join('') === names.name ? [{ codes, names }] : [];
  });
}
