import { stridesOf, volumeOf, type Block } from '../model/box.js';
import { KuutioError, present } from '../model/errors.js';
import { remember } from '../model/group.js';
import { quote } from '../model/suggest.js';
import { copyOut } from './copy.js';
import { table, type Queryable, type Transaction } from './database.js';
import type { FactTable } from './read-run.js';
import { cellName, cellNamer, lacksShard } from './shards/layout.js';
import { explainShardFault, missingShard } from './shards/faults.js';
import { identifier, join, sql, trusted, type Sql } from './sql.js';

/** A box as node keys, one list for each key column of the table. */
export type KeyBox = readonly (readonly string[])[];

/** The largest boxes get a branch of their own. Planning more costs more than looking cells up. */
const MAX_BRANCHES = 16;

type Texts = (string | null)[];
interface OpenBlock {
  readonly raw: (string | null | undefined)[];
  readonly status?: (string | null | undefined)[];
}

/** Columns of the rows found: values, statuses, and then whatever tells where each belongs. */
type Found = [raw: Texts | null, status: Texts | null, ...where: (string | number)[][]];

type Place = readonly [block: OpenBlock, offset: number];

interface Branch {
  readonly statement: Sql;
  /** The places in blocks where a found row belongs. */
  locate(where: readonly (readonly (string | number)[])[], row: number): readonly Place[];
}

/** Reads any number of boxes from a hydra fact table with one statement. */
export async function readFacts(
  db: Queryable,
  facts: FactTable,
  boxes: readonly KeyBox[],
  signal?: AbortSignal,
): Promise<Block[]> {
  const targets = boxes.map((box) => ({ box, block: emptyBlock(volumeOf(box), facts.hasStatus) }));
  const bySize = targets.toSorted((a, b) => b.block.raw.length - a.block.raw.length);
  const branches = bySize.slice(0, MAX_BRANCHES).map((target) => boxBranch(db, facts, target));
  if (bySize.length > MAX_BRANCHES) {
    const cells = cellsOf(facts, bySize.slice(MAX_BRANCHES));
    branches.push((facts.shardColumn ? namedCellsBranch : joinedCellsBranch)(db, facts, cells));
  }

  const numbered = branches.map(
    ({ statement }, index) => sql`SELECT ${trusted(String(index))} AS branch, ${statement}`,
  );
  if (facts.shardColumn) numbered.push(sql`SELECT NULL, NULL WHERE ${lacksShard(db, facts.name)}`);
  const rows = await db
    .query<{ branch: number | null; found: Found }>(join(numbered, '\nUNION ALL '), signal)
    .catch((error: unknown) => {
      throw facts.shardColumn ? explainShardFault(facts.key, error) : error;
    });

  for (const { branch, found } of rows) {
    if (branch === null) throw missingShard(facts.key);
    fill(facts, present(branches[branch]), found);
  }
  return targets.map(({ block }) => block);
}

function fill(facts: FactTable, branch: Branch, [raws, statuses, ...where]: Found): void {
  raws?.forEach((raw, row) => {
    for (const [block, offset] of branch.locate(where, row)) {
      const earlier = block.raw[offset];
      if (earlier !== undefined && earlier !== raw) {
        throw new KuutioError(
          'BAD_DATASET',
          `Cube ${quote(facts.key)} has two values for one cell.`,
        );
      }
      block.raw[offset] = raw;
      if (block.status) block.status[offset] = statuses?.[row];
    }
  });
}

/** A whole fact table as the text of a hydra file. */
export async function* dumpFacts(tx: Transaction, facts: FactTable): AsyncGenerator<unknown> {
  // In a database a comma is a decimal mark, but in a file 1,234 could be read in two ways.
  const value = sql`CASE WHEN val::text ~ '^[-+−]?[0-9]+,[0-9]{3}$'
    THEN replace(val::text, ',', '.') ELSE val::text END AS val`;
  const keys = facts.keyColumns.map(({ name }) => identifier(name));
  const columns = [...keys, value, ...(facts.hasStatus ? [sql`status`] : [])];
  try {
    yield* copyOut(tx, sql`SELECT ${join(columns)} FROM ${table(tx, facts.name)}`);
  } catch (error) {
    throw facts.shardColumn ? explainShardFault(facts.key, error) : error;
  }
  if (!facts.shardColumn) return;
  const lacking = await tx.query(sql`SELECT WHERE ${lacksShard(tx, facts.name)}`);
  if (lacking.length > 0) throw missingShard(facts.key);
}

function emptyBlock(size: number, hasStatus: boolean): OpenBlock {
  const list = (): undefined[] => new Array<undefined>(size).fill(undefined);
  return hasStatus ? { raw: list(), status: list() } : { raw: list() };
}

/** One row of JSON arrays is much quicker to receive than a row for each cell. */
function aggregate(facts: FactTable, where: readonly Sql[]): Sql {
  const status = facts.hasStatus ? sql`json_agg(f.status::text)` : sql`NULL`;
  const columns = [sql`json_agg(f.val::text)`, status, ...where.map((by) => sql`json_agg(${by})`)];
  return sql`json_build_array(${join(columns)}) AS found`;
}

interface Target {
  readonly box: KeyBox;
  readonly block: OpenBlock;
}

function boxBranch(db: Queryable, facts: FactTable, { box, block }: Target): Branch {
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
  const offsets = varying.map(
    ({ keys, stride }) => new Map<unknown, number>(keys.map((key, index) => [key, index * stride])),
  );
  const where = varying.map(({ column }) => sql`${column}::text`);
  return {
    statement: sql`${aggregate(facts, where)}
      FROM ${table(db, facts.name)} f WHERE ${join(conditions, ' AND ')}`,
    locate: (found, row) => [
      [
        block,
        offsets.reduce((sum, offset, index) => sum + present(offset.get(found[index]?.[row])), 0),
      ],
    ],
  };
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

function joinedCellsBranch(db: Queryable, facts: FactTable, { places, keys }: Cells): Branch {
  const arrays = facts.keyColumns.map(({ type }, index) => sql`${keys[index]}::${trusted(type)}[]`);
  const names = join(facts.keyColumns.map(({ name }) => identifier(name)));
  return {
    statement: sql`${aggregate(facts, [sql`cell.number`])}
      FROM unnest(${join(arrays)}) WITH ORDINALITY cell(${names}, number)
      JOIN ${table(db, facts.name)} f USING (${names})`,
    locate: ([numbers], row) => [present(places[Number(numbers?.[row]) - 1])],
  };
}

/** For a sharded table, where a join would fetch every row of every shard. */
function namedCellsBranch(db: Queryable, facts: FactTable, { places, keys }: Cells): Branch {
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
  const where = columns.map((name) => sql`${identifier('f', name)}::text`);
  return {
    statement: sql`${aggregate(facts, where)} FROM ${table(db, facts.name)} f
      WHERE ${cellName(columns)} = ANY(${[...names]})
        AND ${identifier(shardColumn)} = ANY(${[...shardKeys]})`,
    locate: (found, row) => placesByKeys.get(found.map((column) => column[row]).join('\0')) ?? [],
  };
}
