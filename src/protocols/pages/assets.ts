import { readdir, readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import { Response } from '@whatwg-node/server';
import { acceptsEncoding } from '../../http/delivery.js';
import { isRead, type Route } from '../../http/route.js';
import { getOrCreate } from '../../model/maps.js';

/** Where Vite puts the pages. The path holds from both src and dist. */
export const BUILT = new URL('../../../dist/web/', import.meta.url);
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
const ENCODINGS = ['br', 'gzip'] as const;

let names: Promise<string[]> | undefined;
const bodies = new Map<string, Promise<Buffer>>();

/** `/assets/{name}`: the pages' scripts, styles and fonts. A name holds a hash of the content. */
export const assetsRoute: Route = async ({ request, segments }) => {
  const [folder, name = '', ...rest] = segments;
  if (folder !== 'assets' || rest.length > 0 || !isRead(request)) return undefined;
  if (!(await (names ??= readdir(ASSETS))).includes(name)) return undefined;

  const type = TYPES[extname(name)] ?? 'application/octet-stream';
  const encoding = type.startsWith('text/')
    ? ENCODINGS.find((one) => acceptsEncoding(request, one))
    : undefined;
  const body = await getOrCreate(bodies, `${name} ${encoding}`, async () => {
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
