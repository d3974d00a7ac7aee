// Reads a whole fact table in pages, each of which goes on from the keys of the one before. Unlike a
// cursor, that holds no connection or lock while a slow client reads, and any replica can give any page.
import type { ScannedCell } from '../model/box.js';
import { KuutioError, required } from '../model/errors.js';
import type { RunStatement } from '../model/restart.js';
import { quote } from '../model/suggest.js';
import { table, type Queryable } from './database.js';
import type { FactTable } from './read-run.js';
import { explainShardFault, missingShard } from './shards/faults.js';
import { cellName, cellNamer, lacksShard } from './shards/layout.js';
import { identifier, join, sql, trusted, type Sql } from './sql.js';

/** Without an index each page costs a scan of the table, so there are to be fewer. */
const PAGE_ROWS = { indexed: 10_000, unindexed: 100_000 };

interface Layout {
  /** The key columns, in the order of the primary key if there is one. */
  readonly columns: readonly string[];
  /** The table, or each of its shards: only a statement on one shard is sorted there. */
  readonly parts: readonly string[];
}

type Row = Readonly<Record<string, string | null>>;

/** Every cell that has a row, once. Its keys are in the order of `facts.keyColumns`. */
export async function* scanFacts(
  db: Queryable,
  facts: FactTable,
  statement: RunStatement,
): AsyncGenerator<ScannedCell[]> {
  const read = <T>(run: (signal: AbortSignal) => Promise<T>): Promise<T> =>
    statement(run).catch((error: unknown) => {
      throw facts.shardColumn ? explainShardFault(facts.key, error) : error;
    });
  const { columns, parts } = await read((signal) => layoutOf(db, facts, signal));
  const names = facts.keyColumns.map(({ name }) => name);
  const isIndexed = facts.shardColumn !== undefined || facts.indexedRows !== undefined;
  const limit = isIndexed ? PAGE_ROWS.indexed : PAGE_ROWS.unindexed;
  const aliases = names.map((_, at) => `k${at}`);
  const selected = join([
    ...names.map((name, at) => sql`${column(name)}::text AS ${identifier(required(aliases[at]))}`),
    sql`f.val::text AS raw`,
    ...(facts.hasStatus ? [sql`f.status::text AS status`] : []),
    ...(facts.hasNotes ? [sql`f.cell_note::text AS note`] : []),
  ]);
  const hasKeys = isIndexed ? [] : columns.map((name) => sql`${column(name)} IS NOT NULL`);
  const order = orderOf(facts, columns);
  const count = trusted(String(limit));

  for (const part of parts) {
    for (let after: Sql | undefined = sql`true`; after;) {
      // The planner takes a limit that it cannot read to be a tenth of the rows. It then has a shard
      // do the sorting, even where it guesses that the shard's table is tiny.
      const page = sql`SELECT * FROM (
        SELECT ${selected} FROM ${table(db, part)} f WHERE ${join([after, ...hasKeys], ' AND ')}
        ORDER BY ${order.by} LIMIT ${count}) page LIMIT (SELECT ${count})`;
      const rows: Row[] = await read((signal) => db.query<Row>(page, signal));
      const cells = cellsOf(facts, rows, aliases);
      after = undefined;
      if (rows.length === limit) {
        // More rows may sort as equal to the last. They are all left to the next page.
        const place = (cell?: ScannedCell): string[] => order.of(required(cell).keys);
        const last = place(cells.at(-1)).join('\0');
        while (cells.length > 1 && place(cells.at(-1)).join('\0') === last) cells.pop();
        after = sql`(${order.by}) > (${join(place(cells.at(-1)))})`;
      }
      yield cells;
    }
  }
}

function column(name: string): Sql {
  return identifier('f', name);
}

/** What rows are sorted by, and its values for a cell's keys. */
function orderOf(
  facts: FactTable,
  columns: readonly string[],
): { by: Sql; of: (keys: readonly string[]) => string[] } {
  const names = facts.keyColumns.map(({ name }) => name);
  if (facts.shardColumn) {
    // postgres_fdw does not send a comparison of several columns to a shard.
    const nameOf = cellNamer(names);
    return { by: cellName(names), of: (keys) => [nameOf(keys)] };
  }
  return {
    by: join(columns.map(column)),
    of: (keys) => columns.map((name) => required(keys[names.indexOf(name)])),
  };
}

/** A table that another loader wrote may repeat a cell. Its rows are then next to each other. */
function cellsOf(
  facts: FactTable,
  rows: readonly Row[],
  aliases: readonly string[],
): ScannedCell[] {
  const cells: ScannedCell[] = [];
  for (const row of rows) {
    const { raw = null, status = null, note = null } = row;
    const keys = aliases.map((alias) => row[alias] ?? '');
    const previous = cells.at(-1);
    if (!previous?.keys.every((key, at) => key === keys[at])) {
      cells.push({ keys, stored: { raw, status, note } });
    } else if (previous.stored.raw !== raw) {
      throw new KuutioError('BAD_DATASET', `Cube ${quote(facts.key)} has two values for one cell.`);
    }
  }
  return cells;
}

async function layoutOf(db: Queryable, facts: FactTable, signal: AbortSignal): Promise<Layout> {
  const [found] = await db.query<{ columns: string[]; shards: string[]; isShort: boolean }>(
    sql`SELECT
      ARRAY(SELECT a.attname::text FROM pg_attribute a
            LEFT JOIN pg_index i ON i.indrelid = a.attrelid AND i.indisprimary
            WHERE a.attrelid = t.oid AND a.attname = ANY(${facts.keyColumns.map(({ name }) => name)}::name[])
            ORDER BY array_position(i.indkey::int2[], a.attnum), a.attnum) AS columns,
      ARRAY(SELECT c.relname::text FROM pg_inherits JOIN pg_class c ON c.oid = inhrelid
            WHERE inhparent = t.oid ORDER BY 1) AS shards,
      ${facts.shardColumn ? lacksShard(db, facts.name) : sql`false`} AS "isShort"
      FROM (SELECT format('%I.%I', ${db.schema}::text, ${facts.name}::text)::regclass::oid) t(oid)`,
    signal,
  );
  const { columns, shards, isShort } = required(found);
  if (isShort) throw missingShard(facts.key);
  if (!facts.shardColumn) return { columns, parts: [facts.name] };
  // A shard that is down is to be an error at the start, and not a file that breaks off.
  const probes = shards.map((shard) => sql`(SELECT FROM ${table(db, shard)} LIMIT 1)`);
  await db.query(join(probes, ' UNION ALL '), signal);
  return { columns, parts: shards };
}
