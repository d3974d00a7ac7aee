// The index of a dataset for which none can be stored.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { DatasetIndex, IndexEntry, IndexStore } from '../../model/catalogue-index.js';
import type { SectionItems } from '../../model/catalogue-index.js';
import { required } from '../../model/errors.js';
import { fittingIn } from '../../model/spelling.js';
import { isInJoined, joinWords } from '../../model/words.js';

/** Nothing is ever dropped from this, so words are joined and items are compressed. */
export function keepInMemory({ card, contents, concepts }: DatasetIndex): IndexEntry {
  const words = contents.map((one) => joinWords(one.words));
  const items = contents.map(({ dimension, hierarchy, items: own }) =>
    pack<SectionItems>({ dimension, hierarchy, items: own }),
  );
  return {
    card,
    id: 0,
    store: storeOf(words, items, new Map(concepts.map((one) => [one.key, one]))),
  };
}

/** A function of its own, so that its closures do not keep the whole index alive. */
function storeOf(
  words: readonly string[],
  items: readonly (() => SectionItems)[],
  concepts: ReadonlyMap<string, DatasetIndex['concepts'][number]>,
): IndexStore {
  return {
    isRemote: false,
    find: async (queries) =>
      queries.map((query) =>
        words.flatMap((joined, section) => (isInJoined(query, joined) ? { id: 0, section } : [])),
      ),
    wordsLike: async (pattern) => fittingIn(words.join(''), pattern),
    items: async (sections) => sections.map(({ section }) => required(items[section])()),
    concept: async (ref) => [concepts.get(ref) ?? []].flat().map((concept) => ({ id: 0, concept })),
  };
}

function pack<T>(value: T): () => T {
  // As text, since zlib's small buffers are views of large ones.
  const packed = deflateRawSync(JSON.stringify(value), { level: 1 }).toString('latin1');
  // oxlint-disable-next-line typescript/no-unsafe-return -- It was written just above.
  return () => JSON.parse(inflateRawSync(Buffer.from(packed, 'latin1')).toString());
}
