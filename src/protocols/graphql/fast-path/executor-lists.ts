// The lists that the fast path leaves to the executor.
import { oncePerRequest, type RequestContext } from '../../../request/context.js';
import { itemsOf } from '../limits/plan.js';

type Handler = (value: unknown) => unknown;

/** The executor is given this many items at a time, and must finish them before it gets more. */
const BATCH = 5000;

const paceOf = oncePerRequest<void, { given: number; pause?: Promise<void> }>(() => ({ given: 0 }));

/**
 * The executor would go through a million items in one go, and keep promises for all of them until
 * their cells were read. So past a request's first batch, its lists are given to it as streams.
 */
export function forExecutor(items: unknown, requestContext: RequestContext): unknown {
  if (!Array.isArray(items)) return items;
  const pace = paceOf(requestContext);
  const count = Array.isArray(items[0]) ? itemsOf(items).length : items.length;
  if (!pace.pause && pace.given + count <= BATCH) {
    pace.given += count;
    return withHandledRejections(items);
  }
  async function pause(): Promise<void> {
    // Twice, since the loader too waits until the request is idle, and then starts its statements.
    await requestContext.idle();
    await requestContext.idle();
    await Promise.allSettled(requestContext.statements);
    await requestContext.turns.next();
    [pace.given, pace.pause] = [0, undefined];
  }
  // At one promise among its items, the executor would make one for each of a million.
  const unfinished: Promise<unknown>[] = [];
  const finish = (completed: unknown): unknown => {
    if (!(completed instanceof Promise)) return compacted(completed);
    const standIn: object = { __proto__: BARE };
    const filled = completed.then((result) => Object.assign(standIn, compacted(result)));
    filled.catch(() => {});
    unfinished.push(filled);
    return standIn;
  };
  let next = 0;
  async function step(list: readonly unknown[]): Promise<IteratorResult<unknown>> {
    while (pace.pause || pace.given >= BATCH) await (pace.pause ??= pause());
    while (requestContext.turns.isOver()) await requestContext.track(requestContext.turns.next());
    if (next === list.length) {
      for (const filled of unfinished) await filled;
      return { done: true, value: undefined };
    }
    pace.given++;
    const item = list[next++];
    // The objects of a list are never null, so an error in one fails the list, there or at its end.
    const isObject = typeof item === 'object' && item !== null && !Array.isArray(item);
    return {
      value: isObject ? thenable((complete) => finish(complete(item))) : withHandledRejection(item),
    };
  }
  // Not a generator, which would wait for each item as if it were a promise.
  return { [Symbol.asyncIterator]: () => ({ next: () => step(items) }) };
}

/**
 * Makes a list safe to give to the executor. When an item throws synchronously, the executor drops
 * the promises of the items before it, and if one of those is rejected too, the unhandled rejection
 * ends the process. Wrapping each item in a thenable lets us attach a handler to those promises.
 * Real promises would do, but the executor would then go through every item after the first error.
 */
function withHandledRejections(items: unknown): unknown {
  return Array.isArray(items) ? items.map(withHandledRejection) : items;
}

function withHandledRejection(item: unknown): unknown {
  if (typeof item !== 'object' || item instanceof Promise) return item;
  return thenable((complete) => {
    const completed = complete(withHandledRejections(item));
    return completed instanceof Promise ? handled(completed) : completed;
  });
}

function handled(promise: Promise<unknown>): unknown {
  return thenable((onValue, onError) => {
    const next = promise.then(onValue, onError);
    next.catch(() => {});
    return next;
  });
}

function thenable(then: (onValue: Handler, onError?: Handler) => unknown): unknown {
  // oxlint-disable-next-line unicorn/no-thenable -- It is meant to be taken for a promise.
  return { then };
}

/** A prototype that has no `__proto__`, which is a legal alias. */
const BARE: object = { __proto__: null };

/** The executor's objects have no prototype, and V8 keeps such as hash tables, at five times the size. */
function compacted(result: unknown): unknown {
  if (typeof result !== 'object' || result === null || Object.getPrototypeOf(result) !== null)
    return result;
  const copy: object = { __proto__: BARE };
  for (const [key, value] of Object.entries(result)) Reflect.set(copy, key, compacted(value));
  return copy;
}
