import { enforce } from '../limits.js';
import { unreadable } from '../report.js';
import type { SourceRow } from '../table/row-source.js';
import type { XmlAttributes, Listener } from './archive.js';
import { digitsIn } from './numbers.js';
import { isInString, isTrue, unescaped, type Workbook } from './workbook.js';

const MAX_ROW_LENGTH = 16_000_000;
/** How wide ECMA-376 makes one step of a cell's indent. */
const SPACES_PER_INDENT = 3;

export interface Worksheet {
  readonly workbook: Workbook;
  readonly part: string;
  /** What messages call it. */
  readonly file: string;
  readonly merges: ReadonlyMap<string, number>;
}

/** The rows of a worksheet that are not blank, in batches. */
export async function* readSheetRows(sheet: Worksheet): AsyncGenerator<SourceRow[]> {
  const reader = new RowReader(sheet);
  for await (const _ of sheet.workbook.archive.walk(sheet.part, 'maxSheetSize', reader))
    yield reader.rows.splice(0);
}

function columnOf(reference: string): number {
  let column = 0;
  for (const letter of /^[A-Z]{1,4}/i.exec(reference)?.[0].toUpperCase() ?? '')
    column = column * 26 + letter.charCodeAt(0) - 64;
  return column - 1;
}

class RowReader implements Listener {
  readonly rows: SourceRow[] = [];
  #line = 0;
  #cells: string[] = [];
  #numbers: (string | null | undefined)[] = [];
  #length = 0;
  #indent = 0;
  #column = -1;
  #cell: XmlAttributes = {};
  #text: string | undefined;
  #hasFormula = false;
  /** By column, the merged cells that reach further down. */
  readonly #merged = new Map<number, { text: string; lastLine: number }>();

  constructor(readonly sheet: Worksheet) {}

  open(name: string, attributes: XmlAttributes): void {
    if (name === 'row') {
      this.#line = Math.max(Number(attributes.r) || 0, this.#line + 1);
      [this.#cells, this.#numbers, this.#length, this.#column] = [[], [], 0, -1];
      this.#indent = 0;
    } else if (name === 'c') {
      this.#column = attributes.r ? columnOf(attributes.r) : this.#column + 1;
      [this.#cell, this.#text, this.#hasFormula] = [attributes, undefined, false];
    } else if (name === 'f') this.#hasFormula = true;
  }

  text(piece: string, within: readonly string[]): void {
    if (within.at(-1) !== 'v' && !isInString(within)) return;
    this.#text = (this.#text ?? '') + piece;
    if ((this.#length += piece.length) > MAX_ROW_LENGTH)
      throw this.sheet.workbook.archive.tooLarge('a row of more than 16 million characters');
  }

  close(name: string): void {
    if (name === 'c') this.#endCell();
    else if (name === 'row' && this.#cells.length > 0) this.#endRow();
  }

  #endCell(): void {
    const { workbook, file, merges } = this.sheet;
    const spot = { file, line: this.#line };
    const { r: reference = '', t: type } = this.#cell;
    // A formula that gives no text has the type `str`, and nothing in it.
    const isMissing = this.#text === undefined && type !== 'str';
    // Programs that cannot calculate write 0 for the result, and ask for it to be calculated.
    if (this.#hasFormula && (isMissing || (workbook.isUncalculated && this.#text === '0'))) {
      throw unreadable(
        spot,
        `the formula in ${reference || 'this row'} has never been calculated. Recalculate the workbook in a spreadsheet, and save it.`,
      );
    }
    const [written, number] = this.#content();
    const text = written.trimStart();
    if (text === '') return;
    if (this.#column === 0) {
      const steps = workbook.indents[Number(this.#cell.s ?? 0)] ?? 0;
      this.#indent = steps * SPACES_PER_INDENT + written.length - text.length;
    }
    if (this.#column < 0)
      throw workbook.archive.damaged(`row ${this.#line} has a cell with no column`);
    enforce(workbook.archive.limits, 'maxColumns', this.#column + 1, spot, 'this row');
    this.#put(this.#column, text, number);
    const lastLine = merges.get(reference);
    if (lastLine) this.#merged.set(this.#column, { text, lastLine });
  }

  /** What the cell shows, and its digits if it holds a number. */
  #content(): [text: string, number?: string] {
    const { archive, strings, styleAt } = this.sheet.workbook;
    const { t: type = 'n', s: styleNumber = 0 } = this.#cell;
    const text = this.#text ?? '';
    if (text.trim() === '') return [''];
    if (type === 's') {
      const shared = strings[Number(text)];
      if (shared === undefined) throw archive.damaged(`the text of row ${this.#line} is missing`);
      return [shared];
    }
    if (type === 'b') return [isTrue(text) ? 'TRUE' : 'FALSE'];
    if (type === 'd') return [text.replace(/T00:00(:00(\.0+)?)?Z?$/, '')];
    const digits = type === 'n' ? digitsIn(text.trim()) : null;
    if (digits === null) return [unescaped(text)];
    const style = styleAt(Number(styleNumber));
    // Some programs write the year 2024 as 2024.0.
    const shown = style.show(digits.replace(/\.0+$/, ''));
    return style.isDate ? [shown] : [shown, digits];
  }

  #endRow(): void {
    for (const [column, { text, lastLine }] of this.#merged) {
      if (this.#line > lastLine) this.#merged.delete(column);
      else if (!this.#cells[column]) this.#put(column, text, null);
    }
    const row = { line: this.#line, cells: this.#cells, numbers: this.#numbers };
    this.rows.push(this.#indent > 0 ? { ...row, indent: this.#indent } : row);
  }

  #put(column: number, text: string, number: string | null | undefined): void {
    while (this.#cells.length < column) this.#cells.push('');
    this.#cells[column] = text;
    this.#numbers[column] = number;
  }
}
