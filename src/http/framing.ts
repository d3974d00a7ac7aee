// A streamed answer that breaks off must not look whole to its client.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline, Readable } from 'node:stream';
import { createDeflateRaw, createInflateRaw } from 'node:zlib';
import type { Log } from '../model/log.js';
import type { RequestContext } from '../request/context.js';
import { streamOf } from './delivery.js';
import { logOnce } from './errors.js';
import { logOfRequest } from './log.js';

export interface NodeExchange {
  readonly req: IncomingMessage;
  readonly res: ServerResponse;
}

/** Prepares a response for Node's server, so that its client can tell whether all of it came. */
export function framed(response: Response, { res }: NodeExchange, log: Log): Response {
  const { status, headers } = response;
  if (status !== 200 || headers.has('content-length') || !response.body) return response;
  const chunks = closingOnFault(
    response.body,
    res,
    logOfRequest(log, headers.get('x-request-id') ?? ''),
  );
  return new Response(streamOf(chunks), { headers });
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

/**
 * HTTP/1.0, which nginx speaks to its upstream by default, has no chunks, and a body without a length
 * ends when the connection does, even if this process was killed. So all of the body is made first,
 * and kept compressed within the request's claim on memory.
 */
export async function withLength(
  response: Response,
  requestContext: RequestContext | undefined,
): Promise<Response> {
  const { status, headers, body } = response;
  if (status !== 200 || headers.has('content-length') || !body) return response;
  const deflate = pipeline(body, createDeflateRaw({ level: 1 }), () => {});
  const kept: Uint8Array[] = [];
  const chunks: AsyncIterable<Uint8Array> = deflate;
  for await (const chunk of chunks) {
    kept.push(chunk);
    if (!requestContext) continue;
    requestContext.used.heldBytes += chunk.length;
    await requestContext.admitted();
  }
  headers.set('content-length', String(deflate.bytesWritten));
  const inflated = pipeline(Readable.from(kept), createInflateRaw(), () => {});
  return new Response(streamOf(inflated), { headers });
}
