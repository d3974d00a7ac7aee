// Footnote numbers that stand bare after a label, as in `Food 5`, and would pass for a part of it.
import { groupBy } from '../../model/maps.js';
import { copyString } from './cell-text.js';
import { nonEmptyTexts, type RowSource, type SourceRow } from './row-source.js';

/** Tables with footnotes are made to be read, so a longer file is not searched for them. */
const MAX_LINES = 50_000;
const NUMBERED = /\p{L}\S*( \d\d?)+$/u;

/** The source without those numbers, if it has a title above and numbered footnotes below. */
export async function withoutFootnoteNumbers(source: RowSource): Promise<RowSource> {
  const [title] = source.head;
  const isNumbered = (text: string): boolean => text.length < 400 && NUMBERED.test(text);
  const hasNumbers = source.head.some(({ cells }) => cells.some(isNumbered));
  if (!title || nonEmptyTexts(title).length > 1 || !hasNumbers) return source;

  const [texts, notes] = [new Set<string>(), new Array<string>()];
  for await (const rows of source.rows()) {
    for (const row of rows) {
      if (row.line > MAX_LINES) return source;
      const [number, note = '', third] = nonEmptyTexts(row);
      if (number === String(notes.length + 1) && !third && /\p{L} /u.test(note)) notes.push(note);
      else if (notes.length === 0)
        for (const text of row.cells.filter(isNumbered)) texts.add(copyString(text));
    }
  }
  const found = referencesIn(texts, notes.length);
  if (found.length === 0) return source;
  const labels = new Map(found.map(({ text, label }) => [text, label]));
  const strip = (row: SourceRow): SourceRow => ({
    ...row,
    cells: row.cells.map((text) => labels.get(text) ?? text),
  });
  return {
    ...source,
    head: source.head.map(strip),
    footnotes: new Map(
      found.map(({ label, numbers }) => [label, numbers.flatMap((one) => notes[one - 1] ?? [])]),
    ),
    async *rows() {
      for await (const rows of source.rows()) yield rows.map(strip);
    },
  };
}

/**
 * Footnotes are numbered in the order in which they are first referred to, which `Under 15` is not
 * likely to fit. Texts such as `Zone 1` and `Zone 2` need their numbers to differ, and keep them.
 */
function referencesIn(
  texts: Iterable<string>,
  count: number,
): { text: string; label: string; numbers: number[] }[] {
  let highest = 0;
  const found = [...texts].flatMap((text) => {
    const all = (NUMBERED.exec(text)?.[0].split(' ') ?? []).slice(1).map(Number);
    const fitsFrom = (start: number): boolean =>
      all
        .slice(start)
        .every(
          (one, at, own) =>
            one > (own[at - 1] ?? 0) &&
            one <= Math.min(count, Math.max(highest, own[at - 1] ?? 0) + 1),
        );
    const start = all.findIndex((_, at) => fitsFrom(at));
    if (start < 0) return [];
    const numbers = all.slice(start);
    highest = Math.max(highest, ...numbers);
    return [{ text, label: text.slice(0, -numbers.join(' ').length - 1), numbers }];
  });
  const alone = [...groupBy(found, ({ label }) => label).values()].filter((one) => !one[1]);
  return highest * 2 > count ? alone.flat() : [];
}
