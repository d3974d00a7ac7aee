// A primary and two shards, for each test file that imports this.
import { beforeAll, expect } from 'vitest';
import { importDraft } from '../../../src/import/import.js';
import { readDraft } from '../../../src/import/read.js';
import { Report } from '../../../src/import/report.js';
import { parseShardUrls } from '../../../src/sql/shards/address.js';
import { listServers } from '../../../src/sql/shards/servers.js';
import { kuutio, start } from '../../support/cli.js';
import { folderWith } from '../../support/files.js';
import { gatewayOn, newSchema } from '../../support/gateway.js';
import { eventually, newServers } from './clusters.js';
import { AREAS, valueAt, YEARS } from '../../support/grid.js';

export let primary, shards, publisher;

/** Nobody here is a superuser: the roles have the rights that docs/deployment.md gives them. */
beforeAll(async () => {
  [primary, ...shards] = await newServers(3);
  publisher = await primary.newRole();
  await primary.query(`CREATE EXTENSION postgres_fdw;
    GRANT USAGE ON FOREIGN DATA WRAPPER postgres_fdw TO ${publisher.name};
    GRANT CREATE ON DATABASE postgres TO ${publisher.name}`);
  for (const shard of shards) {
    shard.owner = await newOwner(shard, `it's a \\ secret, @ ${shard.socket.slice(-6)}`);
  }
});

/** A role that may keep facts on a shard. */
export async function newOwner(shard, password?) {
  const owner = await shard.newRole(password);
  await shard.query(`GRANT CREATE ON DATABASE postgres TO ${owner.name}`);
  return owner;
}

export const shardUrls = () => shards.map(({ owner }) => owner.url);
export const shardOptions = () => shardUrls().flatMap((url) => ['--shard-url', url]);

/** A new schema, and ways to import to it and to look at it and its shards. */
export function site() {
  const database = primary.database(newSchema(), publisher.url);
  const where = ['--database-url', publisher.url, '--schema', database.schema];
  async function shard(source, { key = 'grid', urls = shardUrls() } = {}) {
    const target = { subject: 'test', key, state: 'prod', shards: parseShardUrls(urls) } as const;
    const report = new Report();
    const folder = typeof source === 'string' ? source : folderWith(source);
    return importDraft(
      async () => database,
      await readDraft(folder, target, report),
      target,
      report,
    );
  }
  const schemas = new Set<string>();
  /** For each shard, how many rows each of its tables has. */
  async function stored() {
    for (const { name } of await listServers(database)) schemas.add(name);
    const counts = `SELECT reltuples::int AS rows FROM pg_class
                    WHERE relkind = 'r' AND relnamespace::regnamespace::text = ANY($1)`;
    const on = async (one) => (await one.query(counts, [[...schemas]])).map(({ rows }) => rows);
    return Promise.all(shards.map(on));
  }
  const tableCounts = async () => (await stored()).map((tables) => tables.length);
  const run = (...args) => kuutio([...args, ...where]);
  /** Starts the import command on the shards. */
  const startImport = (source, ...more) =>
    start([
      'import',
      source,
      '--as',
      'test/grid',
      '--state',
      'prod',
      ...more,
      ...where,
      ...shardOptions(),
    ]);
  return { database, shard, startImport, stored, tableCounts, run, api: gatewayOn(database) };
}

export const ALL = `{ cube(path: "test/grid") { slice(by: [{ dimension: "area" }, { dimension: "year" }]) {
  axes { nodes { key } } values } } }`;

export async function expectWhole(api, version = 1) {
  const { axes, values } = (await eventually(() => api.data(ALL))).cube.slice;
  const [areas, years] = axes.map(({ nodes }) => nodes.map(({ key }) => Number(key.slice(4))));
  expect(values).toHaveLength(AREAS * YEARS);
  expect(values).toEqual(
    areas.flatMap((area) => years.map((year) => valueAt(area, year, version))),
  );
}

export const diagonal = (length, shift = 0) =>
  Array.from({ length }, (_, index): [number, number] => [index * 3 + shift, index]);
