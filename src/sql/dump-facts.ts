import { copyOut } from './copy.js';
import { table, type Transaction } from './database.js';
import type { FactTable } from './read-run.js';
import { explainShardFault, missingShard } from './shards/faults.js';
import { lacksShard } from './shards/layout.js';
import { identifier, join, sql } from './sql.js';

/** A whole fact table as the text of a hydra file. */
export async function* dumpFacts(tx: Transaction, facts: FactTable): AsyncGenerator<unknown> {
  // In a database a comma is a decimal mark, but in a file 1,234 could be read in two ways.
  const value = sql`CASE WHEN val::text ~ '^[-+−]?[0-9]+,[0-9]{3}$'
    THEN replace(val::text, ',', '.') ELSE val::text END AS val`;
  const keys = facts.keyColumns.map(({ name }) => identifier(name));
  const columns = [...keys, value, ...(facts.hasStatus ? [sql`status`] : [])];
  if (facts.hasNotes) columns.push(sql`cell_note`);
  try {
    yield* copyOut(tx, sql`SELECT ${join(columns)} FROM ${table(tx, facts.name)}`);
  } catch (error) {
    throw facts.shardColumn ? explainShardFault(facts.key, error) : error;
  }
  if (!facts.shardColumn) return;
  const lacking = await tx.query(sql`SELECT WHERE ${lacksShard(tx, facts.name)}`);
  if (lacking.length > 0) throw missingShard(facts.key);
}
