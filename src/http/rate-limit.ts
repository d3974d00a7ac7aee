import { LRUCache } from 'lru-cache';
import { overLimit } from '../request/limits.js';
import { networkOf } from '../request/throttle.js';
import { HttpError } from './route.js';

const MINUTE_MS = 60_000;

/** Lets each client make a minute's requests at once, and then more as time passes. */
export function createRateLimit(perMinute: number): (address: string) => void {
  if (perMinute === 0) return () => {};
  /** When each client will have their whole allowance back. */
  const restoredAt = new LRUCache<string, number>({ max: 100_000 });
  return (address) => {
    const [client, now] = [networkOf(address), Date.now()];
    const next = Math.max(restoredAt.get(client) ?? now, now) + MINUTE_MS / perMinute;
    const waitMs = Math.round(next - now) - MINUTE_MS;
    if (waitMs <= 0) return void restoredAt.set(client, next);
    const seconds = String(Math.ceil(waitMs / 1000));
    const way = `Try again in ${seconds} s, and ask for more in one request.`;
    const { message } = overLimit('A client may make', perMinute, 'requests a minute', way);
    throw new HttpError(429, message, { 'retry-after': seconds });
  };
}
