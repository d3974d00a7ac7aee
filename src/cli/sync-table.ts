// Brings one table of a sync to a stored run that no state serves yet.
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import pg from 'pg';
import type { Draft } from '../import/draft.js';
import { fingerprintOf, stampOf } from '../import/sync/fingerprint.js';
import { hasRevokedOption, materialOptions } from '../import/sync/inputs.js';
import { describeFailure } from '../import/sync/listing.js';
import { splitClassify } from '../import/sync/options-file.js';
import { pathOf, type Origin } from '../import/sync/origin.js';
import type { Plan, PlannedTable } from '../import/sync/plan.js';
import { codeOf, InputError, KuutioError } from '../model/errors.js';
import type { Database, Transaction } from '../sql/database.js';
import { storeOrigins } from '../sql/origins.js';
import type { ShardAddress } from '../sql/shards/address.js';
import { terminalProgress } from './output.js';
import { attemptImport, describeDraft } from './reading.js';
import { replacementWarnings } from './sync-warnings.js';

/** A larger table is loaded alone, so that memory is that of one import. */
const LARGE_BYTES = 2_000_000;

export interface Loading {
  readonly database: Database;
  readonly plan: Plan;
  readonly isDryRun?: boolean;
  readonly shards?: readonly ShardAddress[];
}

export interface TableOutcome {
  readonly isSound: boolean;
  /** Not set in a dry run, unless the run was stored before. */
  readonly runId?: string;
  /** What it holds, if it was read. */
  readonly contents?: string;
  /** The dimensions that were classified. */
  readonly classified: readonly string[];
  /** Its warnings and errors. */
  readonly lines: readonly string[];
}

type Loaded = TableOutcome & { readonly draft?: Draft };

/** A fault of the table is told in the outcome. One of the database is thrown. */
export async function prepareTable(table: PlannedTable, loading: Loading): Promise<TableOutcome> {
  let lines: readonly string[] = [];
  try {
    const read: Loaded = table.ready ? reused(table.ready) : await load(table, loading);
    const { draft: _, ...outcome } = read;
    ({ lines } = outcome);
    if (outcome.isSound) lines = [...lines, ...(await replacementWarnings(table, read, loading))];
    return { ...outcome, lines: lines.map((line) => withPath(line, table)) };
  } catch (error) {
    if (isDatabaseFault(error)) throw error;
    lines = [...lines, `error: ${describeFailure(error)}`];
    return { isSound: false, classified: [], lines: lines.map((line) => withPath(line, table)) };
  }
}

export function reused({ runId, origin }: { runId: string; origin?: Origin }): TableOutcome {
  const classified = origin?.classifications.map(([dimension]) => dimension) ?? [];
  return { isSound: true, runId, classified, lines: origin?.pending?.warnings ?? [] };
}

async function load(table: PlannedTable, loading: Loading): Promise<Loaded> {
  const { database, plan, isDryRun, shards } = loading;
  const { subject, key, file, options, fingerprint: planned } = table;
  // The file may have changed while those before it were loading.
  const before = await fingerprintOf(table, new Map(planned && [[planned.stamp, planned.content]]));
  const classifications = await plan.inputs.classifications(options);
  const groupings = new Map<string, string>();
  let [classified, warnings]: [string[], string[]] = [[], []];
  const origin = (): Origin => ({
    tree: plan.root,
    path: table.path,
    stamp: before.isSettled ? before.stamp : null,
    content: before.content,
    options: materialOptions(options),
    groupings: [...groupings],
    classifications: [...classifications].filter(([dimension]) => classified.includes(dimension)),
    pending: { warnings, isReread: plan.isReread },
    named: plan.known.get(pathOf(table))?.origin?.named ?? { subject: false, dataset: false },
  });
  async function alongside(tx: Transaction, runId: string): Promise<void> {
    if ((await stampOf(table)).stamp !== before.stamp)
      throw new InputError('it changed while it was being read. Sync again when it is whole.');
    await storeOrigins(tx, new Map([[runId, origin()]]));
  }

  const { draft, report, facts, runId } = await attemptImport(
    () => Promise.resolve(database),
    file,
    { subject, key, state: null, shards, alongside },
    {
      ...options,
      state: plan.state,
      reread: !keepsReading(table, plan),
      isOneOfSeveral: true,
      findGroupings: plan.inputs.finder(groupings),
    },
    {
      progress: isLarge(table) ? terminalProgress() : () => {},
      isDryRun,
      onRead(read, found) {
        classified = (read.classified ?? []).map((entry) => splitClassify(entry).dimension);
        warnings = found.lines();
      },
    },
  );
  const lines = report.lines();
  if (!draft || report.count('error') > 0) return { isSound: false, classified, lines };
  if (runId !== undefined && !isDeepStrictEqual(lines, warnings)) {
    warnings = lines;
    await database.transaction((tx) => storeOrigins(tx, new Map([[runId, origin()]])));
  }
  return { isSound: true, runId, draft, classified, lines, contents: describeDraft(draft, facts) };
}

/** Whether a table is to be read as its earlier run was. A new one has none to look for. */
function keepsReading(table: PlannedTable, { known }: Plan): boolean {
  const earlier =
    table.served ?? known.get(pathOf(table))?.runs.find((run) => run.states.length > 0);
  if (!earlier || table.options.reread) return false;
  return !earlier.origin || !hasRevokedOption(table.options, earlier.origin);
}

export function isLarge({ fingerprint }: PlannedTable): boolean {
  return (fingerprint?.bytes ?? 0) > LARGE_BYTES;
}

/** Readers name a file without its folders, and in a tree many have one name. */
function withPath(line: string, table: PlannedTable): string {
  const [, severity, message] = /^(warning|error): (.*)$/s.exec(line) ?? [];
  if (message === undefined) return line;
  const name = [table.file, path.posix.basename(table.path)].find((one) => message.startsWith(one));
  return `${severity}: ${table.path}${name === undefined ? `: ${message}` : message.slice(name.length)}`;
}

function isDatabaseFault(error: unknown): boolean {
  // SQLSTATE classes 22, 23 and 54 are bad data, broken constraints and a table past some limit.
  if (error instanceof pg.DatabaseError) return !/^(22|23|54)/.test(codeOf(error) ?? '');
  return error instanceof KuutioError && /^(UNAVAILABLE|FORBIDDEN)$/.test(error.extensions.code);
}
