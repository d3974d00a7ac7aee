// From options to a reading, and back.
import { quote } from '../../model/suggest.js';
import type { TableReadOptions } from '../draft.js';
import { unreadable, type Spot } from '../report.js';
import { columnsNamed } from './columns-named.js';
import type { Column } from './columns.js';
import { addedColumns, TIME, type Reading } from './reading.js';

/** The part of a reading that options give. */
export function readingOf(
  options: TableReadOptions,
  given: readonly Column[],
  spot: Spot,
): Omit<Reading, 'headerLine' | 'headerRows'> {
  const across = [options.across ?? []].flat();
  const { plain = false, fillDown = false, sections = false, sum = false, indents = 0 } = options;
  const added = [...(across.length > 0 ? across : [TIME]), ...addedColumns({ sections, indents })];
  const columns = [...given, ...added.map((name) => ({ at: -1, name, header: name, parts: [] }))];
  const named = (list: string, option: string): string[] =>
    columnsNamed(list, option, columns, spot).map(({ name }) => name);
  const takenBy = new Map<string, string>();
  const take = (list: string, option: string): string[] =>
    named(list, option).map((name) => {
      const other = takenBy.get(name);
      if (other) throw unreadable(spot, `${quote(name)} is named by ${other} and ${option}.`);
      takenBy.set(name, option);
      return name;
    });
  const takeAll = (lists: string | readonly string[] = [], option = ''): string[] =>
    [lists].flat().flatMap((list) => take(list, option));

  const ignored = takeAll(options.ignore, '--ignore');
  const values = takeAll(options.value, '--value');
  const statuses = takeAll(options.statusColumn, '--status-column');
  const [measure, second] = takeAll(options.measureColumn, '--measure-column');
  if (second) throw unreadable(spot, '--measure-column takes one column.');
  const dimensions = [
    ...(options.hierarchy ?? []).map((list) => take(list, '--hierarchy')),
    ...takeAll(options.dimension, '--dimension').map((name) => [name]),
  ];
  const attributes = takeAll(options.attribute, '--attribute');
  const labels = (options.label ?? []).map((list) => {
    const pair = named(list, '--label');
    if (pair.length <= 2 && pair[0] !== pair[1]) return pair;
    throw unreadable(spot, '--label takes two columns: that of the codes, then that of the names.');
  });
  const renamed = (options.rename ?? []).map((entry): [string, string] => {
    const [, list = '', name = ''] = /^(.*)=([^=]*)$/s.exec(entry) ?? [];
    const [column, other] = list ? named(list, '--rename') : [];
    if (column && !other && name.trim()) return [column, name.trim()];
    throw unreadable(spot, '--rename takes one column and its new name, as in "column 1=Town".');
  });
  const missing = [...(options.missing ?? [])];
  const roles = { values, across, dimensions, labels, measure, statuses, attributes, ignored };
  return { plain, fillDown, sections, indents, sum, missing, ...roles, renamed };
}

/** The command line's words for a reading. */
export function optionsFor(reading: Reading, columns: readonly Column[]): string[] {
  const positions = new Map(columns.map(({ name, at }) => [name, at]));
  const isRun = (list: readonly string[]): boolean =>
    list.every((name, at) => positions.get(name) === (positions.get(list[0] ?? '') ?? NaN) + at) &&
    !`${list[0]} ${list.at(-1)}`.includes('..');
  const listed = (option: string, list: readonly string[]): string[] => {
    if (list.length === 0) return [];
    return [option, list.length > 3 && isRun(list) ? `${list[0]}..${list.at(-1)}` : list.join(',')];
  };
  const one = (option: string, text: string | number | undefined): string[] =>
    text === undefined ? [] : [option, String(text)];
  const { headerLine, headerRows, dimensions } = reading;
  const { plain, fillDown, sections, sum } = reading;
  const switches = {
    '--plain': plain,
    '--fill-down': fillDown,
    '--sections': sections,
    '--sum': sum,
  };
  return [
    ...one('--entry', reading.entry),
    ...one('--sheet', reading.sheet),
    ...one('--header-line', headerLine > 1 || headerRows > 1 ? headerLine : undefined),
    ...one('--header-rows', headerRows > 1 ? headerRows : undefined),
    ...one('--indents', reading.indents || undefined),
    ...listed('--value', reading.values),
    ...reading.across.flatMap((name) => ['--across', name]),
    ...listed('--dimension', dimensions.filter((levels) => levels.length === 1).flat()),
    ...dimensions.flatMap((levels) => (levels.length > 1 ? listed('--hierarchy', levels) : [])),
    ...reading.labels.flatMap((pair) => listed('--label', pair)),
    ...one('--measure-column', reading.measure),
    ...listed('--status-column', reading.statuses),
    ...listed('--attribute', reading.attributes),
    ...listed('--ignore', reading.ignored),
    ...reading.missing.flatMap((number) => ['--missing', number]),
    ...reading.renamed.flatMap((entry) => ['--rename', entry.join('=')]),
    ...Object.entries(switches).flatMap(([option, isOn]) => (isOn ? [option] : [])),
  ];
}
