import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { from as copyFrom, to as copyTo } from 'pg-copy-streams';
import type { Transaction } from './database.js';
import { compile, sql, type Sql } from './sql.js';

const SPECIAL = /[\\\t\n\r]/;
const ESCAPES: Readonly<Record<string, string>> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' };

/** One field in COPY's text format. */
export function copyField(text: string | null): string {
  if (text === null) return '\\N';
  return SPECIAL.test(text) ? text.replace(/[\\\t\n\r]/g, (char) => ESCAPES[char] ?? '\\\\') : text;
}

export function* copyLines(rows: Iterable<readonly (string | null)[]>): Generator<string> {
  let chunk = '';
  for (const row of rows) {
    chunk += `${row.map(copyField).join('\t')}\n`;
    if (chunk.length < 65_536) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

/** Fills a table that this transaction created. Each chunk holds whole lines in COPY's text format. */
export function copyInto(
  tx: Transaction,
  table: Sql,
  chunks: Iterable<string> | AsyncIterable<string>,
): Promise<void> {
  // Frozen rows need no later pass to mark them visible.
  const { text } = compile(sql`COPY ${table} FROM STDIN (FREEZE)`);
  return pipeline(chunks, tx.client.query(copyFrom(text)));
}

/** The rows of a statement without parameters, as CSV with semicolons and a header. */
export function copyOut(tx: Transaction, select: Sql): Readable {
  const { text } = compile(sql`COPY (${select}) TO STDOUT (FORMAT csv, DELIMITER ';', HEADER)`);
  return tx.client.query(copyTo(text));
}
