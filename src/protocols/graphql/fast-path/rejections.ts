type Handler = (value: unknown) => unknown;

/**
 * Makes a list safe to give to the executor. When an item throws synchronously, the executor drops
 * the promises of the items before it, and if one of those is rejected too, the unhandled rejection
 * ends the process. Wrapping each item in a thenable lets us attach a handler to those promises.
 * Real promises would do, but the executor would then go through every item after the first error.
 */
export function withHandledRejections(items: unknown): unknown {
  if (!Array.isArray(items)) return items;
  return items.map((item: unknown) =>
    typeof item !== 'object' || item instanceof Promise
      ? item
      : thenable((complete) => {
          const completed = complete(withHandledRejections(item));
          return completed instanceof Promise ? handled(completed) : completed;
        }),
  );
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
