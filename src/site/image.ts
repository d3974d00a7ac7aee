import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import iconv from 'iconv-lite';
import { SaxesParser } from 'saxes';
import { markedEncoding } from '../import/text/encoding.js';
import { InputError, messageOf } from '../model/errors.js';
import type { SiteImage } from '../protocols/pages/site.js';

/** Every reader fetches it. */
const MAX_BYTES = 1_000_000;
const SVG = 'http://www.w3.org/2000/svg';

/** How the files of each format start, in hex digits. */
const SIGNATURES: readonly (readonly [RegExp, ending: string, type: string])[] = [
  [/^89504e470d0a1a0a/, 'png', 'image/png'],
  [/^ffd8ff/, 'jpg', 'image/jpeg'],
  [/^474946383[79]61/, 'gif', 'image/gif'],
  [/^52494646.{8}57454250/, 'webp', 'image/webp'],
  [/^00000100/, 'ico', 'image/x-icon'],
];

/** Tells the format by the content, whatever the file is called. */
export function readImage(file: string): SiteImage {
  const status = statSync(file, { throwIfNoEntry: false });
  if (!status?.isFile()) throw new InputError(`there is no file ${file}.`);
  if (status.size > MAX_BYTES) throw new InputError(`${file} is over 1 MB. Make it smaller.`);
  const bytes = readFileSync(file);
  const start = bytes.toString('hex', 0, 12);
  const [, ending = 'svg', type = 'image/svg+xml'] =
    SIGNATURES.find(([signature]) => signature.test(start)) ?? [];
  if (ending === 'svg') checkSvg(file, bytes);
  const hash = createHash('sha256').update(bytes).digest('hex').slice(0, 12);
  return { name: `site-${hash}.${ending}`, type, bytes };
}

/** A browser shows nothing of an SVG file that is not well-formed, or lacks the namespace. */
function checkSvg(file: string, bytes: Buffer): void {
  const text = iconv.decode(bytes, markedEncoding(bytes) ?? 'utf-8');
  if (!/^\s*</.test(text) || !/<(\w+:)?svg[\s>/]/.test(text))
    throw new InputError(`${file} is not an SVG, PNG, JPEG, GIF, WebP or ICO image.`);
  const parser = new SaxesParser({ xmlns: true });
  let isSvg: boolean | undefined;
  // Adobe Illustrator declares its namespaces as entities.
  parser.on('doctype', (doctype) => {
    for (const [, name = '', value = ''] of doctype.matchAll(/<!ENTITY\s+(\S+)\s+"([^"]*)"/g))
      parser.ENTITIES[name] = value;
  });
  parser.on('opentag', ({ local, uri }) => (isSvg ??= local === 'svg' && uri === SVG));
  try {
    parser.write(text).close();
  } catch (error) {
    throw new InputError(`${file} is not well-formed SVG, at ${messageOf(error)}`);
  }
  if (!isSvg) throw new InputError(`${file} must start with <svg xmlns="${SVG}">.`);
}
