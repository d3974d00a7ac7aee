import type { RequestContext } from '../request/context.js';

/** A smaller body is soon in the socket's own buffers. */
const LARGE_BODY = 4_000_000;
const CHUNK = 1 << 20;
/** A client that takes nothing for this long is cut off, or it could hold its memory for ever. */
const STALL_MS = 60_000;
const STALLED = 'The client has stopped reading.';

/** Keeps a heavy request's claim on memory until its client has the answer, or has gone. */
export function holdWhileSent(response: Response, requestContext: RequestContext): Response {
  const { admission } = requestContext.service;
  const { status, headers } = response;
  const length = headers.has('content-length') ? Number(headers.get('content-length')) : undefined;
  const isLarge = status === 200 && (length ?? Infinity) > LARGE_BODY;
  const kept = requestContext.used.heldBytes || length;
  if (!isLarge || !admission.send(requestContext, kept) || !response.body) {
    admission.release(requestContext);
    return response;
  }
  // All that a finished answer was made from can go.
  if (length !== undefined) requestContext.results.clear();

  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined = response.body.getReader();
  let rest: Uint8Array | undefined;
  const end = (): void => {
    clearTimeout(timer);
    admission.release(requestContext);
    reader?.cancel().catch(() => {});
    reader = rest = undefined;
  };
  const timer = setTimeout(end, STALL_MS).unref();
  requestContext.onHalt(end);
  const body = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        try {
          if (!reader) throw new Error(STALLED);
          timer.refresh();
          if (!rest?.length) rest = (await reader.read()).value;
          if (!rest) {
            const isWhole = reader !== undefined;
            end();
            return isWhole ? controller.close() : controller.error(new Error(STALLED));
          }
          controller.enqueue(rest.subarray(0, CHUNK));
          rest = rest.subarray(CHUNK);
        } catch (error) {
          end();
          throw error;
        }
      },
      cancel: end,
    },
    { highWaterMark: 0 },
  );
  return new Response(body, { status, headers });
}
