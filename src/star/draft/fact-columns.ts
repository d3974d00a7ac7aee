import {
  captionOf,
  isAuditDate,
  isCoordinate,
  isGrouping,
  isIdentifier,
  type Column,
} from './columns.js';
import type { Table } from './tables.js';

/** What becomes of those columns of a fact table that refer to no other table. */
export interface FactColumns {
  readonly measures: readonly Column[];
  readonly dates: readonly Column[];
  /** Each with the column that names its values, if there is one. */
  readonly dimensions: readonly (readonly [Column, Column | undefined])[];
  readonly details: readonly Column[];
}

type Use = keyof FactColumns;

/** The columns that tell facts apart. A unique index lets nulls repeat, so it may not do. */
export function factKeyOf({ uniqueKeys }: Table): readonly Column[] | undefined {
  return uniqueKeys.find((key) => key.every(({ isNullable }) => !isNullable));
}

export function sortColumns(table: Table, columns: readonly Column[]): FactColumns {
  const captions = new Map(
    columns
      .filter((one) => useOf(one, table) === 'dimensions')
      .map((one) => [one, captionOf(one, columns)] as const),
  );
  const isCaption = (column: Column): boolean => [...captions.values()].includes(column);
  const usedAs = (use: Use): Column[] =>
    columns.filter((one) => useOf(one, table) === use && !isCaption(one));
  return {
    measures: usedAs('measures'),
    dates: usedAs('dates'),
    dimensions: usedAs('dimensions').map((one) => [one, captions.get(one)]),
    details: usedAs('details'),
  };
}

function useOf(column: Column, table: Table): Use {
  const { kind, name } = column;
  if (kind === 'date') return isAuditDate(column) ? 'details' : 'dates';
  const isUnique = table.uniqueKeys.some((key) => key.length === 1 && key[0] === column);
  if (isUnique || isCoordinate(column) || /^id$/i.test(name)) return 'details';
  if (kind === 'duration') return 'measures';
  const isInKey =
    factKeyOf(table)?.includes(column) ||
    table.foreignKeys.some((key) => key.columns.includes(name));
  if (kind === 'number' && !isInKey && !isIdentifier(column)) return 'measures';
  // A few rows do not show whether a UUID or a time of day repeats.
  const { rows = 0, distinct = 0 } = column.statistics ?? {};
  if (kind === 'other' && (column.type !== 'uuid' || distinct * 2 >= rows)) return 'details';
  return isGrouping(column) ? 'dimensions' : 'details';
}
