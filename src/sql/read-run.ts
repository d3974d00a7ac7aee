import type { TreeRow } from '../model/check-tree.js';
import type { Document, Triple } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { readColumns, type CatalogColumn } from './columns.js';
import { table, type Queryable } from './database.js';
import { shardColumnsOf } from './shards/layout.js';
import { identifier, sql } from './sql.js';

export interface FactTable {
  /** The cube's key. */
  readonly key: string;
  readonly name: string;
  /** The `<dimension>_key` columns, in the table's order. */
  readonly keyColumns: readonly (CatalogColumn & { readonly dimension: string })[];
  readonly hasStatus: boolean;
  /** Whether it has the column `cell_note`. */
  readonly hasNotes?: boolean;
  /** In a sharded table, the column whose hash picks the shard. */
  readonly shardColumn?: string;
  /** About how many rows it has, where its primary key is made of key columns. */
  readonly indexedRows?: number;
}

/** All of a run but its facts. */
export interface RunContents {
  readonly tree: readonly (TreeRow & { readonly sid: number | null })[];
  readonly triples: readonly Triple[];
  readonly facts: readonly FactTable[];
  readonly documents: readonly Document[];
  /** Whether some other loader than Kuutio's wrote it. */
  readonly isFromTiku?: boolean;
}

interface RunTable {
  readonly name: string;
  readonly columns: readonly CatalogColumn[];
}

/** The logical names of a run's tables, other than its cubes. */
export const RUN_TABLES = {
  tree: 'tree',
  meta: 'meta',
  summaries: 'amor_summary',
  shapes: 'kuutio_shapes',
} as const;

/** A run's tables by logical name: those that the catalogue lists, and the usual ones. */
export async function tableNamesOf(db: Queryable, runId: string): Promise<Map<string, string>> {
  // Read as JSON, since physical_name is a column that some tiku databases lack.
  const listed = await db.query<{ logical: string; physical: string | null }>(sql`
    SELECT logical_name AS logical, to_jsonb(t) ->> 'physical_name' AS physical
    FROM ${table(db, 'meta_table')} t WHERE run_id = ${runId} ORDER BY logical_name`);
  const names = new Map<string, string>();
  for (const logical of Object.values(RUN_TABLES)) names.set(logical, `x${runId}_${logical}`);
  for (const { logical, physical } of listed) {
    const name = physical?.startsWith(`${db.schema}.`)
      ? physical.slice(db.schema.length + 1)
      : physical;
    names.set(logical, name || `x${runId}_${logical}`);
  }
  return names;
}

/** Keys in the order in which `tableNamesOf` would give them, which is the database's collation. */
export async function inTableOrder(
  db: Queryable,
  keys: readonly string[],
): Promise<readonly string[]> {
  if (keys.length < 2) return keys;
  const rows = await db.query<{ key: string }>(
    sql`SELECT unnest(${keys}::text[]) AS key ORDER BY 1`,
  );
  return rows.map(({ key }) => key);
}

/** tiku does not quote names, so PostgreSQL has folded its tables to lower case. */
export function spellings(name: string): string[] {
  return [name, name.toLowerCase()];
}

export async function readRun(db: Queryable, runId: string): Promise<RunContents> {
  const names = await tableNamesOf(db, runId);
  const found = await readColumns(db, [
    'meta_ref_id_map',
    ...[...names.values()].flatMap(spellings),
  ]);
  const optional = (logical: string): RunTable | undefined => {
    const name = spellings(names.get(logical) ?? '').find((spelling) => found.has(spelling));
    return name === undefined ? undefined : { name, columns: found.get(name) ?? [] };
  };
  const required = (logical: string): RunTable => {
    const runTable = optional(logical);
    if (!runTable) throw new KuutioError('BAD_DATASET', `its table ${logical} is missing`);
    return runTable;
  };

  const cubes = [...names.keys()].filter((logical) => logical.startsWith('fact'));
  const facts = cubes.map((key) => describeFacts(key, required(key)));
  const shardColumns = await shardColumnsOf(db, [...found.keys()]);
  const sizes = await indexedSizes(db, [...found.keys()]);
  return {
    facts: facts.map((one) => ({
      ...one,
      shardColumn: shardColumns.get(one.name),
      indexedRows: sizes.get(one.name),
    })),
    isFromTiku: !(await wasStaged(db, required(RUN_TABLES.tree).name)),
    tree: await readTree(db, required(RUN_TABLES.tree), found.has('meta_ref_id_map')),
    triples: await db.query<Triple>(sql`
      SELECT ref::text, tag::text AS predicate, nullif(lang::text, '') AS lang,
             coalesce(data::text, '') AS value
      FROM ${table(db, required(RUN_TABLES.meta).name)} WHERE ref IS NOT NULL AND tag IS NOT NULL AND ref::text <> ${READING_REF}`),
    documents: await readDocuments(db, optional(RUN_TABLES.summaries), optional(RUN_TABLES.shapes)),
  };
}

/** How a run's table was read. It names columns that may be closed or left out, so `readRun` skips it. */
const READING_REF = 'urn:kuutio:reading';

export function readingTriple(value: string): Triple {
  return { ref: READING_REF, predicate: 'reading', lang: null, value };
}

export async function readStoredReading(db: Queryable, runId: string): Promise<string | undefined> {
  const name = (await tableNamesOf(db, runId)).get(RUN_TABLES.meta) ?? '';
  if (!(await readColumns(db, [name])).has(name)) return undefined;
  const [row] = await db.query<{ value: string }>(
    sql`SELECT data::text AS value FROM ${table(db, name)} WHERE ref::text = ${READING_REF}`,
  );
  return row?.value;
}

/**
 * Kuutio fills a table under a `stagingName` and then renames it, but its primary key keeps that
 * name, through a dump and a restore too. So every version has marked the runs that it wrote.
 */
async function wasStaged(db: Queryable, name: string): Promise<boolean> {
  const keys = await db.query(sql`
    SELECT FROM pg_constraint k
    JOIN pg_class c ON c.oid = k.conrelid JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE n.nspname = ${db.schema} AND c.relname = ${name} AND k.conname ~ '^kuutio_.*_pkey$'`);
  return keys.length > 0;
}

function describeFacts(key: string, { name, columns }: RunTable): FactTable {
  if (!columns.some((column) => column.name === 'val')) {
    throw new KuutioError('BAD_DATASET', `its table ${key} has no column val`);
  }
  return {
    key,
    name,
    keyColumns: columns
      .filter((column) => column.name.endsWith('_key'))
      .map((column) => ({ ...column, dimension: column.name.slice(0, -'_key'.length) })),
    hasStatus: columns.some((column) => column.name === 'status'),
    hasNotes: columns.some((column) => column.name === 'cell_note'),
  };
}

async function indexedSizes(
  db: Queryable,
  tables: readonly string[],
): Promise<Map<string, number>> {
  const rows = await db.query<{ table: string; size: number }>(sql`
    SELECT c.relname AS table, c.reltuples AS size
    FROM pg_class c
    JOIN pg_namespace n ON n.oid = c.relnamespace
    JOIN pg_index i ON i.indrelid = c.oid AND i.indisprimary
    JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = ANY(i.indkey)
    WHERE n.nspname = ${db.schema} AND c.relname = ANY(${tables}::name[]) AND c.relkind = 'r'
    GROUP BY 1, 2 HAVING bool_and(a.attname ~ '_key$')`);
  return new Map(rows.map(({ table: name, size }) => [name, size]));
}

/** The rows come as stored, which is the order that tiku leaves ties in. */
function readTree(db: Queryable, tree: RunTable, hasIds: boolean): Promise<RunContents['tree']> {
  const dimension = tree.columns.some(({ name }) => name === 'dim') ? 'dim' : 'dimension';
  const ids = hasIds
    ? sql`(SELECT ref, min(map_id)::int AS sid FROM ${table(db, 'meta_ref_id_map')}
           WHERE ref IN (SELECT ref FROM ${table(db, tree.name)}) GROUP BY ref)`
    : sql`(SELECT NULL::text AS ref, NULL::int AS sid)`;
  return db.query<RunContents['tree'][number]>(sql`
    SELECT t.key::text, nullif(t.parent_key::text, '') AS "parentKey",
           coalesce(btrim(t.${identifier(dimension)}::text), '') AS dimension,
           coalesce(btrim(t.stage::text), '') AS level,
           coalesce(nullif(btrim(t.ref::text), ''), 'urn:kuutio:key:' || t.key) AS ref, ids.sid
    FROM (SELECT *, row_number() OVER () AS kuutio_row FROM ${table(db, tree.name)}) t
    LEFT JOIN ${ids} ids ON ids.ref = t.ref
    WHERE t.key IS NOT NULL ORDER BY t.kuutio_row`);
}

async function readDocuments(
  db: Queryable,
  summaries: RunTable | undefined,
  shapes: RunTable | undefined,
): Promise<Document[]> {
  const statements = [
    summaries &&
      sql`SELECT 'summary' AS kind, summary_id::text AS key, coalesce(summary_xml::text, '') AS text
          FROM ${table(db, summaries.name)} WHERE summary_id IS NOT NULL ORDER BY 2`,
    shapes &&
      sql`SELECT 'shapes' AS kind, key, json AS text FROM ${table(db, shapes.name)} ORDER BY 2`,
  ];
  const documents: Document[] = [];
  for (const one of statements) if (one) documents.push(...(await db.query<Document>(one)));
  return documents;
}
