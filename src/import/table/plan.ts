import { required } from '../../model/errors.js';
import { unreadable, type Spot } from '../report.js';
import { refuseTooMany } from '../parsed/cube.js';
import { splitCode } from './cell-text.js';
import type { Column } from './columns.js';
import { declaredTime } from './layouts.js';
import { assignedIn, type Reading } from './reading.js';
import type { SourceRow } from './row-source.js';
import { unpivotTable, type ValueColumns } from './wide.js';

/** A column of codes, and the column that has their names if there is one. */
export interface LevelColumns {
  readonly codes: Column;
  readonly names?: Column;
  /** Whether the one column holds `code: name`. */
  readonly isSplit?: boolean;
  /** What its key is made from. */
  readonly id: string;
  readonly name: string;
}

/** The columns that make one dimension, from the top down. */
export interface DimensionColumns {
  readonly levels: readonly LevelColumns[];
  readonly isMeasure: boolean;
  readonly role?: 'time';
}

/** A reading applied to a header. The columns are those of the rows that `unpivot` gives. */
export interface ColumnPlan {
  readonly values: readonly {
    readonly level: LevelColumns;
    readonly statuses: readonly LevelColumns[];
  }[];
  readonly dimensions: readonly DimensionColumns[];
  readonly attributes: readonly LevelColumns[];
  readonly isPlain: boolean;
  /** Set for a wide table. */
  readonly unpivot?: (rows: readonly SourceRow[]) => SourceRow[];
}

export function planColumns(
  given: readonly Column[],
  reading: Reading,
  hasFlags: boolean,
  spot: Spot,
): ColumnPlan {
  if (reading.values.length === 0) throw unreadable(spot, 'no column is left for the values.');
  const flagged = withStatuses(given, reading);
  const wide =
    reading.across.length > 0 ? unpivotTable(given, flagged, reading, hasFlags, spot) : undefined;
  const [columns, values] = wide ? [wide.columns, [wide.value]] : [given, flagged];
  if (reading.measure && values.length > 1)
    throw unreadable(spot, 'with --measure-column there can be only one value column.');

  const byName = new Map(columns.map((column) => [column.name, column]));
  const renamed = new Map(reading.renamed);
  const levels = new Map<string, LevelColumns>();
  function levelOf(name: string): LevelColumns {
    const pair = reading.labels.find((one) => one.includes(name));
    const [codes, names] = (pair ?? [name]).map((one) => byName.get(one));
    if (!codes) throw unreadable(spot, `there is no column "${name}".`);
    const isSplit = pair?.length === 1;
    const { name: header, code } = names ?? codes;
    const given = renamed.get(header) ?? renamed.get(codes.name);
    const [id, label] = (isSplit && splitCode(header)) || [
      names ? header : (code ?? header),
      header,
    ];
    const level = levels.get(codes.name) ?? {
      codes,
      names,
      isSplit,
      id: given ?? id,
      name: given ?? label,
    };
    levels.set(codes.name, level);
    return level;
  }
  const measureName = reading.measure ?? wide?.measures?.name;
  const measure = measureName === undefined ? undefined : levelOf(measureName);
  const attributes = [...reading.attributes, ...(wide?.unit ? [wide.unit.name] : [])];
  const assigned = assignedIn({ ...reading, attributes });
  for (const { column, statuses } of values)
    for (const { name } of [column, ...statuses]) assigned.add(name);
  const others = columns.filter(({ name }) => !assigned.has(name)).map(({ name }) => [name]);

  // A pair goes to the first dimension that has either of its columns.
  const seen = new Set<LevelColumns>();
  const time = wide ? wide.time : declaredTime(columns);
  const dimensions = [...reading.dimensions, ...(measureName ? [[measureName]] : []), ...others]
    .map((group) => group.map(levelOf).filter((level) => !seen.has(level) && seen.add(level)))
    .filter((own) => own.length > 0)
    .sort((a, b) => required(a[0]).codes.at - required(b[0]).codes.at)
    .map((own): DimensionColumns => ({
      levels: own,
      isMeasure: own[0] === measure,
      role: time && [own[0]?.codes, own[0]?.names].includes(time) ? 'time' : undefined,
    }));
  const advice = 'Name the value columns with --value, or leave some out with --ignore.';
  refuseTooMany(dimensions.length, spot, advice);
  return {
    values: values.map(({ column, statuses }) => ({
      level: levelOf(column.name),
      statuses: [...new Set(statuses.map(({ name }) => levelOf(name)))],
    })),
    dimensions,
    attributes: [...new Set(attributes.map(levelOf))],
    isPlain: reading.plain,
    unpivot: wide && ((rows) => wide.unpivot(rows)),
  };
}

/**
 * A column of flags belongs to the value on its left if values and flags alternate, or if its header
 * is empty or has that value's in it. Otherwise it holds for all the values of its row.
 */
function withStatuses(columns: readonly Column[], reading: Reading): ValueColumns[] {
  const byName = new Map(columns.map((column) => [column.name, column]));
  const among = (names: readonly string[]): Column[] =>
    names.flatMap((name) => byName.get(name) ?? []);
  const [values, statuses] = [among(reading.values), among(reading.statuses)];
  const ordered = values.toSorted((a, b) => a.at - b.at);
  const left = statuses.map((status) => ordered.findLast(({ at }) => at < status.at));
  const alternates = !left.includes(undefined) && new Set(left).size > 1;
  const owners = statuses.map(({ header }, at) => {
    const named = ordered.filter(
      (value) => value.header.length > 2 && header.includes(value.header),
    );
    const owner = named.length === 1 ? named[0] : left[at];
    return !reading.plain && (alternates || header === '' || named.length > 0) ? owner : undefined;
  });
  return values.map((column) => ({
    column,
    statuses: statuses.filter((_, at) => (owners[at] ?? column) === column),
  }));
}

/** The code and the name that a row has on a level. Either stands in for the other. */
export function labelIn(
  cells: readonly string[],
  level: LevelColumns,
): [code: string, name: string] {
  const code = cells[level.codes.at]?.trim() ?? '';
  const name = (level.names && cells[level.names.at]?.trim()) || code;
  return (level.isSplit && splitCode(code)) || [code || name, name];
}
