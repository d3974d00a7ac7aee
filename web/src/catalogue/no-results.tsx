import type { JSX } from 'preact';
import { fill } from '../../../src/protocols/pages/words/index.js';
import { Notice } from '../parts/notice.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { catalogueHref, parseParameters } from './parameters.js';

interface Props {
  readonly text: string;
  /** How many results the other subjects have. */
  readonly elsewhere: number;
}

const WORDS_OFFERED = 5;

/** Offers each way to widen a search. */
export function NoResults({ text: q, elsewhere }: Props): JSX.Element {
  const { address, words } = usePage();
  const { from, to } = parseParameters(address.query);
  const typed = [...new Set(q.split(/\s+/))];
  const ways: [text: string, href: string][] = [];
  if (elsewhere > 0)
    ways.push([
      fill(words.inOtherSubjects, { count: elsewhere.toLocaleString(address.lang) }),
      catalogueHref(address, [], { q, from, to }),
    ]);
  if (from || to) ways.push([words.inAnyPeriod, catalogueHref(address, address.path, { q })]);
  if (ways.length === 0 && typed.length > 1) {
    for (const word of typed.filter(({ length }) => length > 2).slice(0, WORDS_OFFERED))
      ways.push([
        fill(words.onlyWord, { word }),
        catalogueHref(address, address.path, { q: word }),
      ]);
  }
  return (
    <Notice icon="search" title={words.noResults}>
      <p>{words.searchAdvice}</p>
      {ways.map(([text, href]) => (
        <a key={href} href={href} onClick={follow}>
          {text}
        </a>
      ))}
    </Notice>
  );
}
