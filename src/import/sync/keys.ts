// Gives each table its dataset. A key, once given, stays with its table.
import path from 'node:path';
import { comparable } from '../../model/language.js';
import { getOrCreate, groupBy } from '../../model/maps.js';
import { keyForFile, keyForName } from '../dataset-key.js';
import { findMoves } from './moves.js';
import { pathOf, type KnownDataset, type SyncedDataset } from './origin.js';
import type { TableFile } from './walk.js';

/** The subject of tables that are in no folder, as of the files that are given to `serve`. */
const LOOSE_SUBJECT = 'files';

export interface KeyedTable extends TableFile {
  readonly subject: string;
  readonly key: string;
}

type InSubject = TableFile & { readonly subject: string };

export interface Keying {
  readonly tables: KeyedTable[];
  /** The tables whose options ask for another table's key, with why they cannot have it. */
  readonly refused: { readonly path: string; readonly message: string }[];
  /** The datasets that earlier syncs of this tree stored. */
  readonly own: SyncedDataset[];
}

export interface KeyingContext {
  readonly root: string;
  readonly known: readonly KnownDataset[];
  readonly contentOf: (table: TableFile) => string | undefined;
  /** Whether a path could not be looked at, so that its table may still be there. */
  readonly isUnread: (path: string) => boolean;
}

export function assignKeys(files: readonly TableFile[], context: KeyingContext): Keying {
  const tables = withSubjects(files, context.known);
  const synced = context.known.filter((one): one is SyncedDataset => one.origin !== undefined);
  const keys = new Map<InSubject, string>();
  const holders = new Map<string, InSubject>();
  const idOf = (subject: string, key: string): string => comparable(pathOf({ subject, key }));
  const isFree = ({ subject, key }: SyncedDataset): boolean => !holders.has(idOf(subject, key));
  const waiting = (): InSubject[] => tables.filter((one) => !keys.has(one) && !one.options.key);
  function give(table: InSubject, key: string): void {
    keys.set(table, key);
    holders.set(idOf(table.subject, key), table);
  }

  // These files come from Windows, where a name may change its case and stay the same name.
  for (const spell of [(text: string): string => text, comparable]) {
    const byPath = groupBy(synced, ({ subject, origin }) => `${subject}/${spell(origin.path)}`);
    for (const table of tables.filter((one) => !keys.has(one))) {
      const earlier = byPath
        .get(`${table.subject}/${spell(table.path)}`)
        ?.find((one) => isFree(one) && one.key === (table.options.key ?? one.key));
      if (earlier) give(table, earlier.key);
    }
  }
  const trees = groupBy(synced, ({ origin }) => origin.tree);
  const own = [...trees].flatMap(([tree, datasets]) => {
    // A folder that has most of another's tables is that folder, moved or checked out anew.
    const live = datasets.filter(({ runs }) =>
      runs.some((run) => run.states.length > 0 || run.origin?.pending),
    );
    const isMoved = live.filter((one) => !isFree(one)).length > live.length / 2;
    return tree === context.root || isMoved ? datasets : [];
  });

  const refused: Keying['refused'] = [];
  for (const table of tables) {
    const { key } = table.options;
    if (key === undefined || keys.has(table)) continue;
    const holder = holders.get(idOf(table.subject, key));
    const message = `${table.path}: its key is to be ${key}, which ${holder?.path} has.`;
    if (holder) refused.push({ path: table.path, message });
    else give(table, key);
  }

  const gone = own.filter((one) => isFree(one) && !context.isUnread(one.origin.path));
  for (const [table, { key }] of findMoves(waiting(), gone, context.contentOf)) give(table, key);

  const reserved = new Set(synced.map(({ subject, key }) => idOf(subject, key)));
  const spellings = new Map(context.known.map(({ subject, key }) => [idOf(subject, key), key]));
  // Plain names go first, so that no table loses its own name to another's numbered one.
  for (let attempt = 0; waiting().length > 0; attempt++) {
    for (const table of waiting()) {
      const key = candidateKey(table, attempt);
      const id = idOf(table.subject, key);
      if (!holders.has(id) && !reserved.has(id)) give(table, spellings.get(id) ?? key);
    }
  }
  const keyed = tables.flatMap((table) => {
    const key = keys.get(table);
    return key === undefined ? [] : [{ ...table, key }];
  });
  return { tables: keyed, refused, own };
}

/** Folders whose names differ only by case are one subject, spelled as it first was. */
function withSubjects(files: readonly TableFile[], known: readonly KnownDataset[]): InSubject[] {
  const syncedLast = known.toSorted(
    (a, b) => Number(Boolean(a.origin)) - Number(Boolean(b.origin)),
  );
  const spellings = new Map(syncedLast.map(({ subject }) => [comparable(subject), subject]));
  return files.map((table) => {
    const key = table.folders[0] ? keyForName(table.folders[0].name) : LOOSE_SUBJECT;
    return { ...table, subject: getOrCreate(spellings, comparable(key), () => key) };
  });
}

function plainKey({ path: at, labels }: Pick<TableFile, 'path' | 'labels'>): string {
  return labels ? keyForName(path.posix.basename(at)) : keyForFile(at);
}

function candidateKey(table: TableFile, attempt: number): string {
  const [key, topic] = [plainKey(table), table.folders.slice(1).at(-1)];
  if (attempt === 0) return key;
  return attempt === 1 && topic
    ? `${key}-${keyForName(topic.name)}`
    : `${key}-${Math.max(attempt, 2)}`;
}
