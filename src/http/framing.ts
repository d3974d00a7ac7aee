// A streamed answer that breaks off must not look whole to its client.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline, Readable } from 'node:stream';
import { createDeflateRaw, createInflateRaw } from 'node:zlib';
import type { Log } from '../model/log.js';
import { streamOf } from './delivery.js';
import { logOnce } from './errors.js';
import { logOfRequest } from './log.js';

export interface NodeExchange {
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
}

/** Prepares a response for Node's server, so that its client can tell whether all of it came. */
export async function framed(
  response: Response,
  { req, res }: NodeExchange,
  log: Log,
): Promise<Response> {
  const { status, headers } = response;
  if (status !== 200 || headers.has('content-length') || !response.body) return response;
  const chunks = closingOnFault(
    response.body,
    res,
    logOfRequest(log, headers.get('x-request-id') ?? ''),
  );
  if (req.httpVersion !== '1.0') return new Response(streamOf(chunks), { headers });

  // HTTP/1.0, which nginx speaks to its upstream by default, has no chunks. A body without a length
  // ends when the connection does, even if this process was killed.
  const measured = await measure(chunks);
  headers.set('content-length', String(measured.length));
  return new Response(streamOf(measured.chunks), { headers });
}

/** A chunked body is whole only with its last, empty chunk, which a closed connection never gets. */
async function* closingOnFault(
  chunks: AsyncIterable<Uint8Array>,
  res: ServerResponse,
  log: Log,
): AsyncGenerator<Uint8Array> {
  try {
    for await (const chunk of chunks) {
      if (res.destroyed) return;
      yield chunk;
    }
  } catch (error) {
    logOnce(log, error);
    res.destroy();
  }
}

/** Makes all of a body to learn its length, and keeps it compressed until it is sent. */
async function measure(
  chunks: AsyncIterable<Uint8Array>,
): Promise<{ length: number; chunks: AsyncIterable<Uint8Array> }> {
  const deflate = pipeline(chunks, createDeflateRaw({ level: 1 }), () => {});
  const kept = Readable.from(await deflate.toArray());
  return { length: deflate.bytesWritten, chunks: pipeline(kept, createInflateRaw(), () => {}) };
}
