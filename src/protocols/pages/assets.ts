import { readdir, readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import { Response } from '@whatwg-node/server';
import { acceptsEncoding } from '../../http/delivery.js';
import { isRead, type Route } from '../../http/route.js';
import { getOrCreate } from '../../model/maps.js';
import type { Site, SiteImage } from './site.js';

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

const FOR_EVER = 'public, max-age=31536000, immutable';

/** `/assets/{name}`: scripts, styles, fonts and the site's images. A name holds a hash of the content. */
export function assetsRoute({ logo, icon }: Site = {}): Route {
  return ({ request, segments }) => {
    const [folder, name = '', ...rest] = segments;
    if (folder !== 'assets' || rest.length > 0 || !isRead(request)) return undefined;
    const image = [logo, icon].find((one) => one?.name === name);
    return image ? imageResponse(image) : builtResponse(request, name);
  };
}

/**
 * An SVG file may hold script, which a browser runs if the file is opened by itself. The policy
 * forbids that, and where a proxy replaces the policy, the file is still saved and not opened.
 */
function imageResponse({ type, bytes }: SiteImage): globalThis.Response {
  return new Response(new Uint8Array(bytes), {
    headers: {
      'content-type': type,
      'cache-control': FOR_EVER,
      'content-security-policy':
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; frame-ancestors 'none'; sandbox",
      ...(type.includes('svg') && { 'content-disposition': 'attachment' }),
    },
  });
}

async function builtResponse(
  request: Request,
  name: string,
): Promise<globalThis.Response | undefined> {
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
      'cache-control': FOR_EVER,
      vary: 'Accept-Encoding',
      ...(encoding && { 'content-encoding': encoding }),
    },
  });
}
