import { readFileSync } from 'node:fs';
import { trusted } from '../../src/sql/sql.js';
import { newDatabase } from './gateway.js';

const SITE = readFileSync(new URL('tiku-site.sql', import.meta.url), 'utf8');

/** A schema with four datasets as tiku's loader leaves them. `more` is SQL to run after that. */
export async function tikuSite(more = '') {
  const database = newDatabase();
  const start = `CREATE SCHEMA ${database.schema}; SET LOCAL search_path = ${database.schema};`;
  await database.query(trusted(`${start}\n${SITE}\n${more}`));
  return database;
}
