import { LRUCache } from 'lru-cache';
import type { Hierarchy } from '../model/dataset.js';
import type { Language } from '../model/language.js';
import { getOrCreate } from '../model/maps.js';
import { buildTree, type Opened, type Tree } from '../model/tree.js';

const TREES_PER_HIERARCHY = 12;
const sharedTrees = new WeakMap<Hierarchy, LRUCache<string, Tree>>();

/** Callers with the same language and passwords see the same tree, so it is built once. */
export function sharedTree(hierarchy: Hierarchy, language: Language, opened: Opened): Tree {
  const create = (): LRUCache<string, Tree> => new LRUCache({ max: TREES_PER_HIERARCHY });
  const key = JSON.stringify([language, opened === 'all' ? opened : [...opened].sort()]);
  return getOrCreate(getOrCreate(sharedTrees, hierarchy, create), key, () =>
    buildTree(hierarchy, language, opened),
  );
}
