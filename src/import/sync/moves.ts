// Finds the tables that have moved within their subject.
import { comparable } from '../../model/language.js';
import { groupBy } from '../../model/maps.js';
import { keyForFile } from '../dataset-key.js';
import type { SyncedDataset } from './origin.js';

interface Arrival {
  readonly subject: string;
  readonly path: string;
}

/** Outweighs any number of folders. */
const SAME_CONTENT = 10_000;

/**
 * Pairs new files with vanished ones of the same name. Where several have it, the same content
 * decides, or else the most folders in common. A tie is not guessed at: a key that led to another
 * table's figures would be worse than one that led nowhere.
 */
export function findMoves<Table extends Arrival>(
  arrived: readonly Table[],
  gone: readonly SyncedDataset[],
  contentOf: (table: Table) => string | undefined,
): Map<Table, SyncedDataset> {
  const nameOf = (subject: string, at: string): string =>
    `${subject}/${comparable(keyForFile(at))}`;
  const foldersOf = (at: string): string[] => comparable(at).split('/').slice(0, -1);
  const likeness = (table: Table, { origin }: SyncedDataset): number =>
    (contentOf(table) === origin.content ? SAME_CONTENT : 0) +
    foldersOf(table.path).filter((name) => foldersOf(origin.path).includes(name)).length;
  const goneByName = groupBy(gone, ({ subject, origin }) => nameOf(subject, origin.path));
  const moves = new Map<Table, SyncedDataset>();
  for (const [name, tables] of groupBy(arrived, (one) => nameOf(one.subject, one.path))) {
    const pairs = tables.flatMap((table) =>
      (goneByName.get(name) ?? []).map((dataset) => ({
        table,
        dataset,
        score: likeness(table, dataset),
      })),
    );
    const settled = new Set<Table | SyncedDataset>();
    for (const [, alike] of [...groupBy(pairs, ({ score }) => score)].sort(([a], [b]) => b - a)) {
      const open = alike.filter(
        ({ table, dataset }) => !settled.has(table) && !settled.has(dataset),
      );
      const [ofTable, ofDataset] = [
        groupBy(open, (one) => one.table),
        groupBy(open, (one) => one.dataset),
      ];
      for (const { table, dataset, score } of open) {
        const isAlone = ofTable.get(table)?.length === 1 && ofDataset.get(dataset)?.length === 1;
        // Between copies of one file, either choice leads to the right figures.
        const isCopy = score >= SAME_CONTENT && !settled.has(table) && !settled.has(dataset);
        if (isAlone || isCopy) moves.set(table, dataset);
        if (isCopy) settled.add(table).add(dataset);
      }
      for (const { table, dataset, score } of open)
        if (score < SAME_CONTENT) settled.add(table).add(dataset);
    }
  }
  return moves;
}
