import { nextTurn } from '../model/turns.js';

/**
 * Sends chunks as fast as the client takes them, and lets other requests run in between. An empty
 * chunk is only a pause. With a `name`, a browser saves the answer as that file.
 */
export function fileResponse(
  request: Request,
  type: string,
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  name?: string,
): Response {
  const iterator =
    Symbol.iterator in chunks ? chunks[Symbol.iterator]() : chunks[Symbol.asyncIterator]();
  const body = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        for (;;) {
          await nextTurn();
          const next = await iterator.next();
          if (next.done) return controller.close();
          if (next.value.length > 0) return controller.enqueue(next.value);
        }
      },
      async cancel() {
        await iterator.return?.();
      },
    },
    { highWaterMark: 0 },
  );
  return new Response(request.method === 'HEAD' ? null : body, {
    headers: { 'content-type': type, ...(name && { 'content-disposition': attachment(name) }) },
  });
}

/** For a streamed answer whose version is known beforehand. It is made only if the client lacks it. */
export async function taggedResponse(
  request: Request,
  version: string,
  make: () => Response | Promise<Response>,
): Promise<Response> {
  const tag = `"${version}"`;
  const isKnown = request.headers.get('if-none-match')?.includes(tag);
  const response = isKnown ? new Response(null, { status: 304 }) : await make();
  response.headers.set('etag', `W/${tag}`);
  return response;
}

/** RFC 6266: the name in plain ASCII for old clients, and in full for the others. */
function attachment(name: string): string {
  const plain = name.replace(/[^\w.-]/g, '_');
  const full = encodeURIComponent(name.replace(/[\p{C}/\\'()*]/gu, '_'));
  return `attachment; filename="${plain}"${full === plain ? '' : `; filename*=UTF-8''${full}`}`;
}
