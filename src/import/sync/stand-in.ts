// Readers open files by name. A tree that has names in another encoding than UTF-8 is therefore read
// through a temporary tree of links, with the names decoded.
import { isUtf8 } from 'node:buffer';
import { mkdirSync, symlinkSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import path from 'node:path';
import { sharedGroupingsFolder } from '../px/grouping-finder.js';
import { makeTemporaryFolder } from '../temporary.js';
import type { DiskEntry, DiskFolder } from './listing.js';

export interface StandIn {
  /** The folder to open the tree's files in. */
  readonly folder: string;
  remove(): Promise<void>;
}

export async function makeStandIn(tree: DiskFolder): Promise<StandIn> {
  const root = String(tree.location);
  if (!hasForeignName(tree)) return { folder: root, remove: () => Promise.resolve() };
  const holder = await makeTemporaryFolder();
  const shared = await sharedGroupingsFolder(path.dirname(root));
  if (shared !== undefined) symlinkSync(shared, path.join(holder, path.basename(shared)));
  const folder = path.join(holder, 'tree');
  link(tree, folder);
  return { folder, remove: () => rm(holder, { recursive: true, force: true }) };
}

function hasForeignName(entry: DiskEntry): boolean {
  return !isUtf8(entry.location) || (entry.kind === 'folder' && entry.entries.some(hasForeignName));
}

function link(entry: DiskEntry, place: string): void {
  if (entry.kind !== 'folder') return symlinkSync(entry.location, place);
  mkdirSync(place);
  // Of two entries with one name, the listing has marked one as unreadable.
  const byName = new Map<string, DiskEntry>();
  for (const one of entry.entries)
    if (one.kind !== 'unreadable' || !byName.has(one.name)) byName.set(one.name, one);
  for (const [name, one] of byName) link(one, path.join(place, name));
}
