// Stores the catalogue's index. It takes no extension: words are a `tsvector` under a GIN index.
import { INDEX_VERSION, type DatasetIndex } from '../model/catalogue-index.js';
import { sha256 } from '../model/password.js';
import { isSpelledWord } from '../model/spelling.js';
import { readColumns } from './columns.js';
import { table, type Transaction } from './database.js';
import { sql } from './sql.js';

export const INDEX_TABLES = [
  'kuutio_index',
  'kuutio_index_section',
  'kuutio_index_concept',
  'kuutio_index_word',
];

/** Every search reads all of GIN's list of pending entries, so that is kept short. */
export async function createIndexTables(tx: Transaction): Promise<void> {
  const index = table(tx, 'kuutio_index');
  await tx.query(sql`
    CREATE TABLE ${index} (
      id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      run_id bigint NOT NULL, version integer NOT NULL, card json NOT NULL,
      UNIQUE (run_id, version));
    CREATE TABLE ${table(tx, 'kuutio_index_section')} (
      id integer REFERENCES ${index} ON DELETE CASCADE,
      section integer, words tsvector NOT NULL, place json NOT NULL,
      items json[] NOT NULL, item_words text[] NOT NULL,
      PRIMARY KEY (id, section));
    CREATE INDEX ON ${table(tx, 'kuutio_index_section')} USING gin (words)
      WITH (gin_pending_list_limit = 512);
    CREATE TABLE ${table(tx, 'kuutio_index_concept')} (
      id integer REFERENCES ${index} ON DELETE CASCADE,
      digest text COLLATE "C", concept json NOT NULL,
      PRIMARY KEY (id, digest));
    CREATE INDEX ON ${table(tx, 'kuutio_index_concept')} (digest);
    CREATE TABLE ${table(tx, 'kuutio_index_word')} (word text COLLATE "C" PRIMARY KEY)`);
}

/** An IRI may be too long for a B-tree. */
export function conceptDigest(ref: string): string {
  return sha256(Buffer.from(ref).toString('hex')).toString('base64url', 0, 18);
}

/** Does nothing if the run has an index already, or is gone. The catalogue must be locked. */
export async function writeIndex(
  tx: Transaction,
  runId: string,
  { card, contents, concepts }: DatasetIndex,
): Promise<void> {
  const [added] = await tx.query<{ id: number }>(sql`
    INSERT INTO ${table(tx, 'kuutio_index')} (run_id, version, card)
    SELECT ${runId}::bigint, ${INDEX_VERSION}, ${JSON.stringify(card)}
    WHERE EXISTS (SELECT FROM ${table(tx, 'meta_hydra')} WHERE run_id = ${runId})
    ON CONFLICT DO NOTHING RETURNING id`);
  if (!added) return;

  for (const [first, batch] of inBatches(contents, 100)) {
    const rows = batch.map(({ words, items, itemWords, ...place }) => ({
      words: words.join(' '),
      place,
      items,
      itemWords,
    }));
    await tx.query(sql`
      INSERT INTO ${table(tx, 'kuutio_index_section')} (id, section, words, place, items, item_words)
      SELECT ${added.id}, ${first}::integer + n - 1, array_to_tsvector(string_to_array(words, ' ')),
        place, items, "itemWords"
      FROM ROWS FROM (json_to_recordset(${JSON.stringify(rows)})
          AS (words text, place json, items json[], "itemWords" text[]))
        WITH ORDINALITY given(words, place, items, "itemWords", n)`);
  }
  for (const [, batch] of inBatches(concepts, 10_000)) {
    const rows = batch.map((concept) => ({ digest: conceptDigest(concept.key), concept }));
    await tx.query(sql`
      INSERT INTO ${table(tx, 'kuutio_index_concept')} (id, digest, concept)
      SELECT ${added.id}, * FROM json_to_recordset(${JSON.stringify(rows)}) AS (digest text, concept json)`);
  }
  const words = new Set(contents.flatMap((one) => one.words.filter(isSpelledWord)));
  await tx.query(sql`
    INSERT INTO ${table(tx, 'kuutio_index_word')}
    SELECT unnest(string_to_array(${[...words].join(' ')}, ' ')) ON CONFLICT DO NOTHING`);
}

function* inBatches<T>(items: readonly T[], size: number): Generator<[first: number, batch: T[]]> {
  for (let at = 0; at < items.length; at += size) yield [at, items.slice(at, at + size)];
}

async function hasIndex(tx: Transaction): Promise<boolean> {
  return (await readColumns(tx, ['kuutio_index'])).size > 0;
}

export async function dropIndex(tx: Transaction, runId: string): Promise<void> {
  if (await hasIndex(tx))
    await tx.query(sql`DELETE FROM ${table(tx, 'kuutio_index')} WHERE run_id = ${runId}`);
}

/**
 * Forgets the words that no run has any more, and the runs that tiku's own tools have dropped. It
 * reads the whole index, so it is done once after many runs. The catalogue must be locked.
 */
export async function sweepIndex(tx: Transaction): Promise<void> {
  if (!(await hasIndex(tx))) return;
  await tx.query(sql`
    DELETE FROM ${table(tx, 'kuutio_index')} i
    WHERE NOT EXISTS (SELECT FROM ${table(tx, 'meta_hydra')} h WHERE h.run_id = i.run_id);
    DELETE FROM ${table(tx, 'kuutio_index_word')} WHERE word IN (
      SELECT word FROM ${table(tx, 'kuutio_index_word')}
      EXCEPT SELECT unnest(tsvector_to_array(words)) COLLATE "C" FROM ${table(tx, 'kuutio_index_section')})`);
}
