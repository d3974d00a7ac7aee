import type { Property } from '../../model/dataset.js';
import { noteProperties, type Note } from '../../model/notes.js';
import { properties } from '../parsed/cube.js';
import type { Edition } from './edition.js';
import { notesUnder, withLineBreaks } from './notes.js';
import { textsOf } from './statements.js';

/** `20240131 08:00` as ISO 8601. Any other text is kept. */
function isoTime(text: string | undefined): string | undefined {
  const [, year, month, day, time] =
    /^(\d{4})(\d\d)(\d\d)(?: ?(\d\d:\d\d))?$/.exec(text ?? '') ?? [];
  return year ? `${year}-${month}-${day}${time ? `T${time}` : ''}` : text;
}

/** In the words of PxWeb's JSON-stat, so that both formats give the same properties. */
const MEASURING_TYPES: Readonly<Record<string, string>> = { S: 'Stock', F: 'Flow', A: 'Average' };
const PRICE_TYPES: Readonly<Record<string, string>> = { C: 'Current', F: 'Fixed' };
const ADJUSTMENTS = [undefined, 'WorkOnly', 'SesOnly', 'WorkAndSes'];

/** What kind of figures they are. `said` gives a keyword's text for the table, or for one value. */
export function describeKind(
  lang: string | null,
  said: (keyword: string) => string | undefined,
): Property[] {
  const code = (keyword: string): string => said(keyword)?.toUpperCase() ?? '';
  return properties(lang, {
    base_period: said('BASEPERIOD'),
    reference_period: said('REFPERIOD'),
    measuring_type: MEASURING_TYPES[code('STOCKFA')],
    price_type: PRICE_TYPES[code('CFPRICES')],
    adjustment:
      ADJUSTMENTS[Number(code('DAYADJ') === 'YES') + 2 * Number(code('SEASADJ') === 'YES')],
  });
}

/** Who to ask about one value's figures, and when they changed. */
export function describeOrigin(
  lang: string | null,
  said: (keyword: string) => string | undefined,
): Property[] {
  return properties(lang, {
    updated: isoTime(said('LAST-UPDATED')),
    contact: withLineBreaks(said('CONTACT')),
  });
}

export function describeCube(edition: Edition, main: Edition, more: readonly Note[]): Property[] {
  const text = (keyword: string): string | undefined => edition.text(keyword);
  const [title, description] = [text('TITLE'), text('DESCRIPTION')];
  const preferred = main.text('DESCRIPTIONDEFAULT') === 'YES' ? description : title;
  const updates = edition.statements.filter(({ keyword }) => keyword === 'LAST-UPDATED');
  return [
    ...describeKind(edition.lang, text),
    ...noteProperties(edition.lang, [...notesUnder(edition, 'NOTE'), ...more]),
    ...properties(edition.lang, {
      name: preferred ?? title ?? description ?? text('CONTENTS'),
      description,
      subject: text('SUBJECT-AREA'),
      subject_code: text('SUBJECT-CODE'),
      source: withLineBreaks(text('SOURCE')),
      contact: withLineBreaks(text('CONTACT')),
      updated: isoTime(updates.flatMap(textsOf).sort().at(-1)),
      next_update: isoTime(text('NEXT-UPDATE')),
      created: isoTime(text('CREATION-DATE')),
      first_published: isoTime(text('FIRST-PUBLISHED')),
      update_frequency: text('UPDATE-FREQUENCY'),
      matrix: text('MATRIX'),
      table_id: text('TABLEID'),
      survey: text('SURVEY'),
      link: text('LINK'),
      info: withLineBreaks(text('INFO')),
      info_file: text('INFOFILE'),
      synonyms: text('SYNONYMS'),
      flag: text('DATANOTE'),
    }),
  ];
}
