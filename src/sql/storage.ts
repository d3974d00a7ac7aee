import { randomBytes } from 'node:crypto';
import { InputError } from '../model/errors.js';
import { readColumns } from './columns.js';
import { table, type Database, type Queryable, type Transaction } from './database.js';
import { identifier, sql } from './sql.js';
import { createIndexTables } from './write-index.js';

/** Each step takes a schema to the next format version. A tiku database is at version 0. */
const MIGRATIONS = [createRunTables, createCatalogueTables];

/** The version of the tables that Kuutio writes. */
export const FORMAT_VERSION = MIGRATIONS.length;

/** Makes the writers of a schema take turns, until the transaction ends. */
export async function lockCatalogue(tx: Transaction): Promise<void> {
  await tx.query(sql`SELECT pg_advisory_xact_lock(hashtext('kuutio'), hashtext(${tx.schema}))`);
}

/** Kuutio's own settings. A tiku database has none. */
export async function readSettings(db: Queryable): Promise<Map<string, string>> {
  if ((await readColumns(db, ['kuutio_setting'])).size === 0) return new Map();
  const rows = await db.query<{ key: string; value: string }>(
    sql`SELECT key, value FROM ${table(db, 'kuutio_setting')}`,
  );
  const settings = new Map(rows.map(({ key, value }) => [key, value]));
  const version = Number(settings.get('format_version'));
  if (version > FORMAT_VERSION) {
    throw new InputError(
      `Schema ${db.schema} has format version ${version}, and this Kuutio reads up to ` +
        `${FORMAT_VERSION}. Upgrade Kuutio.`,
    );
  }
  return settings;
}

export async function formatVersionOf(db: Queryable): Promise<number> {
  return Number((await readSettings(db)).get('format_version') ?? 0);
}

/** Creates the schema, or migrates it to the current format, in one transaction. */
export async function prepareStorage(database: Database): Promise<void> {
  if ((await formatVersionOf(database)) === FORMAT_VERSION) return;
  await database.transaction(async (tx) => {
    await lockCatalogue(tx);
    for (const migrate of MIGRATIONS.slice(await formatVersionOf(tx))) await migrate(tx);
    await tx.query(sql`
      UPDATE ${table(tx, 'kuutio_setting')} SET value = ${String(FORMAT_VERSION)}
      WHERE key = 'format_version'`);
  });
}

/**
 * Migrates a schema for a gateway, and tells whether it now has the current format. A tiku database
 * is left as it is. So is another role's, which could not write to tables that this one made.
 */
export async function migrateIfOwner(database: Database): Promise<boolean> {
  const version = await formatVersionOf(database);
  if (version === 0 || version === FORMAT_VERSION) return version > 0;
  const owned = await database.query(sql`
    SELECT FROM pg_tables
    WHERE schemaname = ${database.schema} AND tablename = 'kuutio_setting' AND tableowner = current_user`);
  if (owned.length > 0) await prepareStorage(database);
  return owned.length > 0;
}

/** Whether the schema has all these tables, and this role may read them. */
export async function mayRead(db: Queryable, tables: readonly string[]): Promise<boolean> {
  const readable = await db.query(sql`
    SELECT FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE n.nspname = ${db.schema} AND c.relname = ANY(${tables}::name[])
      AND has_table_privilege(c.oid, 'SELECT')`);
  return readable.length === tables.length;
}

async function createRunTables(tx: Transaction): Promise<void> {
  // CREATE SCHEMA IF NOT EXISTS needs the right to create schemas even where this one exists.
  const schemas = await tx.query(sql`SELECT FROM pg_namespace WHERE nspname = ${tx.schema}`);
  if (schemas.length === 0) await tx.query(sql`CREATE SCHEMA ${identifier(tx.schema)}`);
  await tx.query(sql`
      CREATE TABLE IF NOT EXISTS ${table(tx, 'meta_hydra')} (
        run_id bigint PRIMARY KEY,
        subject text NOT NULL,
        hydra text NOT NULL,
        added_meta_hydra timestamp NOT NULL DEFAULT now());
      CREATE TABLE IF NOT EXISTS ${table(tx, 'meta_state')} (
        run_id bigint NOT NULL REFERENCES ${table(tx, 'meta_hydra')},
        state text NOT NULL,
        added_meta_state timestamp NOT NULL DEFAULT now(),
        PRIMARY KEY (run_id, state));
      CREATE TABLE IF NOT EXISTS ${table(tx, 'meta_table')} (
        run_id bigint NOT NULL REFERENCES ${table(tx, 'meta_hydra')},
        logical_name text NOT NULL,
        physical_name text NOT NULL,
        added_meta_table timestamp NOT NULL DEFAULT now(),
        PRIMARY KEY (run_id, logical_name));
      CREATE TABLE IF NOT EXISTS ${table(tx, 'meta_ref_id_map')} (
        map_id serial PRIMARY KEY,
        ref text NOT NULL,
        EXCLUDE USING hash (ref WITH =));
      CREATE TABLE IF NOT EXISTS ${table(tx, 'user_log')} (
        log_id text PRIMARY KEY,
        subject text, hydra text, run_id bigint, fact text,
        host text, ip_addr text, session_id text, view text,
        filter_zero char(1), filter_empty char(1), show_codes char(1),
        ts timestamptz NOT NULL DEFAULT now());
      CREATE TABLE IF NOT EXISTS ${table(tx, 'user_log_selection')} (
        log_id text NOT NULL, dimension text, node text, usage char(1));
      CREATE TABLE IF NOT EXISTS ${table(tx, 'kuutio_setting')} (
        key text PRIMARY KEY,
        value text NOT NULL)`);
  await tx.query(sql`
      INSERT INTO ${table(tx, 'kuutio_setting')} (key, value)
      VALUES ('format_version', '1'), ('token_secret', ${randomBytes(32).toString('base64url')})`);
}

async function createCatalogueTables(tx: Transaction): Promise<void> {
  await tx.query(sql`
    CREATE TABLE ${table(tx, 'kuutio_heading')} (
      subject text, topic text[], names jsonb NOT NULL, sort integer,
      PRIMARY KEY (subject, topic));
    CREATE TABLE ${table(tx, 'kuutio_dataset')} (
      subject text, key text, topic text[] NOT NULL, names jsonb NOT NULL, sort integer,
      PRIMARY KEY (subject, key));
    CREATE TABLE ${table(tx, 'kuutio_origin')} (run_id bigint PRIMARY KEY, origin jsonb NOT NULL)`);
  await createIndexTables(tx);
}
