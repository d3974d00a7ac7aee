import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { InputError } from '../model/errors.js';
import { quote } from '../model/suggest.js';
import type { Database, Queryable } from './database.js';
import { identifier, join, literal, sql } from './sql.js';
import type { Form } from './wcs-form.js';
import { createFormTables, FORM_TABLES } from './wcs-tables.js';

/** The comment by which a schema is known to be ours to replace. */
const MARK = 'Made by kuutio wcs, which replaces it on each run.';
const DEPENDENT_OBJECTS = '2BP01';

/** The tables of an earlier run. It fails if the schema is someone else's. */
export async function earlierTables(db: Queryable, schema: string): Promise<string[]> {
  const [found] = await db.query<{ comment: string | null; tables: string[] }>(sql`
    SELECT obj_description(n.oid, 'pg_namespace') AS comment,
      ARRAY(SELECT relname::text FROM pg_class WHERE relnamespace = n.oid AND relkind NOT IN ('i', 'I')) AS tables
    FROM pg_namespace n WHERE nspname = ${schema}`);
  if (!found) return [];
  if (found.comment === MARK || (found.tables.length === 0 && schema !== 'public')) {
    return found.tables.filter((name) => FORM_TABLES.test(name));
  }
  throw new InputError(
    `The schema ${quote(schema)} was not made by kuutio wcs, so it is not replaced. Give another --schema, or drop it.`,
  );
}

/** Builds a new schema and puts it in the place of the old, all in one transaction. */
export function replaceFormTables(
  database: Database,
  schema: string,
  forms: readonly Form[],
): Promise<void> {
  return database.bulkTransaction(async (tx) => {
    await tx.query(
      sql`SELECT pg_advisory_xact_lock(hashtextextended(${`kuutio wcs ${schema}`}, 0))`,
    );
    const next = `kuutio_wcs_${randomBytes(8).toString('hex')}`;
    await tx.query(sql`CREATE SCHEMA ${identifier(next)}`);
    await tx.query(sql`COMMENT ON SCHEMA ${identifier(next)} IS ${literal(MARK)}`);
    await createFormTables(tx, next, forms);
    await passReadersOn(tx, schema, next);
    await dropEarlier(tx, schema);
    await tx.query(sql`ALTER SCHEMA ${identifier(next)} RENAME TO ${identifier(schema)}`);
  });
}

/** A server may read with a role of its own, which must not lose its rights at each run. */
async function passReadersOn(db: Queryable, from: string, to: string): Promise<void> {
  const readers = await db.query<{ role: string | null }>(sql`
    SELECT DISTINCT rolname AS role
    FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace,
      aclexplode(c.relacl) acl LEFT JOIN pg_roles r ON r.oid = acl.grantee
    WHERE nspname = ${from} AND relname = 'formdata' AND privilege_type = 'SELECT'`);
  for (const { role } of readers) {
    const reader = role === null ? sql`PUBLIC` : identifier(role);
    await db.query(sql`GRANT USAGE ON SCHEMA ${identifier(to)} TO ${reader}`);
    await db.query(sql`GRANT SELECT ON ALL TABLES IN SCHEMA ${identifier(to)} TO ${reader}`);
  }
}

/** Without CASCADE, which would silently take with it what others have built on the tables. */
async function dropEarlier(db: Queryable, schema: string): Promise<void> {
  // A reader locks its fact table first, so any other order here could deadlock with one.
  const isFacts = (name: string): number => Number(name.startsWith('formdata'));
  const tables = (await earlierTables(db, schema))
    .sort((a, b) => isFacts(b) - isFacts(a))
    .map((name) => identifier(schema, name));
  try {
    if (tables.length > 0) await db.query(sql`DROP TABLE ${join(tables)}`);
    await db.query(sql`DROP SCHEMA IF EXISTS ${identifier(schema)}`);
  } catch (error) {
    if (!(error instanceof pg.DatabaseError) || error.code !== DEPENDENT_OBJECTS) throw error;
    const detail = error.detail?.replaceAll('\n', '; ');
    throw new InputError(
      `The schema ${quote(schema)} cannot be replaced: ${detail}. Drop that first.`,
    );
  }
}
