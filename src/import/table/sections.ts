// For `--sections`: rows that head the rows under them.
import { required } from '../../model/errors.js';
import { kindOfCell } from './cell-text.js';
import { nonEmptyTexts, type SourceRow } from './row-source.js';

export function isSectionTitle(row: SourceRow): boolean {
  const [text = '', second] = nonEmptyTexts(row);
  return second === undefined && (kindOfCell(text) === 'text' || row.cells[0] === text);
}

/**
 * The labels that each block has, if the first rows are blocks that start with a row of their own, as
 * ages are under each district's total.
 */
export function blockLabels(head: readonly SourceRow[]): string[] | undefined {
  const labels = head.map(({ cells }) => cells[0] ?? '');
  const size = labels.indexOf(labels[1] ?? '', 2) - 1;
  if (size < 3 || labels.length < size * 2 || isSectionTitle(required(head[0]))) return undefined;
  const known = labels.slice(0, size * 2);
  const isRegular = known.every((label, at) =>
    at % size === 0 ? known.lastIndexOf(label) === at : label === known[at % size],
  );
  return isRegular ? labels.slice(1, size) : undefined;
}

/** Puts the title of its section in a last cell of each row. A title with figures is their total. */
export function addSections(
  width: number,
  block: readonly string[] | undefined,
): (row: SourceRow) => SourceRow[] {
  let section = '';
  const within = block && new Set(block);
  return (row) => {
    const cells = row.cells.slice(0, width);
    if (within?.has(cells[0] ?? '') === false) [section, cells[0]] = [cells[0] ?? '', 'Total'];
    else if (!within && isSectionTitle(row)) {
      section = row.cells.join('');
      return [];
    }
    return [{ ...row, cells: [...cells, section] }];
  };
}
