// What a dataset says of itself, and of single cells.
import type { Property } from '../../model/dataset.js';
import { noteProperties, statusProperties, type Note } from '../../model/notes.js';
import { quote } from '../../model/suggest.js';
import { properties, type ParsedCellNote, type Variable } from '../parsed/cube.js';
import type { Report, Spot } from '../report.js';
import { PX_FIELDS } from '../../model/json-stat-extensions.js';
import { JsonObject, objectAt, textAt, type Json } from './json.js';

/** A `note` is a list of texts or one text. `mandatory` has `true` at the places of those that are. */
export function notesOf(note: Json | undefined, mandatory: Json | undefined): Note[] {
  return (Array.isArray(note) ? note : [note]).flatMap((text, at) =>
    typeof text === 'string' ? [{ text, mandatory: textAt(mandatory, String(at)) === 'true' }] : [],
  );
}

/** The language that the labels are in, as PxWeb, Eurostat or PxStat say it. */
export function declaredLanguage(dataset: JsonObject): string | undefined {
  const extension = objectAt(dataset, 'extension');
  return (
    textAt(extension, 'lang') ??
    textAt(extension, 'px', 'language') ??
    textAt(extension, 'language', 'code') ??
    textAt(dataset, 'language')
  );
}

export function describeDataset(dataset: JsonObject, lang: string | null): Property[] {
  const extension = objectAt(dataset, 'extension');
  const px = Object.entries(PX_FIELDS).map(
    ([field, predicate]) =>
      [predicate, textAt(extension, 'px', field) ?? textAt(extension, field)] as const,
  );
  const said = Object.fromEntries(px);
  const description = said['description'] ?? textAt(dataset, 'description');
  // An export has the description among the notes too.
  const notes = notesOf(dataset.get('note'), extension?.get('noteMandatory')).filter(
    ({ text }) => text !== description,
  );
  const meanings = [objectAt(dataset, 'status'), objectAt(extension, 'status')].flatMap((one) => {
    const labels = objectAt(one, 'label');
    return [...(labels?.keys() ?? [])].map((status) => [status, textAt(labels, status)] as const);
  });
  return [
    ...properties(lang, {
      ...said,
      name: textAt(dataset, 'label') ?? textAt(dataset, 'title'),
      description,
      table_id: said['table_id'] ?? textAt(extension, 'datasetId') ?? textAt(extension, 'id'),
      source: textAt(dataset, 'source'),
      href: textAt(dataset, 'href'),
      updated: updateOf(dataset),
      contact: contactsIn(extension?.get('contact')),
    }),
    ...noteProperties(lang, notes),
    ...statusProperties(lang, new Map(meanings)),
  ];
}

/** `updated` may not have a time without a zone, so an export has only the day there. */
function updateOf(dataset: JsonObject): string | undefined {
  const [day, time] = [textAt(dataset, 'updated'), textAt(dataset, 'extension', 'updated')];
  return time?.startsWith(day ?? '') ? time : day;
}

function contactsIn(given: Json | undefined): string {
  const lines = (Array.isArray(given) ? given : [given]).map((one) => {
    if (!(one instanceof JsonObject)) return one;
    const parts = ['name', 'organization', 'phone', 'mail', 'email'].map((key) => textAt(one, key));
    return textAt(one, 'raw') ?? parts.filter(Boolean).join(', ');
  });
  return [...new Set(lines.filter((line) => typeof line === 'string'))].join('\n');
}

/** `extension.cellNotes` has a `text` for the cells `at` a category of some dimensions. */
export function readCellNotes(
  dataset: JsonObject,
  variables: readonly Variable[],
  lang: string | null,
  spot: Spot,
  report: Report,
): ParsedCellNote[] {
  const listed = objectAt(dataset, 'extension')?.get('cellNotes');
  if (!Array.isArray(listed)) return [];
  const ids = new Map(
    variables.map(({ id, categories }) => [id, new Set<Json>(categories.map((one) => one.id))]),
  );
  return listed.flatMap((entry) => {
    const [text, at] = [textAt(entry, 'text'), objectAt(entry, 'at')];
    if (text === undefined || !at) return [];
    if ([...at].some(([dimension, id]) => !ids.get(dimension)?.has(id))) {
      const problem = `the note ${quote(text)} is on a cell that the dataset does not have`;
      report.warn('unknown cell', { ...spot, line: at.line }, `${problem}. It is left out.`);
      return [];
    }
    const note = { text, mandatory: textAt(entry, 'mandatory') === 'true' };
    return [{ at: variables.map(({ id }) => textAt(at, id)), about: noteProperties(lang, [note]) }];
  });
}
