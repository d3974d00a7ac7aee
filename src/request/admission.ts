// Bounds the work in progress over all requests. Small ones always pass. A heavy one claims memory
// as it learns its size, and waits while the others' claims leave no room for it.
import { getHeapStatistics } from 'node:v8';
import { KuutioError } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import type { RequestContext } from './context.js';

/** Rough bytes of memory for each thing that a request counts. A turn stands for all else it builds. */
const COST = { cells: 100, figures: 20, objects: 100, turns: 400_000 };
/** Up to this claim, which is that of about 40,000 cells, a request is small. */
const SMALL = 4_000_000;
const MAX_WAITING = 32;
const RETRY_SECONDS = 5;

/** The server has no room for a heavy request now. */
export class BusyError extends KuutioError {
  readonly headers = { 'retry-after': String(RETRY_SECONDS) };

  constructor() {
    super(
      'UNAVAILABLE',
      'The server is busy with other large requests. Ask again soon, or for less.',
    );
  }
}

export interface Admission {
  /** Gives a promise if the request must wait. If it may not, it is halted with a `BusyError`. */
  admit(request: RequestContext): Promise<void> | undefined;
  /** The request's work is done, but sending it keeps some memory: by default, all that it claimed. */
  send(request: RequestContext, bytes?: number): boolean;
  release(request: RequestContext): void;
}

interface Claim {
  bytes: number;
  isSending: boolean;
  waitedMs: number;
}

function claimOf({ used }: RequestContext): number {
  const { cells, figures, objects, turns } = used;
  const counted = cells * COST.cells + figures * COST.figures + objects * COST.objects;
  const written = Math.max(used.bytes, used.expectedBytes) + used.heldBytes;
  return Math.max(counted, turns * COST.turns) + written;
}

/** The oldest heavy request may go past `budget`, so that one of any legal size can finish. */
export function createAdmission(
  maxWaitSeconds: number,
  budget = getHeapStatistics().heap_size_limit / 4,
): Admission {
  /** In the order in which they became heavy. */
  const claims = new Map<RequestContext, Claim>();
  const waiting = new Set<() => void>();
  const answered = new WeakSet<RequestContext>();

  function tryToGrow(request: RequestContext, own: Claim): boolean {
    const bytes = claimOf(request);
    const sum = (some: readonly Claim[]): number =>
      some.reduce((total, one) => total + one.bytes, 0);
    const others = [...claims.values()].filter((one) => one !== own);
    const isOldest = [...claims.values()].find(({ isSending }) => !isSending) === own;
    const fits = isOldest
      ? sum(others.filter(({ isSending }) => isSending)) <= budget
      : sum(others) + bytes <= budget;
    // Whole cubes go out at their clients' pace, and must leave room for other heavy requests.
    const streams = [...claims].flatMap(([other, one]) =>
      other.readsWhileSent && one !== own ? one : [],
    );
    const crowds = request.readsWhileSent && own.bytes === 0 && sum(streams) > budget / 2;
    if ((fits && !crowds) || bytes <= own.bytes) own.bytes = Math.max(own.bytes, bytes);
    return own.bytes >= bytes;
  }

  function wait(request: RequestContext, own: Claim): Promise<void> {
    const start = performance.now();
    return new Promise((resolve, reject) => {
      const end = (): void => {
        own.waitedMs += performance.now() - start;
        waiting.delete(retry);
        clearTimeout(timer);
        stopListening();
      };
      const retry = (): void => {
        if (tryToGrow(request, own)) resolve(end());
      };
      const timer = setTimeout(
        () => request.halt(new BusyError()),
        maxWaitSeconds * 1000 - own.waitedMs,
      );
      const stopListening = request.onHalt((error) => {
        end();
        reject(error);
      });
      waiting.add(retry);
    });
  }

  function wake(): void {
    for (const retry of waiting) retry();
  }

  return {
    admit(request) {
      if (request.readsWhileSent && answered.has(request)) return undefined;
      // An error may end a request while its other fields still work. They must not claim anew.
      if (answered.has(request)) throw new KuutioError('UNAVAILABLE', 'The request has ended.');
      if (claimOf(request) <= SMALL) return undefined;
      const own = getOrCreate(claims, request, () => ({ bytes: 0, isSending: false, waitedMs: 0 }));
      if (tryToGrow(request, own)) return undefined;
      if (waiting.size >= MAX_WAITING) throw request.halt(new BusyError());
      return wait(request, own);
    },
    send(request, bytes) {
      answered.add(request);
      const own = claims.get(request);
      if (!own) return false;
      own.isSending = true;
      own.bytes = bytes ?? own.bytes;
      wake();
      return true;
    },
    release(request) {
      answered.add(request);
      if (claims.delete(request)) wake();
    },
  };
}
