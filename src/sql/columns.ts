import { groupBy } from '../model/maps.js';
import type { Queryable } from './database.js';
import { sql } from './sql.js';

export interface CatalogColumn {
  readonly name: string;
  /** As PostgreSQL writes it, ready for a cast. */
  readonly type: string;
}

/** The columns, in order, of those of the named tables and views that the schema has. */
export async function readColumns(
  db: Queryable,
  tables: readonly string[],
): Promise<Map<string, CatalogColumn[]>> {
  const rows = await db.query<CatalogColumn & { table: string }>(sql`
    SELECT c.relname AS table, a.attname AS name, format_type(a.atttypid, -1) AS type
    FROM pg_class c
    JOIN pg_namespace n ON n.oid = c.relnamespace
    JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
    WHERE n.nspname = ${db.schema} AND c.relname = ANY(${tables}::name[])
    ORDER BY a.attnum`);
  return groupBy(rows, (row) => row.table);
}
