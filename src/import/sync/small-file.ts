import { statSync } from 'node:fs';
import path from 'node:path';
import { Report, unreadable } from '../report.js';
import { FALLBACK_ENCODING, openText, readText } from '../text/encoding.js';

const MAX_BYTES = 1_000_000;

/** The text of an alias, a sort key or settings. `encoding` is for one that is not Unicode. */
export async function readSmallFile(file: string, encoding?: string): Promise<string> {
  const status = statSync(file);
  if (!status.isFile() || status.size > MAX_BYTES)
    throw unreadable({ file: path.basename(file) }, 'this should be a small text file.');
  const legacy =
    encoding === undefined || /^(utf|ucs)/i.test(encoding) ? FALLBACK_ENCODING : encoding;
  const text = await readText(await openText(file, new Report(), undefined, legacy));
  // DOS editors end a file with Ctrl-Z.
  return text.replace('\x1A', '');
}
