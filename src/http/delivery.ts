import { createHash } from 'node:crypto';
import { pipeline, Readable } from 'node:stream';
import { promisify } from 'node:util';
import { createGzip, gzip } from 'node:zlib';
import { Response } from '@whatwg-node/server';
import { LRUCache } from 'lru-cache';
import { Turns } from '../model/turns.js';
import type { Work } from '../model/work.js';
import { isRead } from './route.js';

/** A smaller body fits in one packet as it is. */
const MIN_BYTES = 1400;
/** Higher levels save little on figures, and take several times as long. */
const LEVEL = { level: 1 };
const HASHED_AT_ONCE = 1 << 20;
const TEXT = /^text\/|json|javascript/;

/** Compressed bodies, by the digest of what they hold: only who has that can get one. */
const compressed = new LRUCache<string, Buffer>({
  max: 1000,
  maxSize: 16_000_000,
  sizeCalculation: (bytes) => bytes.buffer.byteLength,
});

export function acceptsEncoding({ headers }: Request, encoding: string): boolean {
  return (headers.get('accept-encoding') ?? '')
    .split(',')
    .some((entry) => entry.split(';')[0]?.trim() === encoding && !/q=0(\.0*)?\s*$/.test(entry));
}

/** Tags an answer so that a client can ask whether it has changed, and compresses it. */
export async function deliver(
  request: Request,
  response: globalThis.Response,
): Promise<globalThis.Response> {
  const { headers, status } = response;
  if (status !== 200 || headers.has('content-encoding')) return response;
  const length = headers.get('content-length');
  const isText = TEXT.test(headers.get('content-type') ?? '');
  if (isText) headers.append('vary', 'Accept-Encoding');
  const compresses =
    isText && acceptsEncoding(request, 'gzip') && Number(length ?? Infinity) >= MIN_BYTES;

  if (length === null) {
    if (!compresses || !response.body) return response;
    headers.set('content-encoding', 'gzip');
    return new globalThis.Response(gzipped(response.body), { headers });
  }
  if (!compresses && !isRead(request)) return response;

  const body = Buffer.from(await response.arrayBuffer());
  const digest = await new Turns().run(digestOf(body));
  if (isRead(request)) {
    const tag = `"${digest}"`;
    headers.set('etag', `W/${tag}`);
    if (request.headers.get('if-none-match')?.includes(tag)) {
      headers.delete('content-length');
      return new Response(null, { status: 304, headers });
    }
  }
  if (!compresses) return new Response(body, { headers });
  const zipped = compressed.get(digest) ?? (await promisify(gzip)(body, LEVEL));
  compressed.set(digest, zipped);
  headers.set('content-encoding', 'gzip');
  headers.set('content-length', String(zipped.length));
  return new Response(new Uint8Array(zipped), { headers });
}

function* digestOf(body: Buffer): Work<string> {
  const hash = createHash('sha256');
  for (let start = 0; start < body.length; start += HASHED_AT_ONCE) {
    if (start > 0) yield;
    hash.update(body.subarray(start, start + HASHED_AT_ONCE));
  }
  return hash.digest('base64url');
}

/** Node's own `CompressionStream` would read far ahead of a slow client. */
function gzipped(body: ReadableStream<Uint8Array>): ReadableStream<Uint8Array> {
  // An error or an end in either stream destroys the other, and reaches the reader.
  return streamOf(
    pipeline(Readable.from(body, { objectMode: false }), createGzip(LEVEL), () => {}),
  );
}

/** A body that stays one chunk ahead of its reader, and no more. */
export function streamOf(source: AsyncIterable<Uint8Array>): ReadableStream<Uint8Array> {
  const chunks: AsyncIterator<Uint8Array, unknown> = source[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const next = await chunks.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    async cancel() {
      await chunks.return?.();
    },
  });
}
