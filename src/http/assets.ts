import { readdir, readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import { Response } from '@whatwg-node/server';
import { remember } from '../model/group.js';
import { isRead, type Route } from './route.js';

/** Where Vite puts the pages. The path holds from both src/http and dist/http. */
export const BUILT = new URL('../../dist/web/', import.meta.url);
const ASSETS = new URL('assets/', BUILT);

const TYPES: Readonly<Record<string, string>> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.woff2': 'font/woff2',
};

const ENCODERS = {
  br: (bytes: Buffer) =>
    promisify(brotliCompress)(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } }),
  gzip: (bytes: Buffer) => promisify(gzip)(bytes, { level: 9 }),
};
type Encoding = keyof typeof ENCODERS;

let names: Promise<string[]> | undefined;
const bodies = new Map<string, Promise<Buffer>>();

/** `/assets/{name}`: the pages' scripts, styles and fonts. A name holds a hash of the content. */
export const assetsRoute: Route = async ({ request, segments }) => {
  const [folder, name = '', ...rest] = segments;
  if (folder !== 'assets' || rest.length > 0 || !isRead(request)) return undefined;
  if (!(await (names ??= readdir(ASSETS))).includes(name)) return undefined;

  const type = TYPES[extname(name)] ?? 'application/octet-stream';
  const encoding = type.startsWith('text/') ? encodingFor(request) : undefined;
  const body = await remember(bodies, `${name} ${encoding}`, async () => {
    const bytes = await readFile(new URL(name, ASSETS));
    return encoding ? ENCODERS[encoding](bytes) : bytes;
  });
  return new Response(new Uint8Array(body), {
    headers: {
      'content-type': type,
      'cache-control': 'public, max-age=31536000, immutable',
      vary: 'Accept-Encoding',
      ...(encoding && { 'content-encoding': encoding }),
    },
  });
};

function encodingFor({ headers }: Request): Encoding | undefined {
  const accepted = (headers.get('accept-encoding') ?? '')
    .split(',')
    .filter((entry) => !/q=0(\.0*)?\s*$/.test(entry))
    .map((entry) => entry.split(';')[0]?.trim());
  return (['br', 'gzip'] as const).find((encoding) => accepted.includes(encoding));
}
