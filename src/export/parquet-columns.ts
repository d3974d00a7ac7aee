import type { SchemaElement } from 'hyparquet-writer';
import { statusName } from '../catalogue/notes.js';
import type { CubeView } from '../catalogue/view.js';
import { required } from '../model/errors.js';
import type { Note } from '../model/notes.js';
import { digitsOf, statusOf, textOf, valueOf, type Stored } from '../model/number.js';
import type { Cell } from '../query/cell.js';
import { distinct, type ExtractAxis, type ExtractCategory } from './extract.js';
import { digitsBeside, type Limits } from './limits.js';

/** One cell, with all that a file says of it. */
export interface CellRecord {
  readonly view: CubeView;
  /** Its category on each axis. */
  readonly at: readonly ExtractCategory[];
  readonly stored: Stored;
  /** Given where it is of a slice, whose limits are found by it. */
  readonly cell?: Cell;
  readonly notes: readonly Note[];
}

export interface ParquetColumn {
  readonly name: string;
  readonly type: Omit<SchemaElement, 'name'>;
  readonly of: (cell: CellRecord) => string | number | null;
}

const TEXT = {
  type: 'BYTE_ARRAY',
  converted_type: 'UTF8',
  logical_type: { type: 'STRING' },
} as const;
/** Days from 1 January 1970, which is how a `Period` counts them too. */
const DATE = { type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } } as const;

/** A DECIMAL has one scale and 38 digits for a whole column, so the exact figure is a text. */
const OF_CELL: readonly ParquetColumn[] = [
  { name: 'value', type: { type: 'DOUBLE' }, of: ({ stored }) => valueOf(stored.raw) },
  {
    name: 'value_exact',
    type: TEXT,
    of: ({ stored }) => (digitsOf(stored.raw) === null ? null : textOf(stored, null)),
  },
  { name: 'status', type: TEXT, of: ({ stored }) => statusOf(stored) },
  {
    name: 'status_name',
    type: TEXT,
    of({ view, stored }) {
      const status = statusOf(stored);
      return status === null ? null : statusName(view, status, view.language);
    },
  },
  { name: 'flag', type: TEXT, of: ({ stored }) => stored.status || null },
  { name: 'note', type: TEXT, of: ({ notes }) => notes.map(({ text }) => text).join('\n') || null },
];

/** Columns are named by keys, so that a program reads the files of all languages alike. */
export function parquetColumns(axes: readonly ExtractAxis[], { kinds }: Limits): ParquetColumn[] {
  const ofCell = [
    ...OF_CELL,
    ...kinds.map((kind): ParquetColumn => ({
      name: kind.key,
      type: { type: 'DOUBLE' },
      of: ({ cell }) => valueOf(digitsBeside(cell, kind)),
    })),
  ];
  const ofAxes = axes.flatMap(columnsOf);
  // The cell's own columns keep their names, whatever the dimensions are called.
  const names = distinct([...ofCell, ...ofAxes].map(({ name }) => name)).slice(ofCell.length);
  return [...ofAxes.map((one, at) => ({ ...one, name: required(names[at]) })), ...ofCell];
}

function columnsOf(axis: ExtractAxis, index: number): ParquetColumn[] {
  const column = (
    ending: string,
    type: ParquetColumn['type'],
    of: (category: ExtractCategory) => string | number | null,
  ): ParquetColumn => ({ name: axis.id + ending, type, of: ({ at }) => of(required(at[index])) });
  const isTime =
    axis.dimension.role === 'time' || axis.categories.some((one) => dayOf(one, 'start') !== null);
  return [
    column('', TEXT, ({ id }) => id),
    column('_name', TEXT, ({ label }) => label),
    ...(axis.showsLevels ? [column('_level', TEXT, levelOf)] : []),
    ...(isTime ? (['start', 'end'] as const) : []).map((edge) =>
      column(`_${edge}`, DATE, (category) => dayOf(category, edge)),
    ),
  ];
}

export function levelOf({ members }: ExtractCategory): string {
  return required(members[0]).node.level.key;
}

/** The first or last day of a category's periods, if all its members are periods. */
function dayOf({ members }: ExtractCategory, edge: 'start' | 'end'): number | null {
  let day: number | null = null;
  for (const { node } of members) {
    if (!node.period) return null;
    day = (edge === 'start' ? Math.min : Math.max)(day ?? node.period[edge], node.period[edge]);
  }
  return day;
}
