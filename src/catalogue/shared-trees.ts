import { LRUCache } from 'lru-cache';
import type { Hierarchy } from '../model/dataset.js';
import { baseLanguage, usedLanguage, type Language } from '../model/language.js';
import { getOrCreate } from '../model/maps.js';
import { buildTree, buildTreeInTurns, type Opened, type Tree } from '../model/tree.js';
import { Turns } from '../model/turns.js';
import { atOnce, each, type Work } from '../model/work.js';

/** A large hierarchy keeps fewer trees. */
const [MOST_TREES, FEWEST_TREES, NODES_KEPT] = [12, 4, 200_000];

interface SharedTrees {
  /** The languages of its nodes' names and order. */
  readonly languages: readonly string[];
  /** Whether some nodes are put in order by their names. */
  readonly isAlphabetical: boolean;
  readonly trees: LRUCache<string, Tree>;
  /** Those that are being built in turns. */
  readonly building: Map<string, Promise<unknown>>;
}

const sharedTrees = new WeakMap<Hierarchy, SharedTrees>();
const surveys = new WeakMap<Hierarchy, SharedTrees | Promise<SharedTrees>>();

function* survey({ nodes }: Hierarchy): Work<SharedTrees> {
  const languages = new Set<string>();
  let isAlphabetical = false;
  yield* each([...nodes.values()], ({ about, parent, period }) => {
    for (const { predicate, lang } of about) {
      if (lang !== null && (predicate === 'name' || predicate === 'sort')) languages.add(lang);
    }
    isAlphabetical ||= !!parent && !period && !about.some(({ predicate }) => predicate === 'sort');
  });
  const max = Math.max(FEWEST_TREES, Math.min(MOST_TREES, Math.floor(NODES_KEPT / nodes.size)));
  return {
    languages: [...languages].sort(),
    isAlphabetical,
    trees: new LRUCache({ max }),
    building: new Map(),
  };
}

/**
 * Callers with the same passwords see the same tree, so it is built once for each language that is
 * really used. `en-US` and `en-GB` get that of `en`, as may a language that there are no names in.
 */
export function sharedTree(hierarchy: Hierarchy, asked: Language, opened: Opened): Tree {
  const { trees, key, language } = placeOf(hierarchy, asked, opened);
  return getOrCreate(trees, key, () => buildTree(hierarchy, language, opened));
}

/** Builds in turns what `sharedTree` would build at once. All who need the tree wait for one build. */
export async function prepareSharedTree(
  hierarchy: Hierarchy,
  asked: Language,
  opened: Opened,
): Promise<void> {
  if (!sharedTrees.has(hierarchy)) {
    // Hundreds of fields may come at once, and each survey would start with a turn of its own.
    const surveyed = await getOrCreate(surveys, hierarchy, () =>
      new Turns().run(survey(hierarchy)),
    );
    getOrCreate(sharedTrees, hierarchy, () => surveyed);
  }
  const { trees, building, key, language } = placeOf(hierarchy, asked, opened);
  if (trees.has(key)) return;
  async function build(): Promise<void> {
    const tree = await new Turns().run(buildTreeInTurns(hierarchy, language, opened));
    // A caller of `sharedTree` may have been quicker.
    getOrCreate(trees, key, () => tree);
  }
  await getOrCreate(building, key, () => build().finally(() => building.delete(key)));
}

function placeOf(
  hierarchy: Hierarchy,
  asked: Language,
  opened: Opened,
): Pick<SharedTrees, 'trees' | 'building'> & { key: string; language: Language } {
  const { languages, isAlphabetical, trees, building } = getOrCreate(sharedTrees, hierarchy, () =>
    atOnce(survey(hierarchy)),
  );
  // Names in no language are in the reader's alphabetical order.
  const language =
    languages.length === 0 && isAlphabetical
      ? { ...asked, asked: baseLanguage(asked.asked) }
      : usedLanguage(asked, languages);
  return {
    trees,
    building,
    language,
    key: JSON.stringify([language, opened === 'all' ? opened : [...opened].sort()]),
  };
}
