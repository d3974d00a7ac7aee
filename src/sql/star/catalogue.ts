// What PostgreSQL's catalogue tells of tables and views.
import type { Queryable } from '../database.js';
import { sql } from '../sql.js';

export interface Relation {
  readonly oid: number;
  readonly schema: string;
  readonly name: string;
  readonly comment: string | null;
  /** Whether its name alone finds it. */
  readonly isVisible: boolean;
  readonly isReadable: boolean;
  readonly isPartition: boolean;
  /** The columns of each unique index, the primary key first. */
  readonly uniqueKeys: readonly (readonly string[])[];
}

export interface CatalogueColumn {
  readonly name: string;
  /** As in `pg_type`, of the type under any domains. */
  readonly type: string;
  readonly category: string;
  readonly comment: string | null;
  readonly isNullable: boolean;
  readonly isReadable: boolean;
}

export interface ForeignKey {
  readonly columns: readonly string[];
  readonly target: number;
  readonly targetColumns: readonly string[];
}

/** All tables and views but PostgreSQL's own. */
export function listRelations(db: Queryable): Promise<Relation[]> {
  return db.query<Relation>(sql`
    SELECT c.oid, n.nspname AS schema, c.relname AS name,
      obj_description(c.oid, 'pg_class') AS comment,
      pg_table_is_visible(c.oid) AS "isVisible", c.relispartition AS "isPartition",
      has_schema_privilege(n.oid, 'USAGE') AND has_any_column_privilege(c.oid, 'SELECT') AS "isReadable",
      to_json(ARRAY(
        SELECT to_json(ARRAY(
          SELECT a.attname FROM unnest(i.indkey) WITH ORDINALITY k (attnum, place)
          JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = k.attnum
          WHERE k.place <= i.indnkeyatts ORDER BY k.place))
        FROM pg_index i
        WHERE i.indrelid = c.oid AND i.indisunique AND i.indisvalid
          AND i.indpred IS NULL AND i.indexprs IS NULL
        ORDER BY i.indisprimary DESC, i.indnkeyatts, i.indexrelid)) AS "uniqueKeys"
    FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND n.nspname !~ '^(pg_|information_schema$)'
    ORDER BY n.nspname, c.relname`);
}

export function listColumns(db: Queryable, { oid }: Relation): Promise<CatalogueColumn[]> {
  return db.query<CatalogueColumn>(sql`
    WITH RECURSIVE typed (attnum, type) AS (
      SELECT attnum, atttypid FROM pg_attribute WHERE attrelid = ${oid} AND attnum > 0
      UNION ALL
      SELECT attnum, typbasetype FROM typed JOIN pg_type t ON t.oid = type WHERE typtype = 'd')
    SELECT a.attname AS name, t.typname AS type, t.typcategory AS category,
      col_description(a.attrelid, a.attnum) AS comment, NOT a.attnotnull AS "isNullable",
      has_column_privilege(a.attrelid, a.attnum, 'SELECT') AS "isReadable"
    FROM typed JOIN pg_type t ON t.oid = typed.type AND t.typtype <> 'd'
    JOIN pg_attribute a ON a.attrelid = ${oid} AND a.attnum = typed.attnum AND NOT a.attisdropped
    ORDER BY a.attnum`);
}

/**
 * A relation's own foreign keys, and then those of the tables that its rows come from: its
 * partitions, or what it reads if it is a view. Those may name columns that it does not have.
 */
export function listForeignKeys(db: Queryable, oid: number): Promise<ForeignKey[]> {
  return db.query<ForeignKey>(sql`
    WITH RECURSIVE edge (whole, part) AS (
      SELECT inhparent, inhrelid FROM pg_inherits
      UNION
      SELECT r.ev_class, d.refobjid FROM pg_rewrite r
      JOIN pg_depend d ON d.classid = 'pg_rewrite'::regclass AND d.objid = r.oid
      WHERE r.ev_type = '1' AND d.refclassid = 'pg_class'::regclass
    ), source (oid) AS (
      SELECT ${oid}::oid UNION SELECT part FROM edge JOIN source ON whole = source.oid)
    SELECT c.confrelid AS target, named.columns, named."targetColumns"
    FROM pg_constraint c JOIN source ON source.oid = c.conrelid,
    LATERAL (
      SELECT json_agg(own.attname ORDER BY place) AS columns,
        json_agg(other.attname ORDER BY place) AS "targetColumns"
      FROM unnest(c.conkey, c.confkey) WITH ORDINALITY k (own, other, place)
      JOIN pg_attribute own ON own.attrelid = c.conrelid AND own.attnum = k.own
      JOIN pg_attribute other ON other.attrelid = c.confrelid AND other.attnum = k.other) named
    -- A key to a partitioned table has a copy for each partition of that.
    WHERE c.contype = 'f' AND NOT EXISTS (
      SELECT FROM pg_constraint parent WHERE parent.oid = c.conparentid AND parent.conrelid = c.conrelid)
    ORDER BY c.conrelid <> ${oid}::oid, c.conkey, c.oid`);
}
