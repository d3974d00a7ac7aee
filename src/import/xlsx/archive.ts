import path from 'node:path';
import iconv from 'iconv-lite';
import { SaxesParser } from 'saxes';
import yauzl from 'yauzl';
import { InputError, messageOf } from '../../model/errors.js';
import { unreadable } from '../report.js';
import { markedEncoding } from '../text/encoding.js';

const MAX_PARTS = 10_000;
const MAX_DEPTH = 64;
/** Excel puts at most 32,767 characters in a cell. */
const MAX_BETWEEN_TAGS = 1_000_000;

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Hears the elements of a part. Their names come without a namespace prefix. */
export interface Listener {
  open?(name: string, attributes: Attributes, parent: string | undefined): void;
  text?(text: string, within: readonly string[]): void;
  close?(name: string): void;
}

/** A ZIP file of XML parts, none of which is ever unpacked as a whole. */
export class Archive {
  readonly file: string;

  private constructor(
    readonly source: string,
    /** By their names in lower case. */
    readonly parts: Map<string, yauzl.Entry>,
  ) {
    this.file = path.basename(source);
  }

  static async open(source: string): Promise<Archive> {
    const archive = new Archive(source, new Map());
    let zip;
    try {
      zip = await yauzl.openPromise(source, { autoClose: false });
      if (zip.entryCount > MAX_PARTS) throw archive.tooLarge(`more than ${MAX_PARTS} parts`);
      for await (const entry of zip.eachEntry())
        archive.parts.set(entry.fileName.toLowerCase(), entry);
      return archive;
    } catch (error) {
      throw archive.#explain(error);
    } finally {
      zip?.close();
    }
  }

  has(part: string): boolean {
    return this.parts.has(part.toLowerCase());
  }

  /** A part's text in pieces. yauzl fails a part that turns out larger than it says it is. */
  async *read(part: string, maxMegabytes: number): AsyncGenerator<string> {
    const entry = this.parts.get(part.toLowerCase());
    if (!entry) throw this.damaged(`${part} is missing`);
    if (entry.uncompressedSize > maxMegabytes * 1e6)
      throw this.tooLarge(`a part, ${part}, that unpacks to more than ${maxMegabytes} MB`);
    const zip = await yauzl.openPromise(this.source, { autoClose: false });
    try {
      const chunks: AsyncIterable<Buffer> = await zip.openReadStreamPromise(entry);
      let decoder;
      for await (const chunk of chunks) {
        decoder ??= iconv.getDecoder(markedEncoding(chunk) ?? 'utf-8');
        yield decoder.write(chunk);
      }
    } catch (error) {
      throw this.#explain(error);
    } finally {
      zip.close();
    }
  }

  /** Parses a part, and pauses after each piece of it. */
  async *walk(part: string, maxMegabytes: number, listener: Listener): AsyncGenerator<void> {
    const parser = new SaxesParser();
    const within: string[] = [];
    let sinceTag = 0;
    parser.on('error', ({ message }) => {
      throw this.damaged(`${part} is not XML: ${message.replace(/\.$/, '')}`);
    });
    parser.on('opentag', ({ name, attributes }) => {
      const local = name.slice(name.indexOf(':') + 1);
      listener.open?.(local, attributes, within.at(-1));
      sinceTag = 0;
      if (within.push(local) > MAX_DEPTH) throw this.tooLarge(`XML nested over ${MAX_DEPTH} deep`);
    });
    parser.on('closetag', () => {
      const name = within.pop() ?? '';
      listener.close?.(name);
    });
    parser.on('text', (text) => listener.text?.(text, within));
    parser.on('cdata', (text) => listener.text?.(text, within));
    for await (const text of this.read(part, maxMegabytes)) {
      if ((sinceTag += text.length) > MAX_BETWEEN_TAGS)
        throw this.tooLarge('a text of more than a million characters');
      parser.write(text);
      yield;
    }
    parser.close();
  }

  async parse(part: string, maxMegabytes: number, listener: Listener): Promise<void> {
    const pieces = this.walk(part, maxMegabytes, listener);
    while (!(await pieces.next()).done);
  }

  tooLarge(what: string): InputError {
    const message = `the workbook has ${what}, which is past the limit. Save the table as CSV.`;
    return unreadable({ file: this.file }, message);
  }

  damaged(why: string): InputError {
    return unreadable({ file: this.file }, `the workbook is damaged or cut short (${why}).`);
  }

  #explain(error: unknown): InputError {
    return error instanceof InputError
      ? error
      : this.damaged(messageOf(error).split('. ')[0] ?? '');
  }
}
