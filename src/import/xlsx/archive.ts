import path from 'node:path';
import { crc32 } from 'node:zlib';
import iconv from 'iconv-lite';
import { SaxesParser } from 'saxes';
import yauzl from 'yauzl';
import { InputError, messageOf } from '../../model/errors.js';
import { enforce, type FileLimits } from '../limits.js';
import { unreadable } from '../report.js';
import { markedEncoding } from '../text/encoding.js';

const SAVE_AS_CSV = 'Save the table as CSV, which may be of any size.';
const MAX_PARTS = 65_535;
/** Excel puts at most 32,767 characters in a cell. */
const MAX_BETWEEN_TAGS = 1_000_000;

export type XmlAttributes = Readonly<Record<string, string | undefined>>;

/** Receives the XML elements of a part. Their names come without a namespace prefix. */
export interface Listener {
  open?(name: string, attributes: XmlAttributes, parent: string | undefined): void;
  text?(text: string, within: readonly string[]): void;
  close?(name: string): void;
}

/** The limit that a part is held to: a worksheet is streamed, and the others are kept. */
type SizeLimit = 'maxFileSize' | 'maxSheetSize';

/** A ZIP file of XML parts, none of which is ever unpacked as a whole. */
export class Archive {
  readonly file: string;

  private constructor(
    readonly source: string,
    readonly limits: FileLimits,
    /** What messages call it. */
    readonly noun: 'workbook' | 'archive',
    /** By their names in lower case. */
    readonly parts: Map<string, yauzl.Entry>,
  ) {
    this.file = path.basename(source);
  }

  static async open(
    source: string,
    limits: FileLimits,
    noun: Archive['noun'] = 'workbook',
  ): Promise<Archive> {
    const archive = new Archive(source, limits, noun, new Map());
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

  /** A part's text in pieces. */
  async *read(part: string, limit: SizeLimit): AsyncGenerator<string> {
    let decoder;
    for await (const chunk of this.bytes(part, limit)) {
      decoder ??= iconv.getDecoder(markedEncoding(chunk) ?? 'utf-8');
      yield decoder.write(chunk);
    }
  }

  /** yauzl fails a part that turns out larger than it says it is. */
  async *bytes(part: string, limit: SizeLimit): AsyncGenerator<Buffer> {
    const entry = this.parts.get(part.toLowerCase());
    if (!entry) throw this.damaged(`${part} is missing`);
    enforce(
      this.limits,
      limit,
      entry.uncompressedSize,
      { file: this.file },
      `${part}, unpacked,`,
      this.noun === 'workbook' ? SAVE_AS_CSV : '',
    );
    if (entry.isEncrypted())
      throw unreadable({ file: this.file }, `${part} has a password. Unpack it first.`);
    const zip = await yauzl.openPromise(this.source, { autoClose: false });
    try {
      const chunks: AsyncIterable<Buffer> = await zip.openReadStreamPromise(entry);
      let checksum = 0;
      for await (const chunk of chunks) {
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
      // yauzl does not check this, and a changed byte may be a digit.
      if (checksum !== entry.crc32) throw this.damaged(`${part} has the wrong checksum`);
    } catch (error) {
      throw this.#explain(error);
    } finally {
      zip.close();
    }
  }

  /** Parses a part, and pauses after each piece of it. */
  async *walk(part: string, limit: SizeLimit, listener: Listener): AsyncGenerator<void> {
    const parser = new SaxesParser();
    const within: string[] = [];
    const spot = { file: this.file };
    let sinceTag = 0;
    parser.on('error', ({ message }) => {
      throw this.damaged(`${part} is not XML: ${message.replace(/\.$/, '')}`);
    });
    parser.on('opentag', ({ name, attributes }) => {
      const local = name.slice(name.indexOf(':') + 1);
      listener.open?.(local, attributes, within.at(-1));
      sinceTag = 0;
      enforce(this.limits, 'maxNesting', within.push(local), spot, 'the nesting of the XML');
    });
    parser.on('closetag', () => {
      const name = within.pop() ?? '';
      listener.close?.(name);
    });
    parser.on('text', (text) => listener.text?.(text, within));
    parser.on('cdata', (text) => listener.text?.(text, within));
    for await (const text of this.read(part, limit)) {
      if ((sinceTag += text.length) > MAX_BETWEEN_TAGS)
        throw this.tooLarge('a text of more than a million characters');
      parser.write(text);
      yield;
    }
    parser.close();
  }

  async parse(part: string, listener: Listener): Promise<void> {
    const pieces = this.walk(part, 'maxFileSize', listener);
    while (!(await pieces.next()).done);
  }

  tooLarge(what: string): InputError {
    const message = `the ${this.noun} has ${what}, which no spreadsheet writes. ${SAVE_AS_CSV}`;
    return unreadable({ file: this.file }, message);
  }

  damaged(why: string): InputError {
    return unreadable({ file: this.file }, `the ${this.noun} is damaged or cut short (${why}).`);
  }

  #explain(error: unknown): InputError {
    return error instanceof InputError
      ? error
      : this.damaged(messageOf(error).split('. ')[0] ?? '');
  }
}
