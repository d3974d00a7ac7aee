import { parseModel, starProvider } from 'kuutio';
import pg from 'pg';

/** Requests that began with a model may go on using its connections for this long after it changes. */
const GRACE_MS = 60_000;

/**
 * Serves the Bi-Joe and Cubes models in the table `models (name, definition)`. A row that is added,
 * changed or deleted takes effect on the next request.
 *
 * @param {pg.ClientConfig} connection The database of that table, and of the models that name none.
 * @param {import('kuutio').Log} log
 * @returns {import('kuutio').Provider}
 */
export function tableProvider(connection, log) {
  const pool = new pg.Pool(connection).on('error', (error) => log.warn({ error }, 'Disconnected'));
  /** The provider of each row, by its name and the hash of its definition. */
  let current = new Map();
  const retired = new Set();

  function providerOf({ name, definition }) {
    const { model, problems } = parseModel(definition, name);
    for (const problem of problems) log.warn({ model: name }, problem);
    return starProvider([{ ...model, key: name }], log, { connection });
  }

  function retire(provider) {
    retired.add(provider);
    setTimeout(() => retired.delete(provider) && provider.close(), GRACE_MS).unref();
  }

  return {
    async list() {
      const { rows } = await pool.query(`
        SELECT name, definition::text, name || md5(definition::text) AS version
        FROM models ORDER BY name`);
      const earlier = current;
      current = new Map(
        rows.map((row) => [row.version, earlier.get(row.version) ?? providerOf(row)]),
      );
      for (const [version, provider] of earlier) if (!current.has(version)) retire(provider);
      return (await Promise.all([...current.values()].map((one) => one.list()))).flat();
    },
    async close() {
      const open = [...current.values(), ...retired];
      retired.clear();
      await Promise.all([pool.end(), ...open.map((one) => one.close())]);
    },
  };
}
