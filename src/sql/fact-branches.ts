import { stridesOf } from '../model/box.js';
import { present } from '../model/errors.js';
import { remember } from '../model/group.js';
import { table, type Queryable } from './database.js';
import type { FactTable } from './read-run.js';
import { cellName, cellNamer } from './shards/layout.js';
import { identifier, join, sql, trusted, type Sql } from './sql.js';

/** A box as node keys, one list for each key column of the table. */
export type KeyBox = readonly (readonly string[])[];

export interface OpenBlock {
  readonly raw: (string | null | undefined)[];
  readonly status?: (string | null | undefined)[];
}

interface Target {
  readonly box: KeyBox;
  readonly block: OpenBlock;
}

type Place = readonly [block: OpenBlock, offset: number];

/** One way to find rows of a fact table, which it calls `f`. */
export interface Branch {
  readonly from: Sql;
  /** What tells where a row belongs. */
  readonly columns: readonly Sql[];
  /** Puts each row in its places. `texts` holds every row's first column, then the second's. */
  place(texts: readonly string[], rows: number, put: (row: number, ...at: Place) => void): void;
}

export function boxBranch(db: Queryable, facts: FactTable, { box, block }: Target): Branch {
  const strides = stridesOf(box);
  const lists = facts.keyColumns.map(({ name }, index) => ({
    column: identifier('f', name),
    keys: present(box[index]),
    stride: present(strides[index]),
  }));
  const conditions = lists.map(({ column, keys }) =>
    keys.length === 1 ? sql`${column} = ${keys[0]}` : sql`${column} = ANY(${keys})`,
  );
  const varying = lists.filter(({ keys }) => keys.length > 1);
  return {
    from: sql`FROM ${table(db, facts.name)} f WHERE ${join(conditions, ' AND ')}`,
    columns: varying.map(({ column }) => column),
    place(texts, rows, put) {
      const offsets = new Int32Array(rows);
      varying.forEach(({ keys, stride }, column) => {
        const steps = new Map<unknown, number>(keys.map((key, index) => [key, index * stride]));
        for (let row = 0; row < rows; row++) {
          offsets[row] = (offsets[row] ?? 0) + present(steps.get(texts[column * rows + row]));
        }
      });
      offsets.forEach((offset, row) => put(row, block, offset));
    },
  };
}

/** Looks the cells of many small boxes up one by one. */
export function cellsBranch(db: Queryable, facts: FactTable, targets: readonly Target[]): Branch {
  return (facts.shardColumn ? namedCells : joinedCells)(db, facts, cellsOf(facts, targets));
}

/** Boxes taken apart: each cell's place, and for each key column, each cell's key. */
interface Cells {
  readonly places: readonly Place[];
  readonly keys: readonly (readonly string[])[];
}

function cellsOf(facts: FactTable, targets: readonly Target[]): Cells {
  const places: Place[] = [];
  const keys = facts.keyColumns.map(() => new Array<string>());
  for (const { box, block } of targets) {
    for (let offset = 0; offset < block.raw.length; offset++) places.push([block, offset]);
    stridesOf(box).forEach((stride, index) => {
      const [list, column] = [present(box[index]), present(keys[index])];
      for (let offset = 0; offset < block.raw.length; offset++) {
        column.push(present(list[Math.floor(offset / stride) % list.length]));
      }
    });
  }
  return { places, keys };
}

function joinedCells(db: Queryable, facts: FactTable, { places, keys }: Cells): Branch {
  const arrays = facts.keyColumns.map(({ type }, index) => sql`${keys[index]}::${trusted(type)}[]`);
  const names = join(facts.keyColumns.map(({ name }) => identifier(name)));
  return {
    from: sql`FROM unnest(${join(arrays)}) WITH ORDINALITY cell(${names}, number)
      JOIN ${table(db, facts.name)} f USING (${names})`,
    columns: [sql`cell.number`],
    place(numbers, rows, put) {
      for (let row = 0; row < rows; row++) put(row, ...present(places[Number(numbers[row]) - 1]));
    },
  };
}

/** For a sharded table, where a join would fetch every row of every shard. */
function namedCells(db: Queryable, facts: FactTable, { places, keys }: Cells): Branch {
  const columns = facts.keyColumns.map(({ name }) => name);
  const nameOf = cellNamer(columns);
  const names = new Set<string>();
  const placesByKeys = new Map<string, Place[]>();
  places.forEach((place, cell) => {
    const own = keys.map((column) => present(column[cell]));
    names.add(nameOf(own));
    remember(placesByKeys, own.join('\0'), (): Place[] => []).push(place);
  });
  const shardColumn = present(facts.shardColumn);
  // By these, PostgreSQL leaves out the shards that have none of the cells.
  const shardKeys = new Set(keys[columns.indexOf(shardColumn)]);
  return {
    from: sql`FROM ${table(db, facts.name)} f WHERE ${cellName(columns)} = ANY(${[...names]})
      AND ${identifier(shardColumn)} = ANY(${[...shardKeys]})`,
    columns: columns.map((name) => identifier('f', name)),
    place(texts, rows, put) {
      for (let row = 0; row < rows; row++) {
        const own = columns.map((_, column) => texts[column * rows + row]);
        for (const place of placesByKeys.get(own.join('\0')) ?? []) put(row, ...place);
      }
    },
  };
}
