// Which columns a heading stands over, in a header of several rows.
import { required } from '../../model/errors.js';
import { partOfYear } from './parts-of-year.js';

/** Each column's texts. A heading holds for the blank cells on its right, within its own group. */
export function spread(
  written: readonly string[][],
  first: number,
  figures: ReadonlySet<number>,
): string[][] {
  const rows = written.map((cells, row) => uncentred(cells, written[row + 1] ?? [], [...figures]));
  const last = Math.max(...figures);
  // A single text at the start of the figures, such as a unit, holds for them all.
  const filled = rows.map((cells) => {
    const isCaption = rows.length > 1 && figures.size > 1 && cells.findLastIndex(Boolean) === first;
    return cells.map((text, at) => (isCaption && figures.has(at) ? (cells[first] ?? '') : text));
  });
  let left: string[] = [];
  return required(rows[0]).map((_, at) => {
    const own = filled.map((cells) => cells[at] ?? '');
    const start = rows.findIndex((cells) => cells[at]);
    if (start < 0) return own.fill('');
    const isGrouped = at > first && at <= last + 1;
    return (left = own.map((text, row) => (isGrouped && row < start ? (left[row] ?? '') : text)));
  });
}

/** Where the headings below repeat in groups, the one text over a group moves to its first column. */
function uncentred(
  cells: string[],
  below: readonly string[],
  figures: readonly number[],
): string[] {
  const headings = figures.map((at) => below[at] ?? '');
  const [first = ''] = headings;
  const size = headings.indexOf(first, 1);
  // A series that starts late in a year may name only the years that start in it.
  const startsLate = partOfYear(first) && !/^(\D*0?1\D*$|jan)/i.test(first);
  if (size < 2 || startsLate || !headings.every((text, at) => text && text === headings[at % size]))
    return cells;
  const moved = [...cells];
  for (let start = 0; start < figures.length; start += size) {
    const group = figures.slice(start, start + size);
    const [at, other] = group.filter((one) => cells[one]);
    if (at === undefined || other !== undefined) return cells;
    moved[at] = '';
    moved[required(group[0])] = required(cells[at]);
  }
  return moved;
}
