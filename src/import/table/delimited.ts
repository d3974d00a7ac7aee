import { required } from '../../model/errors.js';
import { groupBy } from '../../model/maps.js';
import type { ReadOptions } from '../draft.js';
import { unreadable, type Report } from '../report.js';
import { readRows, SEPARATORS, type Row } from '../text/csv.js';
import { openText } from '../text/encoding.js';
import { headRows } from '../text/table.js';
import { headSize, isNumeral, type RowSource } from './row-source.js';
import { splitUnit } from './units.js';

/**
 * A separator is a candidate if it splits at least this share as many rows evenly as the best one.
 * Candidates are tried in the order of `SEPARATORS`, where `;` and tab come before the comma.
 */
const CLOSE_ENOUGH = 0.6;

/** Opens a CSV or TSV file, with the separator that splits its first rows evenly. */
export async function openDelimited(
  file: string,
  options: ReadOptions,
  report: Report,
): Promise<RowSource> {
  const text = await openText(file, report, options.encoding);
  const trials = [];
  for (const separator of options.separator === undefined ? SEPARATORS : [options.separator]) {
    const head = await headRows(text, separator, options.headerLine, headSize(options));
    trials.push({ separator, head, even: rowsOfCommonWidth(head) });
  }
  // Decimal commas split the rows of a file with semicolons as evenly as the semicolons do.
  const best = Math.max(...trials.map(({ even }) => even.length));
  const close = trials.filter(({ even }) => even.length >= best * CLOSE_ENOUGH);
  const { separator, head } =
    close.find(({ even }) =>
      even.some(({ cells }) => cells.some((text) => isNumeral(text) || splitUnit(text))),
    ) ?? required(close[0]);
  const isGuess = !options.plain && options.separator === undefined;
  if (isGuess && isSpaced(head, separator, best)) {
    const problem =
      'the columns seem to have spaces between them, which cannot be told from those in a label.';
    const advice = 'Save the table with commas, semicolons or tabs between them.';
    throw unreadable({ file: text.name }, `${problem} ${advice}`);
  }
  if (isGuess && best === 0 && head.length > 1 && head.every(holdsSeparator)) {
    const problem = 'each line is in quotes as a whole, so it is one field.';
    throw unreadable({ file: text.name }, `${problem} Remove the quotes around the lines.`);
  }
  return { file: text.name, head, separator, rows: () => readRows(text, separator) };
}

function holdsSeparator({ cells }: Row): boolean {
  return SEPARATORS.some((separator) => cells[0]?.includes(separator));
}

/** Whether spaces split more rows evenly than the `best` separator does, with a figure last. */
function isSpaced(head: readonly Row[], separator: string, best: number): boolean {
  const even = rowsOfCommonWidth(
    head.map((row) => ({ ...row, cells: row.cells.join(separator).split(/ +/) })),
  );
  const figures = even.filter(({ cells }) => isNumeral(cells.at(-1) ?? ''));
  return even.length > best && figures.length > head.length / 2;
}

/** The largest set of rows that have the same number of cells, and more than one. */
function rowsOfCommonWidth(rows: readonly Row[]): Row[] {
  const split = rows.filter(({ cells }) => cells.length > 1);
  const groups = [...groupBy(split, ({ cells }) => cells.length).values()];
  return groups.sort((a, b) => b.length - a.length)[0] ?? [];
}
