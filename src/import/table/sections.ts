// For `--sections`: rows that head the rows under them.
import { required } from '../../model/errors.js';
import { kindOfCell } from './cell-text.js';
import { nonEmptyTexts, type SourceRow } from './row-source.js';

export function isSectionTitle(row: SourceRow): boolean {
  const [text = '', second] = nonEmptyTexts(row);
  return second === undefined && (kindOfCell(text) === 'text' || row.cells[0] === text);
}

/**
 * How many rows each section has, if the first rows are blocks that have the same labels under a
 * first row of their own, as ages are under each district's total.
 */
export function blockSize(head: readonly SourceRow[]): number | undefined {
  const labels = head.map(({ cells }) => cells[0]);
  const size = labels.indexOf(labels[1], 2) - 1;
  const known =
    size > 2 ? labels.slice(0, size * Math.min(3, Math.floor(labels.length / size))) : [];
  const isRegular = known.every((label, at) =>
    at % size === 0 ? known.lastIndexOf(label) === at : label === known[at % size],
  );
  return known.length > size && isRegular && !isSectionTitle(required(head[0])) ? size : undefined;
}

/** Puts the title of its section in a last cell of each row. A title with figures is their total. */
export function addSections(
  width: number,
  size: number | undefined,
): (row: SourceRow) => SourceRow[] {
  let [section, count] = ['', 0];
  return (row) => {
    const cells = row.cells.slice(0, width);
    if (size && count++ % size === 0) [section, cells[0]] = [cells[0] ?? '', 'Total'];
    else if (!size && isSectionTitle(row)) {
      section = row.cells.join('');
      return [];
    }
    return [{ ...row, cells: [...cells, section] }];
  };
}
