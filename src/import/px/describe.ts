import type { Property } from '../../model/dataset.js';
import { properties } from '../parsed/cube.js';
import { plainText, type Edition } from './edition.js';
import { textsOf } from './statements.js';

/** `20240131 08:00` as ISO 8601. Any other text is kept. */
function isoTime(text: string | undefined): string | undefined {
  const [, year, month, day, time] =
    /^(\d{4})(\d\d)(\d\d)(?: (\d\d:\d\d))?$/.exec(text ?? '') ?? [];
  return year ? `${year}-${month}-${day}${time ? `T${time}` : ''}` : text;
}

/** What is said of the figures: of them all, or of those of one value of the contents variable. */
export function describeFigures(edition: Edition, ...value: string[]): Property[] {
  return properties(edition.lang, {
    updated: isoTime(edition.text('LAST-UPDATED', ...value)),
    contact: plainText(edition.text('CONTACT', ...value)),
    base_period: edition.text('BASEPERIOD', ...value),
    reference_period: edition.text('REFPERIOD', ...value),
  });
}

export function describeCube(edition: Edition, main: Edition): Property[] {
  const [title, description] = [edition.text('TITLE'), edition.text('DESCRIPTION')];
  const preferred = main.text('DESCRIPTIONDEFAULT') === 'YES' ? description : title;
  const updates = edition.statements.filter(({ keyword }) => keyword === 'LAST-UPDATED');
  return [
    ...describeFigures(edition).filter(({ predicate }) => predicate !== 'updated'),
    ...properties(edition.lang, {
      name: preferred ?? title ?? description ?? edition.text('CONTENTS'),
      description,
      subject: edition.text('SUBJECT-AREA'),
      source: plainText(edition.text('SOURCE')),
      note: [edition.notes('NOTE'), ...cellNotes(edition)].filter(Boolean).join('\n\n'),
      updated: isoTime(updates.flatMap(textsOf).sort().at(-1)),
      next_update: isoTime(edition.text('NEXT-UPDATE')),
      matrix: edition.text('MATRIX'),
    }),
    ...properties(edition.lang, legendOf(edition)),
  ];
}

/** A cell has no properties, so its note is the cube's, after the values that it speaks of. */
function cellNotes({ statements }: Edition): string[] {
  return statements
    .filter(({ keyword }) => /^CELLNOTEX?$/.test(keyword))
    .map((note) => {
      const values = note.subkeys.filter((value) => value !== '*').join(', ');
      return plainText([values, ...textsOf(note)].filter(Boolean).join(': '));
    });
}

/** What the publisher shows in place of each marker. */
function legendOf(edition: Edition): Record<string, string | undefined> {
  const dots = [1, 2, 3, 4, 5, 6].map(
    (count) => [`status:${'.'.repeat(count)}`, edition.text(`DATASYMBOL${count}`)] as const,
  );
  return { ...Object.fromEntries(dots), 'status:-': edition.text('DATASYMBOLNIL') };
}

/**
 * The decimals of a measure. PX may give a `PRECISION` to a value of any variable, and a measure
 * takes the greatest that applies to it, so that no cell is shown with fewer than the file asks for.
 */
export function precisionOf(main: Edition, contents?: string): (value?: string) => string {
  const numbers = (texts: (string | undefined)[]): number[] =>
    texts.filter((text) => /^\d+$/.test(text ?? '')).map(Number);
  const others = main.statements
    .filter(({ keyword, subkeys }) => keyword === 'PRECISION' && subkeys[0] !== contents)
    .flatMap(textsOf);
  const elsewhere = numbers(others).reduce((most, one) => Math.max(most, one), 0);
  return (value = '') => {
    const own = main.text('PRECISION', contents ?? '', value);
    const [usual] = numbers([own, main.text('SHOWDECIMALS'), main.text('DECIMALS')]);
    return usual === undefined ? '' : String(Math.max(usual, elsewhere));
  };
}
