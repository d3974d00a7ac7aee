import { overLimit } from '../request/limits.js';
import { HttpError } from './route.js';

/** A request whose body is known to be small enough to read whole. */
export async function withBodyWithin(request: Request, most: number): Promise<Request> {
  const { method, headers, url, signal } = request;
  const refusal = (): HttpError => {
    const way = 'Select nodes by `level`, `from` and `to` rather than by listing them.';
    const { message } = overLimit("A request's body may have", most, 'bytes', way);
    return new HttpError(413, message, { connection: 'close' });
  };
  const declared = headers.get('content-length');
  if (Number(declared) > most) throw refusal();
  if (declared !== null || method === 'GET' || method === 'HEAD' || !request.body) return request;

  const chunks: Uint8Array[] = [];
  let size = 0;
  const reader: ReadableStreamDefaultReader<Uint8Array> = request.body.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    if ((size += next.value.length) > most) throw refusal();
    chunks.push(next.value);
  }
  return new Request(url, { method, headers: [...headers], signal, body: Buffer.concat(chunks) });
}
