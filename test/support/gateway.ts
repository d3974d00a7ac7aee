import { randomBytes } from 'node:crypto';
import { print } from 'graphql';
import pg from 'pg';
import { afterAll, expect, inject, vi } from 'vitest';
import { importDraft } from '../../src/import/import.js';
import { readDraft } from '../../src/import/read.js';
import { Report } from '../../src/import/report.js';
import { createGateway, Database, hydraProvider } from '../../src/index.js';
import { folderWith } from './files.js';

const toClose = [];
afterAll(async () => {
  for (const close of toClose.toReversed()) await close();
});

export const newSchema = () => `test_${randomBytes(6).toString('hex')}`;

export function newDatabase(schema = newSchema()) {
  const database = new Database(
    { connectionString: inject('databaseUrl'), idleTimeoutMillis: 500 },
    schema,
  );
  toClose.push(() => database.close());
  return database;
}

/** Imports a path, or files given as name to content, and gives the run's id. */
export async function load(database, name, source, { state = 'prod', ...options }: any = {}) {
  const [subject, key] = name.split('/');
  const report = new Report();
  const path = typeof source === 'string' ? source : folderWith(source);
  const draft = await readDraft(
    path,
    { subject, key, state, ...options },
    report,
    async () => database,
  );
  const outcome =
    draft && (await importDraft(async () => database, draft, { subject, key, state }, report));
  if (!outcome?.runId) throw new Error((outcome?.report ?? report).lines().join('\n'));
  return outcome.runId;
}

export const basic = (password) => ({
  authorization: `Basic ${Buffer.from(`any:${password}`).toString('base64')}`,
});
export const bearer = (token) => ({ authorization: `Bearer ${token}` });

/** A client of GraphQL over HTTP. `send` takes a path and what `fetch` takes. */
export function clientOf(send) {
  async function ask(query, { variables, headers, path = '/graphql', address }: any = {}) {
    const body = JSON.stringify({
      query: typeof query === 'string' ? query : print(query),
      variables,
    });
    const init = {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body,
    };
    return (await send(path, init, address)).json();
  }
  return {
    fetch: send,
    ask,
    /** The data of an answer that must have no errors. */
    async data(query, options?) {
      const { data, errors } = await ask(query, options);
      expect(errors).toBeUndefined();
      return data;
    },
    /** The code and message of an answer's one error. */
    async error(query, options?) {
      const { errors } = await ask(query, options);
      expect(errors).toHaveLength(1);
      return { code: errors[0].extensions?.code, message: errors[0].message };
    },
  };
}

/** A gateway in this process, over a database's runs and any further `providers`. */
export function gatewayOn(database, { providers = [], ...options }: any = {}) {
  const logged = [];
  const record = (fields, message) => logged.push({ message, ...fields });
  const log = { warn: record, error: record };
  const gateway = createGateway({
    providers: [hydraProvider(database, log, options), ...providers],
    log,
    // Tests change a star's tables and ask again at once.
    liveCache: 0,
    ...options,
  });
  let closing;
  const close = () => (closing ??= gateway.close());
  toClose.push(close);
  const send = (path, init?, address?) =>
    gateway.fetch(new Request(`http://kuutio.test${path}`, init), address);
  return { ...clientOf(send), gateway, database, logged, close };
}

/** A gateway over a new schema that holds the given datasets, as path to source. */
export async function serving(datasets, options?) {
  const database = newDatabase();
  for (const [name, source] of Object.entries(datasets)) await load(database, name, source);
  return gatewayOn(database, options);
}

/** What `work` gives, and the statements matching a pattern that went to PostgreSQL meanwhile. */
export async function statementsDuring(work, pattern = /x\d{17}_fact/) {
  const spy = vi.spyOn(pg.Client.prototype, 'query');
  try {
    const result = await work();
    const sent = spy.mock.calls.map(([query]: any) => query.text ?? query);
    // The watch on the catalogue has a sum too, and runs whenever it is due.
    const ofWork = sent.filter((text) => !text.includes('sum(hashtextextended('));
    return { result, statements: ofWork.filter((text) => pattern.test(text)) };
  } finally {
    spy.mockRestore();
  }
}
