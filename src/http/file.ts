import { nextTurn } from '../model/turns.js';

/**
 * Sends chunks as fast as the client takes them, and lets other requests run in between. With a
 * `name`, a browser saves the answer as that file.
 */
export function fileResponse(
  request: Request,
  type: string,
  chunks: Iterable<Uint8Array>,
  name?: string,
): Response {
  const iterator = chunks[Symbol.iterator]();
  const body = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        await nextTurn();
        const next = iterator.next();
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
    },
    { highWaterMark: 0 },
  );
  return new Response(request.method === 'HEAD' ? null : body, {
    headers: { 'content-type': type, ...(name && { 'content-disposition': attachment(name) }) },
  });
}

/** RFC 6266: the name in plain ASCII for old clients, and in full for the others. */
function attachment(name: string): string {
  const plain = name.replace(/[^\w.-]/g, '_');
  const full = encodeURIComponent(name.replace(/[\p{C}/\\'()*]/gu, '_'));
  return `attachment; filename="${plain}"${full === plain ? '' : `; filename*=UTF-8''${full}`}`;
}
