// What PostgreSQL's catalogue tells of a star's tables.
import { required } from '../../model/errors.js';
import type { Join, StarCube } from '../../model/star.js';
import type { Queryable } from '../database.js';
import { sql, trusted, type Sql } from '../sql.js';
import { joined, type TableInfo } from './terms.js';

export async function describeTable(
  db: Queryable,
  table: string,
  alias: string,
): Promise<TableInfo> {
  const row = trusted(`${alias}.*`);
  const noRows = sql`FROM (SELECT) kuutio_row LEFT JOIN ${trusted(table)} ON false`;
  // The rows of a foreign table have a ctid too, but it need not tell them apart.
  const rows = await db.query<{ columns: string[]; isStored: boolean }>(sql`
    WITH RECURSIVE parts (oid) AS (
      SELECT typrelid FROM pg_catalog.pg_type WHERE oid = (SELECT pg_typeof(${row}) ${noRows})
      UNION SELECT inhrelid FROM pg_catalog.pg_inherits JOIN parts ON inhparent = parts.oid)
    SELECT
      ARRAY(SELECT json_object_keys(to_json(kuutio_nulls)) FROM (SELECT ${row} ${noRows}) kuutio_nulls) AS columns,
      coalesce(bool_and(relkind IN ('r', 'm', 'p')), false) AS "isStored"
    FROM parts JOIN pg_catalog.pg_class USING (oid)`);
  const { columns, isStored } = required(rows[0]);
  return { columns: new Set(columns), isStored };
}

/**
 * Whether a join can find only one row. The planner drops an unused left join just where it can
 * prove that, by a unique index, through views too, or by a view's own DISTINCT or GROUP BY.
 */
export async function isProvenUnique(db: Queryable, cube: StarCube, one: Join): Promise<boolean> {
  const planOf = async (joins: readonly Join[]): Promise<string> => {
    const tables: Sql = joined(trusted(cube.table.sql), joins, () => 'LEFT JOIN');
    return JSON.stringify(await db.query(sql`EXPLAIN (COSTS OFF) SELECT FROM ${tables}`));
  };
  return (await planOf([...one.after, one])) === (await planOf(one.after));
}
