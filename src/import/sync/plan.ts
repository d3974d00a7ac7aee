// Compares a tree with the database, and changes nothing.
import type { State } from '../../model/state.js';
import { fingerprintOf, type Fingerprint } from './fingerprint.js';
import { SharedInputs } from './inputs.js';
import { assignKeys, type KeyedTable } from './keys.js';
import { pathOf, type KnownDataset, type KnownRun, type SyncedDataset } from './origin.js';
import type { TableFile, Tree } from './walk.js';

export interface PlannedTable extends KeyedTable {
  /** Undefined if the file cannot be read. */
  readonly fingerprint?: Fingerprint;
  /** The run that the state serves now. */
  readonly served?: KnownRun;
  /** A stored run that was made from just this. It may be the served one. */
  readonly ready?: KnownRun;
}

export interface Plan {
  readonly root: string;
  readonly state: State;
  /** Whether all tables are to be read anew, the unchanged ones too. */
  readonly isReread: boolean;
  readonly tables: readonly PlannedTable[];
  readonly known: ReadonlyMap<string, KnownDataset>;
  readonly own: readonly SyncedDataset[];
  /** The datasets that an earlier sync put in the state, and whose files are gone. */
  readonly missing: readonly SyncedDataset[];
  /** The empty folders, each with the datasets that it held. These are not among the missing. */
  readonly emptied: ReadonlyMap<string, readonly SyncedDataset[]>;
  /** Why some tables cannot have the key that their options give. */
  readonly refusals: readonly string[];
  /** How many files and folders did not come to be among `tables`. */
  readonly unread: number;
  readonly inputs: SharedInputs;
}

function isUnder(folder: string, at: string): boolean {
  return folder === '' || at === folder || at.startsWith(`${folder}/`);
}

export function servedRun({ runs }: KnownDataset, state: State): KnownRun | undefined {
  return runs.find((run) => run.states.includes(state));
}

export async function planSync(
  tree: Tree,
  known: ReadonlyMap<string, KnownDataset>,
  { root, state, isReread }: Pick<Plan, 'root' | 'state' | 'isReread'>,
  progress: (done: number) => void,
): Promise<Plan> {
  const contents = new Map<string, string>();
  for (const { origin } of [...known.values()].flatMap(({ runs }) => runs))
    if (origin?.stamp) contents.set(origin.stamp, origin.content);
  const fingerprints = new Map<string, Fingerprint | undefined>();
  for (const table of tree.tables) {
    // What keeps a file from being read is reported when it is loaded.
    fingerprints.set(table.path, await fingerprintOf(table, contents).catch(() => undefined));
    progress(fingerprints.size);
  }

  const keying = assignKeys(tree.tables, {
    root,
    known: [...known.values()],
    contentOf: (table) => fingerprints.get(table.path)?.content,
    isUnread: (at) => tree.unread.some(({ path }) => isUnder(path, at)),
  });
  const inputs = new SharedInputs();
  const tables: PlannedTable[] = [];
  for (const table of keying.tables) {
    const [dataset, fingerprint] = [known.get(pathOf(table)), fingerprints.get(table.path)];
    const served = dataset && servedRun(dataset, state);
    const runs = dataset?.runs ?? [];
    // A run that is older than the served one would not be served, even if it were in the state.
    const newer = served ? [served, ...runs.slice(0, runs.indexOf(served))] : runs;
    const candidates = newer.filter(({ origin }) => !isReread || origin?.pending?.isReread);
    const ready = fingerprint && (await findReady(table, fingerprint, candidates, inputs));
    tables.push({ ...table, fingerprint, served, ready });
  }

  const unread = [...tree.unread, ...keying.refused];
  const present = new Set(tables.map(pathOf));
  const gone = keying.own.filter(
    (dataset) =>
      !present.has(pathOf(dataset)) &&
      servedRun(dataset, state)?.origin &&
      !unread.some(({ path }) => isUnder(path, dataset.origin.path)),
  );
  // An empty folder is what a disk that is not mounted looks like. One table is as likely just deleted.
  const emptied = new Map(
    tree.emptyFolders
      .map((folder) => [folder, gone.filter(({ origin }) => isUnder(folder, origin.path))] as const)
      .filter(([, datasets]) => datasets.length > 1),
  );
  const spared = new Set([...emptied.values()].flat());
  const missing = gone.filter((dataset) => !spared.has(dataset));
  const refusals = keying.refused.map(({ message }) => message);
  return {
    root,
    state,
    isReread,
    tables,
    known,
    own: keying.own,
    missing,
    emptied,
    refusals,
    unread: unread.length,
    inputs,
  };
}

async function findReady(
  table: TableFile,
  { content }: Fingerprint,
  candidates: readonly KnownRun[],
  inputs: SharedInputs,
): Promise<KnownRun | undefined> {
  for (const run of candidates) {
    if (run.origin && (await inputs.isUnchanged(table, content, run.origin))) return run;
  }
  return undefined;
}
