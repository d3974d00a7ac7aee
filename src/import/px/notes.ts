// PX's footnotes: NOTE, VALUENOTE and CELLNOTE, and their forms with an X, which must be shown.
import type { Property } from '../../model/dataset.js';
import { getOrCreate } from '../../model/maps.js';
import { noteProperties, type Note } from '../../model/notes.js';
import type { ParsedCellNote } from '../parsed/cube.js';
import type { Report } from '../report.js';
import type { Edition } from './edition.js';
import { placeFinder, type Place } from './places.js';
import { textsOf, type PxStatement } from './statements.js';
import type { Listing } from './values.js';

/** What is not a line break though it has a `#`: a tag, a character reference and an address. */
const KEPT =
  /<[a-z][^<>]*>|\[url=[^[\]]*\]|&#x?[\da-f]+;|(?:https?:\/\/|www\.)[^\s#<>]+(?:#[^\s#<>]*)?|#/gi;
/** Offices also break the line right after an address, and then go on with a word or another address. */
const FRAGMENT = /^(?!https?:|www\.|.*@)(?:[a-z!/]|.*[_=/])/;

/** PX writes a line break as `#`. */
export function withLineBreaks(text: string | undefined = ''): string {
  return text.replace(KEPT, (found) => {
    if (!/^(http|www)/i.test(found)) return found === '#' ? '\n' : found;
    const [address = '', rest] = found.split('#');
    const isWhole = rest === undefined || (FRAGMENT.test(rest) && !/[.,;:)]$/.test(address));
    return isWhole ? found : `${address}\n${rest}`;
  });
}

/** As in PxWeb, `##` parts two notes. */
export function notesIn(statements: readonly PxStatement[]): Note[] {
  return statements.flatMap((statement) =>
    textsOf(statement)
      .flatMap((text) => withLineBreaks(text).split('\n\n'))
      .map((text) => ({ text, mandatory: statement.keyword.endsWith('X') })),
  );
}

export function notesUnder(edition: Edition, keyword: string, ...subkeys: string[]): Note[] {
  return notesIn([...edition.all(`${keyword}X`, ...subkeys), ...edition.all(keyword, ...subkeys)]);
}

export interface CellNotes {
  readonly placed: readonly ParsedCellNote[];
  /** For each edition, the notes on cells that the table does not have, after the values named. */
  readonly unplaced: ReadonlyMap<Edition, readonly Note[]>;
}

export function readCellNotes(
  editions: readonly Edition[],
  listings: readonly Listing[],
  report: Report,
): CellNotes {
  const byPlace = new Map<string, { at: Place; notes: Map<Edition, Note[]> }>();
  const unplaced = new Map<Edition, Note[]>();
  for (const edition of editions) {
    const placeOf = placeFinder(listings, edition, 'values', report);
    for (const statement of edition.statements) {
      if (!/^CELLNOTEX?$/.test(statement.keyword)) continue;
      const at = placeOf(statement, 'It is kept as a note on the whole cube.');
      const notes =
        at &&
        getOrCreate(byPlace, at.join(), () => ({ at, notes: new Map<Edition, Note[]>() })).notes;
      const lead = at ? '' : `${statement.subkeys.filter((one) => one !== '*').join(', ')}: `;
      const list = getOrCreate(notes ?? unplaced, edition, (): Note[] => []);
      for (const note of notesIn([statement])) list.push({ ...note, text: lead + note.text });
    }
  }
  const placed = [...byPlace.values()].map(({ at, notes }) => ({
    at: at.map((position, variable) => listings[variable]?.ids[position ?? -1]),
    about: [...notes].flatMap(([{ lang }, own]): Property[] => noteProperties(lang, own)),
  }));
  return { placed, unplaced };
}
