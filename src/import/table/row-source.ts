import type { Row } from '../text/csv.js';

/** A row of a delimited file or of a worksheet. */
export interface SourceRow extends Row {
  /**
   * The values that a worksheet holds as numbers, which need no guessing and may differ from the
   * text shown. Null marks a cell that only repeats the merged cell above it.
   */
  readonly numbers?: readonly (string | null | undefined)[];
}

/** The rows of a file that are not blank. */
export interface RowSource {
  /** The file's name in messages. */
  readonly file: string;
  /** The first rows, in which the header is looked for. */
  readonly head: readonly SourceRow[];
  /** Undefined for a worksheet, whose rows also lack their trailing empty cells. */
  readonly separator?: string;
  /** The worksheet's name, if its workbook has several. */
  readonly sheet?: string;
  /** The text of the cover sheets before it. */
  readonly cover?: readonly SourceRow[];
  /** The footnotes that each label referred to. */
  readonly footnotes?: ReadonlyMap<string, readonly string[]>;
  /** Whether a value may have a flag after it in its cell. */
  readonly hasFlags?: boolean;
  /** All rows in batches, from the start each time that it is called. */
  rows(): AsyncIterable<SourceRow[]>;
}

/** How many rows `head` has. The first release looked no further than the default. */
export function headSize({ plain }: { readonly plain?: boolean }): number | undefined {
  return plain ? undefined : 120;
}

/** How many cells a row has, up to the last one that is not empty. */
export function rowWidth({ cells }: Row): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

export function nonEmptyTexts({ cells }: Row): string[] {
  return cells.filter((cell) => cell !== '');
}

/** Whether a text is a number, however its digits are grouped. */
export function isNumeral(text: string): boolean {
  return /^[-+−–]?[.,]?\d[\d\s.,'’]*(e[-+]?\d+)?$/i.test(text);
}

/** Whether a text is a label: it has letters, and is not a marker such as `n/a` or `12 p`. */
export function isWord(text: string): boolean {
  return (
    /\p{L}/u.test(text) &&
    !/^(#.*|n[./]?a\.?|nan|null|none|[a-z:]|\[\w+\]|[\d.:]+ [a-z]+)$/i.test(text)
  );
}
