import { createContext, type JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { wordsOf, writtenWords } from '../../../src/model/words.js';

/** The words of the search whose results are shown, as `wordsOf` gives them. */
export const SearchedWords = createContext<readonly string[]>([]);

/** A shorter word inside a longer one is there by chance. */
const SHORTEST_PART = 3;
/** How much of a long text is kept before its first mark. */
const LEAD = 60;

/** Whether a text has a word that a search finds. */
export function hasWord(text: string, searched: string): boolean {
  const isPart = searched.length >= SHORTEST_PART;
  return wordsOf(text).some((word) =>
    isPart ? word.includes(searched) : word.startsWith(searched),
  );
}

/** A text with the words that were searched for marked. An excerpt starts near the first of them. */
export function Marked({ text, isExcerpt }: { text: string; isExcerpt?: boolean }): JSX.Element {
  const searched = useContext(SearchedWords);
  const marks = (searched.length > 0 ? writtenWords(text) : []).filter(({ 0: word }) =>
    searched.some((one) => hasWord(word, one)),
  );
  const first = isExcerpt ? (marks[0]?.index ?? 0) : 0;
  let at = first > 2 * LEAD ? Math.min(text.indexOf(' ', first - LEAD) + 1 || first, first) : 0;
  const parts: (string | JSX.Element)[] = at > 0 ? ['… '] : [];
  for (const { 0: word, index } of marks) {
    parts.push(text.slice(at, index), <mark>{word}</mark>);
    at = index + word.length;
  }
  return <>{[...parts, text.slice(at)]}</>;
}
