// How a PX file shows its markers, and what it says that its markers and flags mean.
import type { Property } from '../../model/dataset.js';
import { getOrCreate } from '../../model/maps.js';
import { statusProperties } from '../../model/notes.js';
import { SYMBOL } from '../../rdf/vocabulary.js';
import { properties } from '../parsed/cube.js';
import type { Edition } from './edition.js';
import { notesIn } from './notes.js';

/** How PX stores a sum over different markers. */
export const SUM_MARKER = '.......';

const KEYWORDS = new Map([
  ...[1, 2, 3, 4, 5, 6].map((dots) => ['.'.repeat(dots), `DATASYMBOL${dots}`] as const),
  [SUM_MARKER, 'DATASYMBOLSUM'],
  ['-', 'DATASYMBOLNIL'],
]);

/** `* Preliminary` or `p = provisional`. A letter or a dash may also begin a sentence or a list. */
const EXPLANATION =
  /^(?:["'(]?([^\s"'=]{1,20}?)["']?\s*[=:)]|([^\s\p{L}\p{N}.-]{1,7}|\.{2,7}))\s*(\p{L}.*)$/u;

export function describeLegend(edition: Edition, flags: ReadonlySet<string>): Property[] {
  const symbols = [...KEYWORDS].flatMap(([marker, keyword]) => {
    const symbol = edition.text(keyword);
    return symbol === undefined ? [] : [[marker, symbol] as const];
  });
  const redefined = new Map(symbols);
  const shown = new Set([...KEYWORDS.keys()].map((marker) => redefined.get(marker) ?? marker));
  const meanings = [...explanationsIn(edition)].flatMap(([status, texts]) =>
    texts.size === 1 && (shown.has(status) || flags.has(status))
      ? [[status, [...texts][0]] as const]
      : [],
  );
  return [
    ...symbols.flatMap(([marker, symbol]) =>
      properties(edition.lang, { [SYMBOL + marker]: symbol }),
    ),
    // The last release gave the symbols under these predicates, which a meaning now takes over.
    ...statusProperties(edition.lang, new Map([...symbols, ...meanings])),
  ];
}

/** PX has no keyword for a meaning. Its specification advises a note that starts with the flag. */
function explanationsIn({ statements }: Edition): Map<string, Set<string>> {
  const found = new Map<string, Set<string>>();
  const notes = notesIn(statements.filter(({ keyword }) => /^(VALUE|CELL)?NOTEX?$/.test(keyword)));
  for (const line of notes.flatMap(({ text }) => text.split('\n'))) {
    const [, named, bare, meaning] = EXPLANATION.exec(line.trim()) ?? [];
    const status = named ?? bare;
    if (status && meaning) getOrCreate(found, status, () => new Set()).add(meaning);
  }
  return found;
}
