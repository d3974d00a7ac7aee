// Another table under the first one, whose figures would go under the first one's headings.
import { required } from '../../model/errors.js';
import type { Report } from '../report.js';
import { kindOfCell } from './cell-text.js';
import { partsOfRow } from './header-above.js';
import type { Header } from './header.js';
import { isPeriod } from './headings.js';
import type { SourceRow } from './row-source.js';

/** Takes each row of the body, and reports a header that follows a blank line or a title. */
export function watchForSecondTable(
  file: string,
  { rows, figures }: Header,
  report: Report,
): (row: SourceRow) => void {
  const header = partsOfRow(required(rows.at(-1)), figures);
  const hasPeriods = header.over.some(isPeriod);
  const isHeading = (text: string): boolean =>
    isPeriod(text) ? hasPeriods : kindOfCell(text) === 'text';
  let lastData: number | undefined;
  return (row) => {
    if (!figures.some((at) => row.cells[at])) return;
    const end = lastData;
    lastData = row.line;
    if (end === undefined || row.line === end + 1) return;
    const { over, stub, isComplete } = partsOfRow(row, figures);
    const texts = over.filter(Boolean);
    if (!texts.every(isHeading) || new Set(texts).size < texts.length) return;
    // Without a name for the labels, words may be the units of a section.
    if (stub.length === 0 && !texts.every(isPeriod)) return;
    const message = `another table seems to start here, and one is read at a time. For the first, give --last-line ${end}. For this one, give --header-line ${row.line}. If they are one table, give its last line with --last-line.`;
    // A page may repeat the header, and one word or year may be a value.
    const isSure =
      isComplete &&
      over.join() !== header.over.join() &&
      (over.length > 1 || stub.join() === header.stub.join());
    report[isSure ? 'error' : 'warn']('second table', { file, line: row.line }, message);
  };
}
