// For `--fill-down`: labels and years that a printed table gives only where they change.
import { partOfYear } from './parts-of-year.js';
import type { SourceRow } from './row-source.js';

export function isDitto(text = ''): boolean {
  return /^(["”„〃»]|''|-"-|do\.|ditto|idem)$/i.test(text);
}

/** Fills a row's leading empty label cells, and those with a ditto mark, from the row above. */
export function fillDownLabels(labelColumns: readonly number[]): (row: SourceRow) => SourceRow {
  let above: readonly string[] = [];
  return (row) => {
    const cells = [...row.cells];
    for (const at of labelColumns) {
      if (row.cells[at]) break;
      cells[at] = above[at] ?? '';
    }
    for (const at of labelColumns) if (isDitto(cells[at]) && above[at]) cells[at] = above[at];
    above = cells;
    return { ...row, cells };
  };
}

/** Gives the `Feb` that follows `2024 Jan` its year, in the first column. */
export function fillDownYears(): (row: SourceRow) => SourceRow {
  let year: string | undefined;
  return (row) => {
    const [label = ''] = row.cells;
    if (year && partOfYear(label)) return { ...row, cells: row.cells.with(0, year + label) };
    const [, start, rest = ''] = /^(\d{4}[ :-]+)(.+)$/.exec(label) ?? [];
    year = start && partOfYear(rest) ? start : undefined;
    return row;
  };
}
