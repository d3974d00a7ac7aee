import { randomBytes } from 'node:crypto';
import type { TreeRow } from '../model/check-tree.js';
import type { Document, Triple } from '../model/dataset.js';
import { required } from '../model/errors.js';
import type { State } from '../model/state.js';
import { addState } from './change-runs.js';
import { copyInto, copyLines } from './copy.js';
import { table, type Transaction } from './database.js';
import { RUN_TABLES } from './read-run.js';
import { announceChange, runIdAt } from './runs.js';
import type { ShardAddress } from './shards/address.js';
import { identifier, join, sql, type Sql } from './sql.js';

/** A table of a run that has no id yet, under a name of its own. */
export interface StagedTable {
  readonly logical: string;
  readonly name: string;
}

/** PostgreSQL cuts longer names short. */
export const MAX_NAME_BYTES = 63;

/** `readRun` tells Kuutio's runs from tiku's by this name's start, which a tree's key keeps. */
export function stagingName(): string {
  return `kuutio_${randomBytes(12).toString('hex')}`;
}

async function stage(
  tx: Transaction,
  logical: string,
  columns: Sql,
  chunks: Iterable<string> | AsyncIterable<string>,
): Promise<StagedTable> {
  const name = stagingName();
  await tx.query(sql`CREATE TABLE ${table(tx, name)} (${columns})`);
  await copyInto(tx, table(tx, name), chunks);
  return { logical, name };
}

export async function stageMetadata(
  tx: Transaction,
  tree: readonly TreeRow[],
  triples: readonly Triple[],
  documents: readonly Document[],
): Promise<StagedTable[]> {
  const staged = [
    await stage(
      tx,
      RUN_TABLES.tree,
      sql`key text PRIMARY KEY, parent_key text, dim text NOT NULL, stage text NOT NULL, ref text NOT NULL`,
      copyLines(tree.map((row) => [row.key, row.parentKey, row.dimension, row.level, row.ref])),
    ),
    await stage(
      tx,
      RUN_TABLES.meta,
      sql`ref text NOT NULL, tag text NOT NULL, lang text, data text NOT NULL`,
      copyLines(triples.map(({ ref, predicate, lang, value }) => [ref, predicate, lang, value])),
    ),
  ];
  for (const [kind, logical, columns] of [
    ['summary', RUN_TABLES.summaries, sql`summary_id text PRIMARY KEY, summary_xml text NOT NULL`],
    ['shapes', RUN_TABLES.shapes, sql`key text PRIMARY KEY, json text NOT NULL`],
  ] as const) {
    const rows = documents.filter((one) => one.kind === kind).map(({ key, text }) => [key, text]);
    if (rows.length > 0) staged.push(await stage(tx, logical, columns, copyLines(rows)));
  }
  return staged;
}

export interface FactLayout {
  readonly key: string;
  readonly dimensions: readonly string[];
  readonly hasStatus: boolean;
  /** Whether any fact has a `note`. */
  readonly hasNotes?: boolean;
}

function keyColumns({ dimensions }: FactLayout): Sql[] {
  return dimensions.map((dimension) => identifier(`${dimension}_key`));
}

/** `chunks` holds COPY lines of the keys, the value and, if the cube has them, the status and note. */
export function stageFacts(
  tx: Transaction,
  cube: FactLayout,
  chunks: AsyncIterable<string>,
): Promise<StagedTable> {
  return stage(tx, cube.key, factColumns(cube), chunks);
}

export function factColumns(cube: FactLayout): Sql {
  // Keys are only ever compared for equality, and bytewise is the quickest way to index them.
  const keys = keyColumns(cube).map((column) => sql`${column} text COLLATE "C" NOT NULL`);
  const status = cube.hasStatus ? [sql`status text`] : [];
  const note = cube.hasNotes ? [sql`cell_note text`] : [];
  return join([...keys, sql`val text`, ...status, ...note]);
}

/** Fails with a unique violation where a cell has two rows. */
export async function indexFacts(
  tx: Transaction,
  cube: FactLayout,
  { name }: StagedTable,
): Promise<void> {
  await tx.query(sql`ALTER TABLE ${table(tx, name)} ADD PRIMARY KEY (${join(keyColumns(cube))})`);
  await tx.query(sql`ANALYZE ${table(tx, name)}`);
}

export interface RunTarget {
  readonly subject: string;
  readonly key: string;
  /** Without one the run is stored, and nothing serves it until it is published. */
  readonly state: State | null;
  /** The servers to spread the facts over. Without any, they are stored with the rest. */
  readonly shards?: readonly ShardAddress[];
  /** More to write in the run's transaction, once it has its id. */
  readonly alongside?: (tx: Transaction, runId: string) => Promise<void>;
}

/**
 * Makes staged tables a run, and gives its id. The catalogue must be locked, which it need only be
 * from here on: imports load side by side, and the one that ends last is the newest.
 */
export async function registerRun(
  tx: Transaction,
  { subject, key, state, alongside }: RunTarget,
  tables: readonly StagedTable[],
): Promise<string> {
  const runs = table(tx, 'meta_hydra');
  const [run] = await tx.query<{ id: string }>(sql`
    INSERT INTO ${runs} (run_id, subject, hydra, added_meta_hydra)
    SELECT greatest(${runIdAt(new Date())}::bigint, max(run_id) + 1), ${subject}, ${key}, clock_timestamp()
    FROM ${runs} RETURNING run_id::text AS id`);
  const runId = required(run).id;
  const named = tables.map(({ logical, name }, index) => {
    const usual = `x${runId}_${logical}`;
    const physical = Buffer.byteLength(usual) > MAX_NAME_BYTES ? `x${runId}_${index}` : usual;
    return {
      rename: sql`ALTER TABLE ${table(tx, name)} RENAME TO ${identifier(physical)}`,
      row: sql`(${runId}, ${logical}, ${physical})`,
    };
  });
  await tx.query(
    join(
      named.map(({ rename }) => rename),
      '; ',
    ),
  );
  await tx.query(sql`
    INSERT INTO ${table(tx, 'meta_table')} (run_id, logical_name, physical_name)
    VALUES ${join(named.map(({ row }) => row))}`);
  await alongside?.(tx, runId);
  if (state === null) return runId;
  await addState(tx, runId, state);
  await announceChange(tx);
  return runId;
}
