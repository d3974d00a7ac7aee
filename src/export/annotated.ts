// Cells in a spreadsheet's lines, each with all that is said of it.
import { required } from '../model/errors.js';
import { isEmpty } from '../model/number.js';
import { repeat, type Work } from '../model/work.js';
import { notesOnCell, statusNameIn, unitOfCell } from '../query/cell-notes.js';
import { storedIn } from '../query/cell.js';
import { aboutLines } from './about.js';
import type { Extract } from './extract.js';
import type { Limits } from './limits.js';
import { figureOf, sliceRows, type ExportRows } from './rows.js';

/** The lines of a slice's CSV, with more columns after its own. */
function annotatedRows(extract: Extract, { kinds }: Limits): ExportRows {
  const plain = sliceRows(extract);
  const more = ['status name', 'flag', 'unit', ...kinds.map(({ label }) => label), 'note'];
  return {
    ...plain,
    head: plain.head.map((names) => [...names, ...more]),
    line(index) {
      const cell = extract.cell(index);
      if (!cell) return [...plain.line(index), ...more.map(() => '')];
      const { language } = cell.grid.view;
      const notes = notesOnCell(cell, language).map(({ text }) => text);
      return [
        ...plain.line(index),
        statusNameIn(cell, language) ?? '',
        storedIn(cell).status ?? '',
        unitOfCell(cell, language) ?? '',
        ...kinds.map(({ beside }) => beside(cell)).map((limit) => (limit ? figureOf(limit) : '')),
        notes.join('\n'),
      ];
    },
  };
}

/** What holds for all the figures, an empty line, and a line for each cell. */
export function annotatedCsvRows(extract: Extract, limits: Limits): ExportRows {
  const rows = annotatedRows(extract, limits);
  const about = [['Title', extract.title], ...aboutLines(extract, limits)];
  return { ...rows, head: [...about, [], ...rows.head] };
}

/**
 * The cells of which a workbook's first sheet does not tell all: those with limits, and with
 * `listsFlags` those with a flag, which a table shows only as a part of the number's format.
 */
export function* detailRows(
  extract: Extract,
  limits: Limits,
  listsFlags: boolean,
): Work<ExportRows> {
  const listed: number[] = [];
  yield* repeat(listsFlags || limits.kinds.length > 0 ? extract.size : 0, (index) => {
    const cell = extract.cell(index);
    if (!cell) return;
    const { raw, status } = storedIn(cell);
    const hasLimit = limits.kinds.some(({ beside }) => {
      const limit = beside(cell);
      return limit && !isEmpty(storedIn(limit));
    });
    if (hasLimit || (listsFlags && status && raw?.trim())) listed.push(index);
  });
  const rows = annotatedRows(extract, limits);
  return { ...rows, length: listed.length, line: (at) => rows.line(required(listed[at])) };
}
