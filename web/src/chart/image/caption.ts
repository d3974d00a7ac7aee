// What the page says around a chart, and a saved image must therefore say itself.
import { fill, type Words } from '../../../../src/protocols/pages/words/index.js';
import type { CreditsFragment } from '../../api/operations.generated.js';
import { footnotesOf, type Subject } from '../../table/footnotes.js';
import { placeOf } from '../../table/note-place.js';
import type { Table } from '../../table/table.js';
import type { Reader } from '../period-label.js';

export interface Caption {
  readonly title: string;
  /** The measure with its unit, and where the other dimensions stand. */
  readonly subtitle: string;
  /** The cube, its dimensions and the nodes that are held, with their notes. */
  readonly subjects: readonly Subject[];
  readonly cautions?: readonly string[];
  readonly credits: Pick<CreditsFragment, 'source' | 'license'> | null;
}

/** Every figure may have a note of its own. */
const MAX_NOTES = 20;

/** The mandatory notes that bear on the figures that are drawn, each with what it is on. */
export function mandatoryNotes({ subjects }: Caption, table: Table, reader: Reader): string[] {
  const andMore = (count: number): string =>
    fill(reader.words.andOthers, { count: count.toLocaleString(reader.lang) });
  const notes = [...footnotesOf(subjects, table).values()].filter(({ mandatory }) => mandatory);
  const lines = notes
    .slice(0, MAX_NOTES)
    .map((note) => [placeOf(note, table, andMore), note.text].filter(Boolean).join(': '));
  return notes.length > MAX_NOTES ? [...lines, andMore(notes.length - MAX_NOTES)] : lines;
}

export function creditLines({ credits }: Caption, words: Words): string[] {
  return [
    ...(credits?.source ? [`${words.source}: ${credits.source}`] : []),
    ...(credits?.license ? [`${words.license}: ${credits.license}`] : []),
  ];
}
