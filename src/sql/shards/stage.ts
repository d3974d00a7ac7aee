import { PassThrough, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { to as copyTo } from 'pg-copy-streams';
import type { TreeRow } from '../../model/check-tree.js';
import { MEASURE } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { groupBy } from '../../model/maps.js';
import { copyField, copyInto } from '../copy.js';
import { table, type Transaction } from '../database.js';
import { compile, identifier, sql, trusted } from '../sql.js';
import {
  factColumns,
  indexFacts,
  stagingName,
  type FactLayout,
  type StagedTable,
} from '../write-run.js';
import { cellName } from './layout.js';
import type { OpenShard } from './open.js';
import { onShard, optionsOf } from './servers.js';

/**
 * Like `stageFacts`, but the primary gets only a partitioned table, and the rows go straight to the
 * shards. That is several times quicker than inserting through postgres_fdw.
 */
export async function stageShardedFacts(
  tx: Transaction,
  shards: readonly OpenShard[],
  tree: readonly TreeRow[],
  cube: FactLayout,
  chunks: AsyncIterable<string>,
): Promise<StagedTable> {
  const name = stagingName();
  const { dimension, keys } = widestDimension(tree, cube);
  await tx.query(sql`
    CREATE TABLE ${table(tx, name)} (${factColumns(cube)})
    PARTITION BY HASH (${identifier(`${dimension}_key`)})`);
  for (const [index, shard] of shards.entries()) {
    await tx.query(sql`
      CREATE FOREIGN TABLE ${table(tx, `${name}_${index}`)} PARTITION OF ${table(tx, name)}
      FOR VALUES WITH (${trusted(`MODULUS ${shards.length}, REMAINDER ${index}`)})
      SERVER ${identifier(shard.schema)}
      ${optionsOf({ schema_name: shard.schema, table_name: name })}`);
    await onShard(
      shard.address,
      shard.query(sql`CREATE TABLE ${table(shard, name)} (${factColumns(cube)})`),
    );
  }
  const places = await shardsOfKeys(tx, name, shards.length, keys);
  const field = cube.dimensions.indexOf(dimension);
  await distribute(shards, name, chunks, (line) =>
    required(places.get(line.split('\t', field + 1)[field])),
  );
  return { logical: cube.key, name };
}

/** Replaces a table staged on the primary with a sharded one. */
export async function moveToShards(
  tx: Transaction,
  shards: readonly OpenShard[],
  tree: readonly TreeRow[],
  cube: FactLayout,
  { name }: StagedTable,
): Promise<StagedTable> {
  const sharded = await stageShardedFacts(tx, shards, tree, cube, linesOf(tx, name));
  await tx.query(sql`DROP TABLE ${table(tx, name)}`);
  return sharded;
}

/** A table in chunks of whole COPY lines. The connection stays free until the first is asked for. */
async function* linesOf(tx: Transaction, name: string): AsyncGenerator<string> {
  const { text } = compile(sql`COPY ${table(tx, name)} TO STDOUT`);
  let rest = '';
  for await (const chunk of tx.client.query(copyTo(text)).setEncoding('utf8')) {
    const read = rest + String(chunk);
    const end = read.lastIndexOf('\n') + 1;
    rest = read.slice(end);
    yield read.slice(0, end);
  }
}

/** Two rows of one cell go to the same shard, so its primary key finds them. */
export async function indexShardedFacts(
  shards: readonly OpenShard[],
  cube: FactLayout,
  staged: StagedTable,
): Promise<void> {
  const cell = cellName(cube.dimensions.map((dimension) => `${dimension}_key`));
  const index = async (shard: OpenShard): Promise<void> => {
    await shard.query(sql`CREATE INDEX ON ${table(shard, staged.name)} (${cell})`);
    await indexFacts(shard, cube, staged);
  };
  await Promise.all(shards.map((shard) => onShard(shard.address, index(shard))));
}

/**
 * The dimension to shard by: the largest, which spreads rows most evenly. Not `measure`, as a cube
 * may use few of the dataset's measures.
 */
function widestDimension(
  tree: readonly TreeRow[],
  { dimensions }: FactLayout,
): { dimension: string; keys: string[] } {
  const rows = groupBy(tree, (row) => row.dimension);
  const keysOf = (dimension: string): string[] =>
    required(rows.get(dimension)).map(({ key }) => key);
  const [dimension = MEASURE] = dimensions
    .filter((one) => one !== MEASURE)
    .sort((a, b) => keysOf(b).length - keysOf(a).length);
  return { dimension, keys: keysOf(dimension) };
}

/** The shard in which PostgreSQL will look for each key, by the key as COPY writes it. */
async function shardsOfKeys(
  tx: Transaction,
  name: string,
  count: number,
  keys: readonly string[],
): Promise<Map<string | undefined, number>> {
  const rows = await tx.query<{ key: string; place: number }>(sql`
    SELECT key, place FROM unnest(${keys}::text[]) key, generate_series(0, ${count}::int - 1) place
    WHERE satisfies_hash_partition(
      format('%I.%I', ${tx.schema}::text, ${name}::text)::regclass, ${count}, place, key)`);
  return new Map(rows.map(({ key, place }) => [copyField(key), place]));
}

/** Copies each line to its shard, at the pace of the slowest. */
async function distribute(
  shards: readonly OpenShard[],
  name: string,
  chunks: AsyncIterable<string>,
  placeOf: (line: string) => number,
): Promise<void> {
  const feeds = shards.map((shard) => ({ shard, pipe: new PassThrough() }));
  async function send(chunk: string): Promise<void> {
    const shares = groupBy(chunk.split('\n').slice(0, -1), placeOf);
    const sent = [...shares].map(
      ([place, lines]) =>
        new Promise((done) => required(feeds[place]).pipe.write(`${lines.join('\n')}\n`, done)),
    );
    await Promise.all(sent);
  }
  const distributor = new Writable({
    decodeStrings: false,
    write: (chunk: string, _, done) => void send(chunk).then(() => done(), done),
  });
  try {
    await Promise.all([
      pipeline(chunks, distributor).then(() => feeds.forEach(({ pipe }) => pipe.end())),
      ...feeds.map(({ shard, pipe }) =>
        onShard(shard.address, copyInto(shard, table(shard, name), pipe)),
      ),
    ]);
  } finally {
    for (const stream of [distributor, ...feeds.map(({ pipe }) => pipe)]) stream.destroy();
  }
}
