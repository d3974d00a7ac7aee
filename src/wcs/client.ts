import { createHmac, randomBytes } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { z } from 'zod';
import { InputError, messageOf, required } from '../model/errors.js';
import { quote } from '../model/suggest.js';

/** A w.c.s. site, and how to sign for it. */
export interface Site {
  /** Ends with a slash. */
  readonly url: string;
  readonly orig: string;
  readonly key: string;
  readonly timeoutSeconds: number;
}

/** w.c.s. accepted the signature, but denies access to this resource. */
export class Forbidden extends InputError {}

/** A failure that may pass, so the request is tried again. */
class RetryableError extends InputError {
  constructor(
    message: string,
    readonly waitMs = 0,
  ) {
    super(message);
  }
}

const WAITS_MS = [250, 1000, 4000];
const LONGEST_WAIT_MS = 60_000;

const Refusal = z.object({
  err: z.literal(1),
  err_class: z.string().nullish(),
  err_desc: z.string().nullish(),
});

type Query = Readonly<Record<string, string>>;

/** Gets and checks an answer. No message holds the signed query or a part of the answer's data. */
export async function ask<T>(
  site: Site,
  path: string,
  query: Query,
  shape: z.ZodType<T>,
): Promise<T> {
  const answer = shape.safeParse(await persist(() => fetchJson(site, path, query)));
  if (answer.success) return answer.data;
  const { path: at, message } = required(answer.error.issues[0]);
  throw new InputError(
    `${path} gave an unexpected answer at ${z.core.toDotPath(at) || 'its top'}: ${message}.`,
  );
}

async function persist(attempt: () => Promise<unknown>, waits = WAITS_MS): Promise<unknown> {
  try {
    return await attempt();
  } catch (error) {
    if (!(error instanceof RetryableError)) throw error;
    const [wait, ...later] = waits;
    if (wait === undefined)
      throw new InputError(`${error.message} It was tried ${WAITS_MS.length + 1} times.`);
    await setTimeout(Math.min(Math.max(wait, error.waitMs), LONGEST_WAIT_MS));
    return persist(attempt, later);
  }
}

/** A nonce works once, so each attempt is signed anew. */
function sign({ orig, key }: Site, query: Query): string {
  const signed = new URLSearchParams({
    ...query,
    orig,
    algo: 'sha256',
    timestamp: new Date().toISOString().replace(/\.\d+/, ''),
    nonce: randomBytes(16).toString('hex'),
  }).toString();
  const signature = createHmac('sha256', key).update(signed).digest('base64');
  return `${signed}&signature=${encodeURIComponent(signature)}`;
}

async function fetchJson(site: Site, path: string, query: Query): Promise<unknown> {
  const signal = AbortSignal.timeout(Math.ceil(site.timeoutSeconds * 1000));
  let response: Response;
  let text: string;
  try {
    // A redirect would hand a signed request to whoever it names.
    const options = {
      signal,
      redirect: 'manual',
      headers: { accept: 'application/json' },
    } as const;
    response = await fetch(`${site.url}${path}?${sign(site, query)}`, options);
    text = await response.text();
  } catch (error) {
    if (signal.aborted)
      throw new RetryableError(`${path} did not answer in ${site.timeoutSeconds} s.`);
    throw new RetryableError(
      `${path} cannot be reached: ${messageOf((error instanceof Error && error.cause) || error)}.`,
    );
  }
  const body = parseJson(text);
  const refusal = Refusal.safeParse(body).data;
  if (!response.ok || refusal)
    throw failureOf(path, response, refusal?.err_desc ?? refusal?.err_class);
  if (body === undefined)
    throw new RetryableError(`${path} did not answer in JSON. Is this the address of w.c.s.?`);
  return body;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function failureOf(
  path: string,
  { status, headers }: Response,
  reason?: string | null,
): InputError {
  const message = `${path} answered ${status}${reason ? `, ${quote(reason)}` : ''}.`;
  if (status >= 500 || status === 429 || status === 408) {
    return new RetryableError(message, Number(headers.get('retry-after')) * 1000 || 0);
  }
  const location = headers.get('location')?.split('?')[0];
  if (location)
    return new InputError(
      `${message} It redirects to ${quote(location)}. Give the site's final address.`,
    );
  if (status === 401 || /\b(signature|timestamp|nonce|orig)\b/i.test(reason ?? '')) {
    return new InputError(`${message} Check orig, key and this machine's clock.`);
  }
  return status === 403 ? new Forbidden(message) : new InputError(message);
}
