import { unreadable } from '../report.js';
import { rowWidth, nonEmptyTexts, isWord, type RowSource, type SourceRow } from './row-source.js';

/** The first row that is about as wide as the table. What is above it is a title. */
export async function findHeader(source: RowSource, line: number | undefined): Promise<SourceRow> {
  const { file, head } = source;
  const wide = head.filter((row) => nonEmptyTexts(row).length > 1);
  const medianWidth = wide.map(rowWidth).sort((a, b) => a - b)[Math.floor(wide.length / 2)] ?? 0;
  const isWideEnough = (row: SourceRow): boolean =>
    rowWidth(row) >= medianWidth && nonEmptyTexts(row).length > medianWidth / 2 - 1;
  const header =
    line === undefined
      ? wide.find((row, at) => isWideEnough(row) && !groupsColumns(row, wide[at + 1]))
      : head.find((row) => row.line === line);
  if (header) return header;

  // A syntax error may have hidden the header. Reading on throws it, which says more than "no
  // header".
  for await (const rows of source.rows()) if (rows.length > head.length) break;
  if (line !== undefined) throw unreadable({ file, line }, 'there is no header on this line.');
  throw unreadable(
    { file },
    head.length === 0
      ? 'it has no rows, so there is nothing to import.'
      : 'no header was found. A table has at least two columns, with commas, semicolons or tabs between them. If a long title comes first, give --header-line.',
  );
}

/**
 * Whether a row is the upper line of a two-line header: group labels with gaps between them, above
 * a row that names every column.
 */
function groupsColumns(row: SourceRow, next: SourceRow | undefined): boolean {
  const [groupLabels, names] = [nonEmptyTexts(row), next ? nonEmptyTexts(next) : []];
  const hasGap = groupLabels.length < rowWidth(row) - row.cells.findIndex(Boolean);
  const isHeader = new Set(names).size >= rowWidth(row) && names.every(isWord);
  return hasGap && isHeader && !groupLabels.some((text) => /\d/.test(text));
}
