import { stridesOf } from '../model/box.js';
import { required } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import { table, type Queryable } from './database.js';
import type { FactTable } from './read-run.js';
import { cellName, cellNamer } from './shards/layout.js';
import { identifier, join, sql, trusted, type Sql } from './sql.js';

/** A box as node keys, one list for each key column of the table. */
export type KeyBox = readonly (readonly string[])[];

export interface OpenBlock {
  readonly raw: (string | null | undefined)[];
  readonly status?: (string | null | undefined)[];
  readonly note?: (string | null | undefined)[];
}

interface Target {
  readonly box: KeyBox;
  readonly block: OpenBlock;
}

type Place = readonly [block: OpenBlock, offset: number];

/** Some rows that a branch has found. */
export interface FoundRows {
  readonly size: number;
  /** What the rows share: a text for each of `groupBy`. */
  readonly shared: readonly string[];
  /** Every row's first column, then every row's second. One array serves all groups that agree. */
  readonly texts: readonly string[];
}

/** One way to find rows of a fact table, which it calls `f`. */
export interface Branch {
  readonly from: Sql;
  /** These and `columns` tell where a row belongs. */
  readonly groupBy: readonly Sql[];
  readonly columns: readonly Sql[];
  place(group: FoundRows, put: (row: number, block: OpenBlock, offset: number) => void): void;
}

/** Grouping saves repeating the outer keys, and pays when a group may have this many rows. */
const MIN_GROUP = 16;

/**
 * With `listsKeys`, each key is a parameter of its own. A plan that is kept for any values then
 * knows how many there are, where it would take every array to have ten.
 */
export function boxBranch(
  db: Queryable,
  facts: FactTable,
  { box, block }: Target,
  listsKeys: boolean,
): Branch {
  const strides = stridesOf(box);
  const lists = facts.keyColumns.map(({ name }, index) => ({
    column: identifier('f', name),
    keys: required(box[index]),
    stride: required(strides[index]),
  }));
  const conditions = lists.map(({ column, keys }) =>
    listsKeys || keys.length === 1
      ? sql`${column} IN (${join(keys)})`
      : sql`${column} = ANY(${keys})`,
  );
  const varying = lists
    .filter(({ keys }) => keys.length > 1)
    .map(({ column, keys, stride }) => ({
      column,
      stride,
      steps: new Map<unknown, number>(keys.map((key, index) => [key, index * stride])),
    }));
  const outer = varying.filter(({ stride }) => stride >= MIN_GROUP);
  const inner = varying.slice(outer.length);
  const offsetIn = (part: typeof varying, keyOn: (column: number) => unknown): number =>
    part.reduce((sum, { steps }, column) => sum + required(steps.get(keyOn(column))), 0);
  let last: { texts?: FoundRows['texts']; offsets: Int32Array } = { offsets: new Int32Array(0) };
  return {
    from: sql`FROM ${table(db, facts.name)} f WHERE ${join(conditions, ' AND ')}`,
    groupBy: outer.map(({ column }) => column),
    columns: inner.map(({ column }) => column),
    place({ size, shared, texts }, put) {
      if (texts !== last.texts || size !== last.offsets.length) {
        const offsetOf = (_: number, row: number): number =>
          offsetIn(inner, (column) => texts[column * size + row]);
        last = { texts, offsets: new Int32Array(size).map(offsetOf) };
      }
      const start = offsetIn(outer, (column) => shared[column]);
      last.offsets.forEach((offset, row) => put(row, block, start + offset));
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
      const [list, column] = [required(box[index]), required(keys[index])];
      for (let offset = 0; offset < block.raw.length; offset++) {
        column.push(required(list[Math.floor(offset / stride) % list.length]));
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
    groupBy: [],
    columns: [sql`cell.number`],
    place({ size, texts }, put) {
      for (let row = 0; row < size; row++) put(row, ...required(places[Number(texts[row]) - 1]));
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
    const own = keys.map((column) => required(column[cell]));
    names.add(nameOf(own));
    getOrCreate(placesByKeys, own.join('\0'), (): Place[] => []).push(place);
  });
  const shardColumn = required(facts.shardColumn);
  // By these, PostgreSQL leaves out the shards that have none of the cells.
  const shardKeys = new Set(keys[columns.indexOf(shardColumn)]);
  return {
    from: sql`FROM ${table(db, facts.name)} f WHERE ${cellName(columns)} = ANY(${[...names]})
      AND ${identifier(shardColumn)} = ANY(${[...shardKeys]})`,
    groupBy: [],
    columns: columns.map((name) => identifier('f', name)),
    place({ size, texts }, put) {
      for (let row = 0; row < size; row++) {
        const own = columns.map((_, column) => texts[column * size + row]);
        for (const place of placesByKeys.get(own.join('\0')) ?? []) put(row, ...place);
      }
    },
  };
}
