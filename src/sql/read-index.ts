import { INDEX_VERSION } from '../model/catalogue-index.js';
import type { IndexCard, IndexedConcept, IndexStore } from '../model/catalogue-index.js';
import type { SectionAddress, SectionItems } from '../model/catalogue-index.js';
import { KuutioError } from '../model/errors.js';
import { asJoined } from '../model/words.js';
import { table, type Queryable } from './database.js';
import { sql } from './sql.js';
import { mayRead } from './storage.js';
import { conceptDigest, INDEX_TABLES } from './write-index.js';

export interface StoredCard {
  readonly id: number;
  readonly runId: string;
  readonly card: IndexCard;
}

/** The cards of those of the runs that have an index which this role may read. */
export async function readCards(db: Queryable, runIds: readonly string[]): Promise<StoredCard[]> {
  if (!(await mayRead(db, INDEX_TABLES))) return [];
  return db.query<StoredCard>(sql`
    SELECT id, run_id::text AS "runId", card FROM ${table(db, 'kuutio_index')}
    WHERE version = ${INDEX_VERSION} AND run_id = ANY(${runIds}::bigint[])`);
}

/** The indexes of all the runs that a schema has, served or not. */
export function storedIndex(db: Queryable): IndexStore {
  const sections = table(db, 'kuutio_index_section');
  return {
    isRemote: true,
    async find(queries, signal) {
      // A word has only letters and digits, so quotes make it a lexeme as it is.
      const texts = queries.map(({ word, isPrefix }) => `'${word}'${isPrefix ? ':*' : ''}`);
      // In a subquery the planner does not see the word. For a common one it would pass the GIN
      // index over, and unpack every section's words.
      const rows = await db.query<{ found: SectionPairs | null }>(
        sql`SELECT (SELECT json_agg(ARRAY[id, section]) FROM ${sections} WHERE words @@ query) AS found
            FROM unnest(${texts}::tsquery[]) WITH ORDINALITY given(query, n) ORDER BY n`,
        signal,
      );
      return rows.map(({ found }) => (found ?? []).map(([id, section]) => ({ id, section })));
    },
    async wordsLike({ beginnings, minLength, maxLength }, signal) {
      const [row] = await db.query<{ words: string | null }>(
        sql`SELECT string_agg(word, ' ') AS words FROM ${table(db, 'kuutio_index_word')}
            WHERE word LIKE ANY(${beginnings.map((one) => `${one}%`)}::text[])
              AND length(word) BETWEEN ${minLength} AND ${maxLength}::float8`,
        signal,
      );
      return row?.words?.split(' ') ?? [];
    },
    async items(wanted: readonly SectionAddress[], queries, signal) {
      const patterns = queries.map((query) => `%${asJoined(query)}%`);
      const rows = await db.query<
        Pick<SectionItems, 'items'> & { place: Omit<SectionItems, 'items'> }
      >(
        sql`SELECT place, array_to_json(ARRAY(
              SELECT item FROM unnest(items, item_words) WITH ORDINALITY own(item, joined, at)
              WHERE joined LIKE ANY(${patterns}::text[]) ORDER BY at)) AS items
            FROM unnest(${wanted.map(({ id }) => id)}::int[], ${wanted.map(({ section }) => section)}::int[])
              WITH ORDINALITY given(id, section, n)
            JOIN ${sections} USING (id, section) ORDER BY n`,
        signal,
      );
      if (rows.length === wanted.length)
        return rows.map(({ place, items }) => ({ ...place, items }));
      throw new KuutioError('UNAVAILABLE', 'A run was dropped during the search. Ask again.');
    },
    concept: (ref, signal) =>
      db.query<{ id: number; concept: IndexedConcept }>(
        sql`SELECT id, concept FROM ${table(db, 'kuutio_index_concept')} WHERE digest = ${conceptDigest(ref)}`,
        signal,
      ),
  };
}

type SectionPairs = [id: number, section: number][];
