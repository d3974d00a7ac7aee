// How notes and the meanings of statuses stand in metadata.
import type { Property, Triple } from './dataset.js';
import { propertyOf, type Language } from './language.js';
import { plainText } from './plain-text.js';

export interface Note {
  readonly text: string;
  /** It must be shown with the figures. */
  readonly mandatory: boolean;
}

/** `meta:comment` is tiku's. A number after a colon gives a note's place, as triples have no order. */
const NOTE = /^(?:(mandatory_)?note(?::(\d+))?|meta:comment)$/;
const BETWEEN_NOTES = '\n\n';

export function isNotePredicate(predicate: string): boolean {
  return NOTE.test(predicate);
}

/**
 * The properties that hold a thing's notes in one language. `note` has them all as one text, for
 * those who read `property(predicate: "note")`. A plain text is a note that is not mandatory.
 */
export function noteProperties(
  lang: string | null,
  given: readonly (Note | string | null | undefined)[],
): Property[] {
  const notes = distinctNotes(
    given.flatMap((one) => {
      const note = typeof one === 'string' ? { text: one, mandatory: false } : one;
      const text = plainText(note?.text ?? '').trim();
      return note && text ? [{ ...note, text }] : [];
    }),
  );
  if (notes.length === 0) return [];
  const all = { predicate: 'note', lang, value: notes.map(({ text }) => text).join(BETWEEN_NOTES) };
  if (notes.length === 1 && !notes[0]?.mandatory) return [all];
  const each = notes.map(({ text, mandatory }, at) => ({
    predicate: `${mandatory ? 'mandatory_' : ''}note:${at + 1}`,
    lang,
    value: text,
  }));
  return [all, ...each];
}

/** Each text once, the mandatory ones first. */
export function distinctNotes(notes: readonly Note[]): Note[] {
  const byText = new Map<string, Note>();
  for (const mandatory of [true, false]) {
    for (const note of notes)
      if (note.mandatory === mandatory && !byText.has(note.text)) byText.set(note.text, note);
  }
  return [...byText.values()];
}

/** Many cells share a note, and the cells of a list have one language. */
const latest = new WeakMap<readonly Triple[], Language & { readonly notes: readonly Note[] }>();

/** A thing's notes, in the nearest language that it has any in. */
export function notesIn(about: readonly Triple[], language: Language): readonly Note[] {
  const known = latest.get(about);
  if (known?.asked === language.asked && known.server === language.server) return known.notes;
  const all = about.filter(({ predicate, value }) => NOTE.test(predicate) && value.trim() !== '');
  if (all.length === 0) return [];
  const notes = inNearestLanguage(all, language);
  latest.set(about, { ...language, notes });
  return notes;
}

function inNearestLanguage(all: readonly Triple[], language: Language): Note[] {
  const tags = all.map((triple) => ({ ...triple, predicate: 'lang', value: triple.lang ?? '' }));
  const nearest = propertyOf(tags, 'lang', language);
  // A note that has no language is for every reader.
  return distinctNotes(
    [...new Set([nearest, ''])].flatMap((tag) =>
      listed(all.filter(({ lang }) => (lang ?? '') === tag)),
    ),
  );
}

function listed(triples: readonly Triple[]): Note[] {
  const notes = triples
    .map(({ predicate, value: text }) => {
      const [, mandatory, place] = NOTE.exec(predicate) ?? [];
      return { text, mandatory: mandatory !== undefined, place: Number(place ?? 0) };
    })
    .sort((a, b) => a.place - b.place);
  const numbered = notes.filter(({ place }) => place > 0);
  const whole = numbered.map(({ text }) => text).join(BETWEEN_NOTES);
  // Runs of tiku and of the last release were stored with their markup.
  return notes
    .filter(({ text, place }) => place > 0 || text !== whole)
    .map(({ text, mandatory }) => ({ text: plainText(text), mandatory }))
    .filter(({ text }) => text !== '');
}

export const STATUS_PREFIX = 'status:';

/** The properties of a cube that say what its statuses mean. */
export function statusProperties(
  lang: string | null,
  meanings: Iterable<readonly [status: string, meaning: string | null | undefined]>,
): Property[] {
  return [...meanings].flatMap(([status, meaning]) =>
    status.trim() && meaning?.trim()
      ? [{ predicate: STATUS_PREFIX + status.trim(), lang, value: meaning.trim() }]
      : [],
  );
}
