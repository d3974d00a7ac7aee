import type { Readable } from 'node:stream';
import { stridesOf, volumeOf, type Block } from '../model/box.js';
import { KuutioError, present } from '../model/errors.js';
import { quote } from '../model/suggest.js';
import { copyOut } from './copy.js';
import { table, type Queryable, type Transaction } from './database.js';
import type { FactTable } from './read-run.js';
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

interface Branch {
  readonly statement: Sql;
  /** The block that a found row belongs in, and its offset there. */
  locate(where: readonly (readonly (string | number)[])[], row: number): [OpenBlock, number];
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
  if (bySize.length > MAX_BRANCHES)
    branches.push(cellsBranch(db, facts, bySize.slice(MAX_BRANCHES)));

  const numbered = branches.map(
    ({ statement }, index) => sql`SELECT ${trusted(String(index))} AS branch, ${statement}`,
  );
  const rows = await db.query<{ branch: number; found: Found }>(
    join(numbered, '\nUNION ALL '),
    signal,
  );

  for (const { branch, found } of rows) {
    const [raws, statuses, ...where] = found;
    const source = present(branches[branch]);
    raws?.forEach((raw, row) => {
      const [block, offset] = source.locate(where, row);
      const earlier = block.raw[offset];
      if (earlier !== undefined && earlier !== raw) {
        throw new KuutioError(
          'BAD_DATASET',
          `Cube ${quote(facts.key)} has two values for one cell.`,
        );
      }
      block.raw[offset] = raw;
      if (block.status) block.status[offset] = statuses?.[row];
    });
  }
  return targets.map(({ block }) => block);
}

/** A whole fact table as the text of a hydra file. */
export function dumpFacts(tx: Transaction, facts: FactTable): Readable {
  // In a database a comma is a decimal mark, but in a file 1,234 could be read in two ways.
  const value = sql`CASE WHEN val::text ~ '^[-+−]?[0-9]+,[0-9]{3}$'
    THEN replace(val::text, ',', '.') ELSE val::text END AS val`;
  const keys = facts.keyColumns.map(({ name }) => identifier(name));
  const columns = [...keys, value, ...(facts.hasStatus ? [sql`status`] : [])];
  return copyOut(tx, sql`SELECT ${join(columns)} FROM ${table(tx, facts.name)}`);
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
      block,
      offsets.reduce((sum, offset, index) => sum + present(offset.get(found[index]?.[row])), 0),
    ],
  };
}

function cellsBranch(db: Queryable, facts: FactTable, targets: readonly Target[]): Branch {
  const cells: [OpenBlock, number][] = [];
  const columns = facts.keyColumns.map((column) => ({ ...column, keys: new Array<string>() }));
  for (const { box, block } of targets) {
    for (let offset = 0; offset < block.raw.length; offset++) cells.push([block, offset]);
    stridesOf(box).forEach((stride, index) => {
      const [list, { keys }] = [present(box[index]), present(columns[index])];
      for (let offset = 0; offset < block.raw.length; offset++) {
        keys.push(present(list[Math.floor(offset / stride) % list.length]));
      }
    });
  }
  const arrays = columns.map(({ keys, type }) => sql`${keys}::${trusted(type)}[]`);
  const names = join(columns.map(({ name }) => identifier(name)));
  return {
    statement: sql`${aggregate(facts, [sql`cell.number`])}
      FROM unnest(${join(arrays)}) WITH ORDINALITY cell(${names}, number)
      JOIN ${table(db, facts.name)} f USING (${names})`,
    locate: ([numbers], row) => present(cells[Number(numbers?.[row]) - 1]),
  };
}
