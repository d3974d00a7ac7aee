import { isUtf8 } from 'node:buffer';
import { closeSync, createReadStream, openSync, readFileSync, readSync, statSync } from 'node:fs';
import path from 'node:path';
import iconv from 'iconv-lite';
import { unreadable, type Report } from '../report.js';

/** A file whose encoding is known. */
export interface TextFile {
  readonly path: string;
  /** The file's name in messages. */
  readonly name: string;
  readonly encoding: string;
}

export const FALLBACK_ENCODING = 'windows-1252';

/** Up to this size, handing a read to Node's thread pool takes longer than the read itself. */
const SMALL_BYTES = 65_536;

export async function readHead(file: string, size: number): Promise<Buffer> {
  const [descriptor, buffer] = [openSync(file, 'r'), Buffer.allocUnsafe(size)];
  try {
    return buffer.subarray(0, readSync(descriptor, buffer, 0, size, 0));
  } finally {
    closeSync(descriptor);
  }
}

/** The Unicode encoding that a byte-order mark, or the zero bytes of UTF-16, give away. */
export function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (start === 'fffe0000' || start === '0000feff') return 'utf-32';
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(start)) return 'utf-16le';
  return /^(feff|00(?!00)..00(?!00))/.test(start) ? 'utf-16be' : undefined;
}

/**
 * Works out a file's encoding: by its byte-order mark, else as `given`, else UTF-8 if it is valid
 * as that, else as `declared` in the file itself, else Windows-1252 with a warning.
 */
export async function openText(
  file: string,
  report: Report,
  given?: string,
  declared?: string,
): Promise<TextFile> {
  const name = path.basename(file);
  const marked = markedEncoding(await readHead(file, 4));
  const chosen = marked ?? given;
  if (chosen !== undefined && !/^utf-?8$/i.test(chosen))
    return { path: file, name, encoding: chosen };

  const fault = await findInvalidUtf8(file);
  if (!fault) return { path: file, name, encoding: 'utf-8' };
  const spot = { file: name, line: fault.line };
  if (chosen !== undefined || (fault.hasEarlierUtf8 && declared === undefined)) {
    throw unreadable(
      spot,
      'the file is UTF-8 up to here, but this line is not. It is cut short, or joined from files in different encodings. Save it again, or give --encoding.',
    );
  }
  if (declared === undefined) {
    report.warn(
      'encoding',
      spot,
      'this is not UTF-8, so the file is read as Windows-1252. If its letters come out wrong, give --encoding.',
    );
  }
  return { path: file, name, encoding: declared ?? FALLBACK_ENCODING };
}

async function findInvalidUtf8(
  file: string,
): Promise<{ line: number; hasEarlierUtf8: boolean } | undefined> {
  let carried: Buffer = Buffer.alloc(0);
  let valid = true;
  for await (const chunk of chunksOf(file)) {
    const bytes = Buffer.concat([carried, chunk]);
    // The last character may go on in the next chunk.
    let end = bytes.length - 1;
    while (end > 0 && end > bytes.length - 4 && ((bytes[end] ?? 0) & 0xc0) === 0x80) end--;
    carried = bytes.subarray(end);
    if (!(valid = isUtf8(bytes.subarray(0, end)))) break;
  }
  if (valid && isUtf8(carried)) return undefined;

  let line = 1;
  let hasEarlierUtf8 = false;
  for await (const text of decodeChunks({ path: file, name: file, encoding: 'utf-8' })) {
    const [before = '', after] = text.split('\uFFFD', 2);
    line += countLineEnds(before);
    hasEarlierUtf8 ||= /[\u0080-\uFFFF]/.test(before);
    if (after !== undefined) break;
  }
  return { line, hasEarlierUtf8 };
}

export function countLineEnds(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}

export async function* chunksOf(file: string): AsyncGenerator<Buffer> {
  const status = statSync(file);
  if (status.isFile() && status.size <= SMALL_BYTES) yield readFileSync(file);
  else yield* createReadStream(file);
}

/** A file's text in pieces, without its byte-order mark. No piece ends between a CR and its LF. */
export async function* decodeChunks({
  path: file,
  name,
  encoding,
}: TextFile): AsyncGenerator<string> {
  if (!iconv.encodingExists(encoding))
    throw unreadable({ file: name }, `the encoding "${String(encoding)}" is not known.`);
  const decoder = iconv.getDecoder(encoding);
  let pendingCr = '';
  for await (const chunk of chunksOf(file)) {
    const text = pendingCr + decoder.write(chunk);
    pendingCr = text.endsWith('\r') ? '\r' : '';
    yield pendingCr ? text.slice(0, -1) : text;
  }
  yield pendingCr + (decoder.end() ?? '');
}

export async function readText(file: TextFile): Promise<string> {
  let text = '';
  for await (const chunk of decodeChunks(file)) text += chunk;
  const zero = text.indexOf('\0');
  if (zero < 0) return text;
  throw unreadable(
    { file: file.name, line: countLineEnds(text.slice(0, zero)) + 1 },
    'this line has a zero byte, so the file is damaged or is not text.',
  );
}
