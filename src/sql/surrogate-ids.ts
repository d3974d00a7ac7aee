import { sha256 } from '../model/password.js';
import { table, type Transaction } from './database.js';
import { sql } from './sql.js';

export interface SurrogateId {
  readonly sid: number;
  readonly ref: string;
}

/** Above the ids that tiku has handed out, so that those can be brought in at any time. */
const LOWEST = 100_000_000;
const RANGE = 900_000_000;

function drawId(ref: string, attempt: number): number {
  return LOWEST + (sha256(`${attempt} ${ref}`).readUIntBE(0, 6) % RANGE);
}

/** Gives a ref an id from its hash, or another if that is taken, and adds it to `taken`. */
export function freeId(ref: string, taken: Set<number>): number {
  for (let attempt = 0; ; attempt++) {
    const sid = drawId(ref, attempt);
    if (!taken.has(sid) && taken.add(sid)) return sid;
  }
}

/** The stored ids that share an id or a ref with one of those wanted, but not both. */
export function findClashes(
  tx: Transaction,
  wanted: readonly SurrogateId[],
): Promise<(SurrogateId & { readonly wanted: number })[]> {
  const ids = table(tx, 'meta_ref_id_map');
  return tx.query(sql`
    WITH wanted AS (
      SELECT sid, ref, n::int - 1 AS wanted
      FROM unnest(${wanted.map((id) => id.sid)}::int[], ${wanted.map((id) => id.ref)}::text[])
        WITH ORDINALITY w(sid, ref, n)
      WHERE NOT EXISTS (SELECT FROM ${ids} s WHERE s.map_id = w.sid AND s.ref = w.ref))
    SELECT s.map_id::int AS sid, s.ref, wanted FROM wanted w JOIN ${ids} s ON s.map_id = w.sid
    UNION ALL
    SELECT s.map_id::int, s.ref, wanted FROM wanted w JOIN ${ids} s ON s.ref = w.ref
    ORDER BY wanted`);
}

/**
 * Stores the wanted ids, and gives one to each other ref that lacks it. A new id is drawn from the
 * ref, so a node has the same one in any database, and ids say nothing of the nodes between them.
 */
export async function storeIds(
  tx: Transaction,
  wanted: readonly SurrogateId[],
  refs: readonly string[],
): Promise<void> {
  if (wanted.length > 0) await insertFree(tx, wanted);
  let lacking = [...new Set(refs)];
  for (let attempt = 0; lacking.length > 0; attempt++) {
    const added = await insertFree(
      tx,
      lacking.map((ref) => ({ ref, sid: drawId(ref, attempt) })),
    );
    if (added === lacking.length) return;
    const rows = await tx.query<{ ref: string }>(sql`
      SELECT ref FROM unnest(${lacking}::text[]) w(ref)
      WHERE NOT EXISTS (SELECT FROM ${table(tx, 'meta_ref_id_map')} s WHERE s.ref = w.ref)`);
    lacking = rows.map(({ ref }) => ref);
  }
}

/** Gives how many of them were free. */
async function insertFree(tx: Transaction, ids: readonly SurrogateId[]): Promise<number> {
  const stored = table(tx, 'meta_ref_id_map');
  const [added] = await tx.query<{ count: number }>(sql`
    WITH added AS (INSERT INTO ${stored} (map_id, ref)
    SELECT DISTINCT ON (sid) sid, ref
    FROM unnest(${ids.map((id) => id.sid)}::int[], ${ids.map((id) => id.ref)}::text[]) w(sid, ref)
    WHERE NOT EXISTS (SELECT FROM ${stored} s WHERE s.map_id = w.sid)
      AND NOT EXISTS (SELECT FROM ${stored} s WHERE s.ref = w.ref)
    RETURNING 1)
    SELECT count(*)::int FROM added`);
  return added?.count ?? 0;
}
