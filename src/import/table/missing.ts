// Numbers such as -999, which some programs write where they have no figure.
import type { SourceRow } from './row-source.js';

const STAND_IN = /^-(99+|6{4,}|8{4,})([.,][09]+)?$/;

/** For `--missing`: puts a marker in place of those numbers in the columns of values. */
export function markMissing(
  columns: readonly number[],
  missing: readonly string[],
): (row: SourceRow) => SourceRow {
  const wanted = new Set(missing.map(numberIn));
  return (row) => {
    const marked = columns.filter((at) => wanted.has(numberIn(row.cells[at] || 'blank')));
    if (marked.length === 0) return row;
    return {
      ...row,
      cells: row.cells.map((text, at) => (marked.includes(at) ? '..' : text)),
      numbers: row.numbers?.map((number, at) => (marked.includes(at) ? undefined : number)),
    };
  };
}

function numberIn(text: string): number | string {
  const number = Number(text.replace(',', '.'));
  return Number.isNaN(number) ? text : number;
}

/** Follows the negative values of a measure, for one that looks made up and lies far below the others. */
export class StandInFinder {
  #found: { text: string; line: number } | undefined;
  #lowestOther = 0;

  add(text: string, line: number): void {
    if (STAND_IN.test(text)) this.#found ??= { text, line };
    else this.#lowestOther = Math.min(this.#lowestOther, Number(numberIn(text)) || 0);
  }

  get standIn(): { text: string; line: number } | undefined {
    const isApart = Number(numberIn(this.#found?.text ?? '')) < this.#lowestOther * 2;
    return isApart ? this.#found : undefined;
  }
}
