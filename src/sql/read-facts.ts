import { volumeOf, type Block } from '../model/box.js';
import { KuutioError, required } from '../model/errors.js';
import { quote } from '../model/suggest.js';
import { Turns } from '../model/turns.js';
import type { Work } from '../model/work.js';
import type { Queryable } from './database.js';
import {
  boxBranch,
  cellsBranch,
  type Branch,
  type KeyBox,
  type OpenBlock,
} from './fact-branches.js';
import type { FactTable } from './read-run.js';
import { explainShardFault, missingShard } from './shards/faults.js';
import { lacksShard } from './shards/layout.js';
import { join, literal, recurring, sql, trusted, type Sql } from './sql.js';

/** The largest boxes get a branch of their own. Planning more costs more than looking cells up. */
const MAX_BRANCHES = 16;
const MAX_LOOKUP_KEYS = 100;
/** For a larger share of a table's rows, PostgreSQL may scan it. */
const MAX_LOOKUP_SHARE = 1 / 200;
const ROWS_PER_YIELD = 2000;
/** Stands for NULL, which `string_agg` would leave out. */
const NULL_MARK = '\x1e';

/** Reads any number of boxes from a hydra fact table with one statement. */
export async function readFacts(
  db: Queryable,
  facts: FactTable,
  boxes: readonly KeyBox[],
  signal?: AbortSignal,
): Promise<Block[]> {
  const targets = boxes.map((box) => ({ box, block: emptyBlock(volumeOf(box), facts) }));
  const bySize = targets.toSorted((a, b) => b.block.raw.length - a.block.raw.length);
  const isSmall = isLookup(facts, boxes);
  const branches = bySize
    .slice(0, MAX_BRANCHES)
    .map((target) => boxBranch(db, facts, target, isSmall));
  if (bySize.length > MAX_BRANCHES)
    branches.push(cellsBranch(db, facts, bySize.slice(MAX_BRANCHES)));

  const separator = separatorFor(boxes);
  const selects = branches.map((branch, index) => select(facts, branch, index, literal(separator)));
  if (facts.shardColumn) {
    selects.push(
      sql`SELECT NULL, NULL, NULL, NULL, NULL, NULL WHERE ${lacksShard(db, facts.name)}`,
    );
  }
  const statement = join(selects, '\nUNION ALL ');
  const rows = await db
    .query<Found>(isSmall ? recurring(statement) : statement, signal)
    .catch((error: unknown) => {
      throw facts.shardColumn ? explainShardFault(facts.key, error) : error;
    });

  await new Turns().run(fill(facts, branches, rows, separator));
  return targets.map(({ block }) => block);
}

/**
 * Whether a few cells are read by an index, so that planning is much of the work and worth keeping.
 * A scan is better planned for its own keys, which it can then hash.
 */
function isLookup({ indexedRows = 0 }: FactTable, boxes: readonly KeyBox[]): boolean {
  let [cells, keys] = [0, 0];
  for (const box of boxes) {
    cells += volumeOf(box);
    for (const list of box) keys += list.length;
  }
  return (
    boxes.length <= MAX_BRANCHES &&
    keys <= MAX_LOOKUP_KEYS &&
    cells <= indexedRows * MAX_LOOKUP_SHARE
  );
}

function emptyBlock(size: number, { hasStatus, hasNotes }: FactTable): OpenBlock {
  const list = (): undefined[] => new Array<undefined>(size).fill(undefined);
  return { raw: list(), ...(hasStatus && { status: list() }), ...(hasNotes && { note: list() }) };
}

/** A run of control characters that no key holds. */
function separatorFor(boxes: readonly KeyBox[]): string {
  const isTaken = (text: string): boolean =>
    boxes.some((box) => box.some((keys) => keys.some((key) => key.includes(text))));
  let separator = '\x1f';
  while (isTaken(separator)) separator += '\x1d';
  return separator;
}

/** A group of rows, with each column as one text. `raws` is null where there are no rows. */
interface Found {
  readonly branch: number | null;
  readonly raws: string | null;
  readonly statuses: string | null;
  readonly notes: string | null;
  readonly shared: string;
  readonly places: string;
}

/** Joined texts are quicker to make and to receive than a row for each cell, or than JSON. */
function select(facts: FactTable, branch: Branch, index: number, separator: Sql): Sql {
  const { from, groupBy, columns } = branch;
  const joined = (column: Sql): Sql => sql`string_agg(${column}::text, ${separator})`;
  const stored = (column: Sql): Sql =>
    joined(sql`coalesce(replace(${column}::text, ${separator}, ' '), ${literal(NULL_MARK)})`);
  const inOne = (texts: readonly Sql[]): Sql =>
    sql`concat_ws(${join([separator, ...texts, sql`''`])})`;
  return sql`SELECT ${trusted(String(index))} AS branch, ${stored(sql`f.val`)} AS raws,
    ${facts.hasStatus ? stored(sql`f.status`) : sql`NULL`} AS statuses,
    ${facts.hasNotes ? stored(sql`f.cell_note`) : sql`NULL`} AS notes,
    ${inOne(groupBy.map((column) => sql`${column}::text`))} AS shared,
    ${inOne(columns.map(joined))} AS places
    ${from} ${groupBy.length > 0 ? sql`GROUP BY ${join(groupBy)}` : sql``}`;
}

function* fill(
  facts: FactTable,
  branches: readonly Branch[],
  rows: readonly Found[],
  separator: string,
): Work<void> {
  const orNull = (text = NULL_MARK): string | null => (text === NULL_MARK ? null : text);
  // In a dense cube, every group has the same inner keys.
  let last = { places: '', texts: [''] };
  let placed = 0;
  for (const found of rows) {
    if (placed > ROWS_PER_YIELD) {
      placed = 0;
      yield;
    }
    const { branch, shared, places } = found;
    if (branch === null) throw missingShard(facts.key);
    const raws = found.raws?.split(separator) ?? [];
    placed += raws.length;
    const statuses = found.statuses?.split(separator);
    const notes = found.notes?.split(separator);
    if (places !== last.places) last = { places, texts: places.split(separator) };
    const group = { size: raws.length, shared: shared.split(separator), texts: last.texts };
    required(branches[branch]).place(group, (row, block, offset) => {
      const earlier = block.raw[offset];
      const raw = orNull(raws[row]);
      if (earlier !== undefined && earlier !== raw) {
        throw new KuutioError(
          'BAD_DATASET',
          `Cube ${quote(facts.key)} has two values for one cell.`,
        );
      }
      block.raw[offset] = raw;
      if (block.status) block.status[offset] = orNull(statuses?.[row]);
      if (block.note) block.note[offset] = orNull(notes?.[row]);
    });
  }
}
