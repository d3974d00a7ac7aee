import { LRUCache } from 'lru-cache';
import type { Hierarchy } from '../model/dataset.js';
import { baseLanguage, usedLanguage, type Language } from '../model/language.js';
import { getOrCreate } from '../model/maps.js';
import { buildTree, type Opened, type Tree } from '../model/tree.js';

/** A large hierarchy keeps fewer trees. */
const [MOST_TREES, FEWEST_TREES, NODES_KEPT] = [12, 4, 200_000];

interface SharedTrees {
  /** The languages of its nodes' names and order. */
  readonly languages: readonly string[];
  /** Whether some nodes are put in order by their names. */
  readonly isAlphabetical: boolean;
  readonly trees: LRUCache<string, Tree>;
}

const sharedTrees = new WeakMap<Hierarchy, SharedTrees>();

function survey({ nodes }: Hierarchy): SharedTrees {
  const languages = new Set<string>();
  let isAlphabetical = false;
  for (const { about, parent, period } of nodes.values()) {
    for (const { predicate, lang } of about) {
      if (lang !== null && (predicate === 'name' || predicate === 'sort')) languages.add(lang);
    }
    isAlphabetical ||= !!parent && !period && !about.some(({ predicate }) => predicate === 'sort');
  }
  const max = Math.max(FEWEST_TREES, Math.min(MOST_TREES, Math.floor(NODES_KEPT / nodes.size)));
  return { languages: [...languages].sort(), isAlphabetical, trees: new LRUCache({ max }) };
}

/**
 * Callers with the same passwords see the same tree, so it is built once for each language that is
 * really used. `en-US` and `en-GB` get that of `en`, as may a language that there are no names in.
 */
export function sharedTree(hierarchy: Hierarchy, asked: Language, opened: Opened): Tree {
  const { trees, key, language } = placeOf(hierarchy, asked, opened);
  return getOrCreate(trees, key, () => buildTree(hierarchy, language, opened));
}

export function hasSharedTree(hierarchy: Hierarchy, asked: Language, opened: Opened): boolean {
  if (!sharedTrees.has(hierarchy)) return false;
  const { trees, key } = placeOf(hierarchy, asked, opened);
  return trees.has(key);
}

function placeOf(
  hierarchy: Hierarchy,
  asked: Language,
  opened: Opened,
): { trees: SharedTrees['trees']; key: string; language: Language } {
  const { languages, isAlphabetical, trees } = getOrCreate(sharedTrees, hierarchy, () =>
    survey(hierarchy),
  );
  // Names in no language are in the reader's alphabetical order.
  const language =
    languages.length === 0 && isAlphabetical
      ? { ...asked, asked: baseLanguage(asked.asked) }
      : usedLanguage(asked, languages);
  return {
    trees,
    language,
    key: JSON.stringify([language, opened === 'all' ? opened : [...opened].sort()]),
  };
}
