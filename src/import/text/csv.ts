import { unreadable } from '../report.js';
import { countLineEnds, decodeChunks, type TextFile } from './encoding.js';

/** A row that is not blank. Unquoted cells are trimmed. */
export interface Row {
  readonly line: number;
  readonly cells: string[];
  /** How many spaces were trimmed from the start of the first cell, if any. */
  readonly indent?: number;
  /** Set on a last row that no line end follows. */
  readonly unended?: true;
}

export const SEPARATORS = [';', '\t', ',', '|'] as const;

const MAX_ROW_LENGTH = 16_000_000;

/**
 * The rows of a delimited file, in batches. General parsers are several times slower than COPY when
 * asked for line numbers, so this splits a line without quotes directly.
 */
export async function* readRows(file: TextFile, separator: string): AsyncGenerator<Row[]> {
  const splitter = new Splitter(file.name, separator);
  try {
    for await (const chunk of decodeChunks(file)) {
      splitter.feed(chunk, false);
      yield splitter.take();
    }
    splitter.feed('', true);
  } catch (error) {
    // The rows before an error are good, and the header may be among them.
    yield splitter.take();
    throw error;
  }
  yield splitter.take();
}

const OPENING_QUOTE = / *"/y;

class Splitter {
  #rows: Row[] = [];
  #rest = '';
  /** The length of the unfinished row when it was last parsed. */
  #unfinishedLength = 0;
  #line = 1;
  /** Matches text outside quotes, and the separator or line end after it. */
  readonly #unquotedField: RegExp;

  constructor(
    readonly file: string,
    readonly separator: string,
  ) {
    const mark = `\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}`;
    this.#unquotedField = new RegExp(`([^${mark}\\r\\n]*)(${mark}|\\r\\n?|\\n|$)`, 'y');
  }

  take(): Row[] {
    return this.#rows.splice(0);
  }

  feed(chunk: string, isLast: boolean): void {
    const zero = chunk.indexOf('\0');
    this.#rest += zero < 0 ? chunk : chunk.slice(0, zero);
    // Trying a very long row again after every chunk would take quadratic time.
    if (isLast || this.#rest.length >= 2 * this.#unfinishedLength) this.#split(this.#rest, isLast);
    if (zero >= 0) {
      this.#line += countLineEnds(this.#rest);
      throw this.#fault('this line has a zero byte, so the file is damaged or is not text.');
    }
    if (this.#unfinishedLength > MAX_ROW_LENGTH)
      throw this.#fault('this row does not end. Is a closing quote missing?');
  }

  #split(text: string, isLast: boolean): void {
    const isPlain = !/["\r]/.test(text);
    const isPadded = /[^\S\n\r\t]/.test(text) || (this.separator !== '\t' && text.includes('\t'));
    const special = /["\r\n]/g;
    let start = 0;
    while (start < text.length) {
      special.lastIndex = start;
      const end = isPlain ? text.indexOf('\n', start) : (special.exec(text)?.index ?? -1);
      if (end >= 0 && text[end] !== '"') {
        const cells = text.slice(start, end).split(this.separator);
        const row = {
          line: this.#line++,
          cells: isPadded ? cells.map((cell) => cell.trim()) : cells,
        };
        this.#keep(isPadded ? withIndent(row, text, start) : row);
        start = end + (text[end] === '\r' && text[end + 1] === '\n' ? 2 : 1);
      } else {
        const next = this.#readFields(text, start, isLast);
        if (next === undefined) break;
        start = next;
      }
    }
    this.#rest = text.slice(start);
    this.#unfinishedLength = this.#rest.length;
  }

  /**
   * Reads one row field by field. Gives the start of the next, or undefined if more text is needed.
   */
  #readFields(text: string, start: number, isLast: boolean): number | undefined {
    const cells: string[] = [];
    let lineEnds = 1;
    for (let at = start; ; at = this.#unquotedField.lastIndex) {
      OPENING_QUOTE.lastIndex = at;
      const opening = OPENING_QUOTE.test(text) ? OPENING_QUOTE.lastIndex : undefined;
      const closing = opening && closingQuote(text, opening);
      if (closing === -1 && !isLast) return undefined;
      if (closing === -1)
        throw this.#fault('a quote opens here and never closes. Is the file cut short?');
      this.#unquotedField.lastIndex = closing ? closing + 1 : at;
      const [, unquoted = '', end = ''] = this.#unquotedField.exec(text) ?? [];
      if (end === '' && !isLast) return undefined;
      if (closing) {
        const quoted = text.slice(opening, closing);
        const within = countLineEnds(quoted);
        if (within > 0 && unquoted.trim())
          throw this.#fault('a quote opens here and does not close where its field ends.');
        lineEnds += within;
        // Text after the closing quote shows that the quotes were part of the text.
        cells.push(
          unquoted.trim()
            ? `"${quoted}"${unquoted}`.trim()
            : quoted.replaceAll('""', '"').replace(/\r\n?/g, '\n'),
        );
      } else cells.push(unquoted.trim());
      if (end === this.separator) continue;
      const row: Row = { line: this.#line, cells, ...(end === '' && { unended: true }) };
      this.#keep(withIndent(row, text, start));
      this.#line += lineEnds;
      return this.#unquotedField.lastIndex;
    }
  }

  #keep(row: Row): void {
    // Old DOS programs end a file with Ctrl-Z.
    if (row.cells.some((cell) => cell !== '' && cell !== '\x1A')) this.#rows.push(row);
  }

  #fault(message: string): Error {
    return unreadable({ file: this.file, line: this.#line }, message);
  }
}

function withIndent(row: Row, text: string, start: number): Row {
  let end = start;
  while (text[end] === ' ' || text[end] === '\u00A0') end++;
  return end === start ? row : { ...row, indent: end - start };
}

/**
 * The next quote that is not doubled, or -1. A regular expression would overflow the stack on a
 * field with many doubled quotes.
 */
function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/** One line of a delimited file, quoted so that `readRows` gives the same cells back. */
export function csvLine(cells: readonly (string | null)[], separator: string): string {
  const quoted = cells.map((cell) => {
    const text = cell ?? '';
    const isBare = !/["\r\n]|^\s|\s$/.test(text) && !text.includes(separator);
    return isBare ? text : `"${text.replaceAll('"', '""')}"`;
  });
  return `${quoted.join(separator)}\n`;
}
