// The table of contents, which changes without a new run. The functions that write need the tables
// of `prepareStorage`. Running gateways see a change when its transaction commits.
import { randomUUID } from 'node:crypto';
import type { Heading, Placement, TableOfContents } from '../model/headings.js';
import { table, type Queryable, type Transaction } from './database.js';
import { announceChange } from './runs.js';
import { sql, type Sql } from './sql.js';
import { mayRead } from './storage.js';

type HeadingName = Pick<Heading, 'subject' | 'topic'>;
type DatasetName = Pick<Placement, 'subject' | 'key'>;

/** A row to store. A field that is left out keeps its stored value. */
type Change<Row, Name extends Partial<Row>> = Name & Partial<Row>;

/** The setting that gets a new value with each change, so that gateways need read only that. */
export const CONTENTS_EDITION = 'contents_edition';

function hasTables(db: Queryable): Promise<boolean> {
  return mayRead(db, ['kuutio_heading', 'kuutio_dataset']);
}

export async function readHeadings(db: Queryable): Promise<Heading[]> {
  if (!(await hasTables(db))) return [];
  return db.query<Heading>(
    sql`SELECT subject, topic, names, sort AS "order" FROM ${table(db, 'kuutio_heading')}`,
  );
}

export async function readPlacements(db: Queryable): Promise<Placement[]> {
  if (!(await hasTables(db))) return [];
  return db.query<Placement>(sql`
    SELECT subject, key, topic, names, sort AS "order" FROM ${table(db, 'kuutio_dataset')}`);
}

export async function readTableOfContents(db: Queryable): Promise<TableOfContents> {
  const [headings, placements] = await Promise.all([readHeadings(db), readPlacements(db)]);
  return { headings, placements };
}

/** The rows as a relation `given(change jsonb, subject, key, topic)`. */
function given(rows: readonly object[]): Sql {
  return sql`(
    SELECT change, r.* FROM jsonb_array_elements(${JSON.stringify(rows)}::jsonb) AS change,
      jsonb_to_record(change) AS r(subject text, key text, topic text[], "order" integer)
  ) AS given`;
}

const NAMES = sql`coalesce(change -> 'names', old.names, '[]')`;
const ORDER = sql`CASE WHEN change ? 'order' THEN given."order" ELSE old.sort END`;

/** Adds or changes subjects and topics. Each may be given only once. */
export async function storeHeadings(
  tx: Transaction,
  changes: readonly Change<Heading, HeadingName>[],
): Promise<void> {
  const headings = table(tx, 'kuutio_heading');
  await change(
    tx,
    sql`INSERT INTO ${headings} AS stored (subject, topic, names, sort)
        SELECT subject, topic, ${NAMES}, ${ORDER}
        FROM ${given(changes)} LEFT JOIN ${headings} old USING (subject, topic)
        ON CONFLICT (subject, topic) DO UPDATE SET names = excluded.names, sort = excluded.sort
        WHERE stored IS DISTINCT FROM excluded`,
  );
}

/** Adds or changes the placements of datasets, with or without runs. Each may be given only once. */
export async function storePlacements(
  tx: Transaction,
  changes: readonly Change<Placement, DatasetName>[],
): Promise<void> {
  const datasets = table(tx, 'kuutio_dataset');
  await change(
    tx,
    sql`INSERT INTO ${datasets} AS stored (subject, key, topic, names, sort)
        SELECT subject, key, coalesce(given.topic, old.topic, '{}'), ${NAMES}, ${ORDER}
        FROM ${given(changes)} LEFT JOIN ${datasets} old USING (subject, key)
        ON CONFLICT (subject, key) DO UPDATE
        SET topic = excluded.topic, names = excluded.names, sort = excluded.sort
        WHERE stored IS DISTINCT FROM excluded`,
  );
}

/** Forgets the names and order of these very headings. Those under them stay. */
export function removeHeadings(tx: Transaction, names: readonly HeadingName[]): Promise<void> {
  return change(
    tx,
    sql`DELETE FROM ${table(tx, 'kuutio_heading')} old USING ${given(names)}
        WHERE (old.subject, old.topic) = (given.subject, given.topic)`,
  );
}

export function removePlacements(tx: Transaction, names: readonly DatasetName[]): Promise<void> {
  return change(
    tx,
    sql`DELETE FROM ${table(tx, 'kuutio_dataset')} old USING ${given(names)}
        WHERE (old.subject, old.key) = (given.subject, given.key)`,
  );
}

/** Runs a statement, and tells the gateways if it changed a row. */
async function change(tx: Transaction, statement: Sql): Promise<void> {
  if ((await tx.query(sql`${statement} RETURNING 1`)).length === 0) return;
  await tx.query(sql`
    INSERT INTO ${table(tx, 'kuutio_setting')} (key, value) VALUES (${CONTENTS_EDITION}, ${randomUUID()})
    ON CONFLICT (key) DO UPDATE SET value = excluded.value`);
  await announceChange(tx);
}
