// Deals the items of a dataset into sections, and finds their words.
import type { DatasetIndex, IndexItem, Section } from '../../model/catalogue-index.js';
import { MEASURE } from '../../model/dataset.js';
import { groupBy } from '../../model/maps.js';
import { rangesOf } from '../../model/time/coverage.js';
import { joinWords, wordsOf } from '../../model/words.js';
import type { Work } from '../../model/work.js';
import { itemOf, type PlacedNode } from './nodes.js';

export interface FilledSection {
  readonly section: Section;
  readonly content: DatasetIndex['contents'][number];
}

/** A `tsvector` holds a megabyte, and a section is gone through to tell what in it matched. */
const [SECTION_LETTERS, SECTION_ITEMS] = [100_000, 1000];

/** An item with more text than a section holds is found by the start of it. */
function wordsIn({ names, code = '' }: IndexItem): string[] {
  const texts = new Set([code, ...names.map(({ value }) => value)]);
  return wordsOf([...texts].join(' ').slice(0, SECTION_LETTERS));
}

/** As many sections like one as it takes to hold the items that have words. */
export function sectionsOf(
  section: Section,
  items: readonly IndexItem[],
  place: { dimension?: string; hierarchy?: string } = {},
): FilledSection[] {
  const chunks: { items: IndexItem[]; itemWords: string[]; words: Set<string>; letters: number }[] =
    [];
  for (const item of items) {
    const words = wordsIn(item);
    if (words.length === 0) continue;
    const letters = words.reduce((sum, word) => sum + word.length + 1, 0);
    let chunk = chunks.at(-1);
    if (!chunk || chunk.letters + letters > SECTION_LETTERS)
      chunks.push((chunk = { items: [], itemWords: [], words: new Set(), letters: 0 }));
    chunk.items.push(item);
    chunk.itemWords.push(joinWords(words));
    chunk.letters += letters;
    for (const word of words) chunk.words.add(word);
  }
  return chunks.map(({ items: own, itemWords, words }) => ({
    section,
    content: { ...place, items: own, itemWords, words: [...words] },
  }));
}

/** The sections of one dimension's listed nodes. A root that only holds the others is left out. */
export function* nodeSections(placed: readonly PlacedNode[]): Work<FilledSection[]> {
  const sections: FilledSection[] = [];
  const listed = placed.filter(({ node }) => !node.hidden && node.holdsValues);
  for (const [guard, alike] of groupBy(listed, (one) => one.guard)) {
    for (let start = 0; guard && start < alike.length; start += SECTION_ITEMS) {
      const nodes = alike.slice(start, start + SECTION_ITEMS).map(({ node }) => node);
      const { key: hierarchy, dimension } = nodes[0]?.hierarchy ?? {};
      const periods = rangesOf(nodes.flatMap(({ period }) => period ?? []));
      const section: Section = {
        field: dimension?.key === MEASURE ? 'MEASURE' : 'NODE',
        ...guard,
        ...(periods.length > 0 && { periods, dimension: dimension?.key }),
      };
      sections.push(
        ...sectionsOf(section, nodes.map(itemOf), { dimension: dimension?.key, hierarchy }),
      );
      yield;
    }
  }
  return sections;
}
