import { MEASURE } from '../../model/dataset.js';
import { present } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';
import type { TableOptions } from '../draft.js';
import { unreadable, type Spot } from '../report.js';
import { columnsNamed, type Column } from './columns.js';

/** A column of codes, and the column that has their names if there is one. */
export interface Level {
  readonly codes: Column;
  readonly names?: Column;
}

/** The columns that make one dimension, from the top down. */
export interface Axis {
  readonly levels: readonly Level[];
  readonly isMeasure: boolean;
}

/** What each column of a table is for. */
export interface Plan {
  readonly values: readonly Column[];
  readonly status?: Column;
  readonly axes: readonly Axis[];
}

/** Follows the options, and gives the columns that they leave their usual parts. */
export function planTable(columns: readonly Column[], options: TableOptions, spot: Spot): Plan {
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
  let status = takeOne(options.statusColumn, '--status-column');
  const measure = takeOne(options.measureColumn, '--measure-column');
  const hierarchies = (options.hierarchy ?? []).map((list) => takeAll(list, '--hierarchy'));

  const pairs = (options.label ?? []).map((list): Required<Level> => {
    const [codes, names, third] = named(list, '--label');
    if (codes && names && !third && codes !== names) return { codes, names };
    throw unreadable(spot, '--label takes two columns: that of the codes, then that of the names.');
  });
  const grouped = [...hierarchies.flat(), ...(measure ? [measure] : [])];
  const usable = columns.filter((column) => !takenBy.has(column) || grouped.includes(column));
  pairs.push(...markedPairs(usable));
  const levelOf = (column: Column): Level =>
    pairs.find(({ codes, names }) => codes === column || names === column) ?? { codes: column };

  const [last, before] = free().toReversed();
  if (!status && last && isStatusAfterValue(last, columns)) status = take(last, 'the status');
  if (values.length === 0) {
    const value = status === last ? before : last;
    if (!value) throw unreadable(spot, 'no column is left for the values.');
    values.push(take(value, 'the value'));
  }

  const groups = [...hierarchies, ...(measure ? [[measure]] : []), ...free().map((one) => [one])];
  const seen = new Set<Level>();
  const axes = groups
    .map((group) => group.map(levelOf).filter((level) => !seen.has(level) && seen.add(level)))
    .filter((levels) => levels.length > 0)
    .sort((a, b) => present(a[0]).codes.at - present(b[0]).codes.at);
  const isMeasure = ([level, second]: Level[]): boolean =>
    measure
      ? [level?.codes, level?.names].includes(measure)
      : values.length === 1 && !second && nameOf(present(level)).toLowerCase() === MEASURE;
  if (measure && values.length > 1)
    throw unreadable(spot, 'with --measure-column there can be only one value column.');
  const measures = axes.find(isMeasure);
  return {
    values,
    status,
    axes: axes.map((levels) => ({ levels, isMeasure: levels === measures })),
  };
}

export function nameOf({ codes, names = codes }: Level): string {
  return names.name;
}

/** Kuutio's own downloads have `Area (id)` or `Area (code)` before `Area`. */
function markedPairs(columns: readonly Column[]): Required<Level>[] {
  return columns.flatMap((codes, at) => {
    const names = columns[at + 1];
    const marked = /^(.+) \((?:id|code)\)( \d+)?$/.exec(codes.name);
    return names && marked?.slice(1).join('') === names.name ? [{ codes, names }] : [];
  });
}

function isStatusAfterValue({ name, at }: Column, columns: readonly Column[]): boolean {
  return /^status$/i.test(name) && /^val(ue)?$/i.test(columns[at - 1]?.name ?? '');
}
