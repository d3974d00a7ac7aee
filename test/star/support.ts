import path from 'node:path';
import { inject } from 'vitest';
import { readModels, starProvider } from '../../src/index.js';
import { identifier, sql } from '../../src/sql/sql.js';
import { runScript } from '../../src/sql/star/script.js';
import { folderWith } from '../support/files.js';
import { gatewayOn, newDatabase } from '../support/gateway.js';

/** A new schema, with the tables that a script makes. */
export async function tablesOf(script) {
  const database = newDatabase();
  await database.query(sql`CREATE SCHEMA ${identifier(database.schema)}`);
  await runScript(database, script);
  return database;
}

/** Writes files, of which objects become JSON, and gives the path of the first. */
export function written(files) {
  const texts = Object.entries(files).map(([name, content]) => [
    name,
    typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
  ]);
  return path.join(folderWith(Object.fromEntries(texts)), texts[0][0] as string);
}

/** A gateway over the models at some paths, or in some files, whose tables are a database's. */
export async function servingModels(database, sources, options?, limits?) {
  const read = await Promise.all(
    [sources].flat().map((one) => readModels(typeof one === 'string' ? one : written(one))),
  );
  const logged = [];
  const record = (fields, message) => logged.push({ message, ...fields });
  const models = read.flatMap((one) => one.models);
  const provider = starProvider(
    models,
    { warn: record, error: record },
    {
      connection: { connectionString: inject('databaseUrl'), idleTimeoutMillis: 500, max: 3 },
      searchPath: [database.schema],
      ...options,
    },
  );
  const gateway = gatewayOn(database, { providers: [provider], ...limits });
  const problems = read.flatMap((one) => one.problems);
  return { ...gateway, models, problems, left: logged, cube: (name) => cubeOf(gateway, name) };
}

function cubeOf(gateway, name) {
  const within = (fields) => `{ cube(path: "models/${name}") { ${fields} } }`;
  const data = async (fields, options?) => (await gateway.data(within(fields), options)).cube;
  return {
    data,
    ask: (fields) => gateway.ask(within(fields)),
    error: (fields) => gateway.error(within(fields)),
    /** The value of one cell, given as dimension to node keys. */
    async value(at) {
      return (await data(`cell(at: ${selections(at)}) { value }`)).cell.value;
    },
    /** The values along one selection, by node key. */
    async along(by, at = {}) {
      const { slice } = await data(
        `slice(by: [{ ${by} }], where: ${selections(at)}) { axes { nodes { key } } values }`,
      );
      return Object.fromEntries(slice.axes[0].nodes.map(({ key }, i) => [key, slice.values[i]]));
    },
  };
}

export function selections(at) {
  const each = Object.entries(at).map(
    ([dimension, keys]) => `{ dimension: "${dimension}", keys: ${JSON.stringify([keys].flat())} }`,
  );
  return `[${each.join(', ')}]`;
}
