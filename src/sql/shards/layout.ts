import type { Queryable } from '../database.js';
import { identifier, join, literal, sql, type Sql } from '../sql.js';

/** A key may contain this, so two cells can share a name. Names only filter rows; keys place them. */
const SEPARATOR = '/';

/**
 * A cell's keys as one text, which each shard has an index on. A list of scattered cells is then a
 * plain filter, which postgres_fdw sends to the shards, as it would not a join.
 */
export function cellName(columns: readonly string[]): Sql {
  const keys = columns.toSorted().map((name) => sql`${identifier(name)}::text`);
  return sql`(${join(keys, ` || '${SEPARATOR}' || `)})`;
}

/** Works out `cellName` from keys that are in the order of `columns`. */
export function cellNamer(columns: readonly string[]): (keys: readonly string[]) => string {
  const order = columns.toSorted().map((name) => columns.indexOf(name));
  return (keys) => order.map((index) => keys[index]).join(SEPARATOR);
}

/** For each of the named tables that is sharded, the column whose hash picks the shard. */
export async function shardColumnsOf(
  db: Queryable,
  tables: readonly string[],
): Promise<Map<string, string>> {
  const rows = await db.query<{ table: string; column: string }>(sql`
    SELECT c.relname AS table, a.attname AS column
    FROM pg_partitioned_table p
    JOIN pg_class c ON c.oid = p.partrelid
    JOIN pg_namespace n ON n.oid = c.relnamespace
    JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = p.partattrs[0]
    WHERE n.nspname = ${db.schema} AND c.relname = ANY(${tables}::name[]) AND p.partstrat = 'h'
      AND NOT EXISTS (SELECT FROM pg_inherits i JOIN pg_class part ON part.oid = i.inhrelid
                      WHERE i.inhparent = c.oid AND part.relkind <> 'f')`);
  return new Map(rows.map(({ table, column }) => [table, column]));
}

/**
 * A condition that holds if a sharded table has lost a partition, as by DROP SERVER … CASCADE.
 * PostgreSQL would answer from the rest without a word.
 */
export function lacksShard({ schema }: Queryable, name: string): Sql {
  return sql`(
    SELECT coalesce(sum(1 / substring(pg_get_expr(relpartbound, oid) FROM '[0-9]+')::float), 0) < 0.9999
    FROM pg_inherits JOIN pg_class ON oid = inhrelid
    WHERE inhparent = format('%I.%I', ${literal(schema)}, ${literal(name)})::regclass)`;
}
