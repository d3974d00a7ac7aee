import { unreadable } from '../report.js';
import { countLineEnds, decodeChunks, type TextFile } from './encoding.js';

/** A row that is not blank. Unquoted cells are trimmed. */
export interface Row {
  readonly line: number;
  readonly cells: string[];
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
  for await (const chunk of decodeChunks(file)) yield splitter.feed(chunk, false);
  yield splitter.feed('', true);
}

class Splitter {
  #rest = '';
  #line = 1;
  readonly #field: RegExp;

  constructor(
    readonly file: string,
    readonly separator: string,
  ) {
    const mark = `\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}`;
    const space = separator === ' ' ? '' : ' *';
    // A quoted field, or one that does not start with a quote; and then what ends it.
    this.#field = new RegExp(
      `(?:${space}"([^"]*(?:""[^"]*)*)("?)(?!")([^${mark}\\r\\n]*)|([^${mark}\\r\\n]*))(${mark}|\\r\\n?|\\n|$)`,
      'y',
    );
  }

  feed(chunk: string, isLast: boolean): Row[] {
    const text = this.#rest + chunk;
    const zero = text.indexOf('\0');
    if (zero >= 0) {
      this.#line += countLineEnds(text.slice(0, zero));
      throw this.#fault('this line has a zero byte, so the file is damaged or is not text.');
    }
    const rows: Row[] = [];
    const isPlain = !/["\r]/.test(text);
    const isPadded = /[^\S\n\r\t]/.test(text) || (this.separator !== '\t' && text.includes('\t'));
    const special = /["\r\n]/g;
    let start = 0;
    while (start < text.length) {
      special.lastIndex = start;
      const end = isPlain ? text.indexOf('\n', start) : (special.exec(text)?.index ?? -1);
      if (end >= 0 && text[end] !== '"') {
        const cells = text.slice(start, end).split(this.separator);
        this.#keep(rows, {
          line: this.#line++,
          cells: isPadded ? cells.map((cell) => cell.trim()) : cells,
        });
        start = end + (text[end] === '\r' && text[end + 1] === '\n' ? 2 : 1);
      } else {
        const next = this.#readFields(text, start, isLast, rows);
        if (next === undefined) break;
        start = next;
      }
    }
    this.#rest = text.slice(start);
    if (this.#rest.length > MAX_ROW_LENGTH)
      throw this.#fault('this row does not end. Is a closing quote missing?');
    return rows;
  }

  /** Reads one row field by field, and tells where the next starts, unless it needs more text. */
  #readFields(text: string, start: number, isLast: boolean, rows: Row[]): number | undefined {
    const cells: string[] = [];
    let lineEnds = 1;
    this.#field.lastIndex = start;
    for (;;) {
      const [, quoted, closed, after = '', bare = '', end = ''] = this.#field.exec(text) ?? [];
      if (end === '' && !isLast) return undefined;
      if (quoted === undefined) cells.push(bare.trim());
      else if (!closed)
        throw this.#fault('a quote opens here and never closes. Is the file cut short?');
      else {
        const within = countLineEnds(quoted);
        if (within > 0 && after.trim())
          throw this.#fault('a quote opens here and does not close where its field ends.');
        lineEnds += within;
        // Text after the closing quote shows that the quotes were part of the text.
        cells.push(
          after.trim()
            ? `"${quoted}"${after}`.trim()
            : quoted.replaceAll('""', '"').replace(/\r\n?/g, '\n'),
        );
      }
      if (end === this.separator) continue;
      this.#keep(rows, { line: this.#line, cells, ...(end === '' && { unended: true }) });
      this.#line += lineEnds;
      return this.#field.lastIndex;
    }
  }

  #keep(rows: Row[], row: Row): void {
    // Old DOS programs end a file with Ctrl-Z.
    if (row.cells.some((cell) => cell !== '' && cell !== '\x1A')) rows.push(row);
  }

  #fault(message: string): Error {
    return unreadable({ file: this.file, line: this.#line }, message);
  }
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
