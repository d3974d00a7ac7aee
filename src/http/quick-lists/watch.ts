type Handler = (value: unknown) => unknown;

/**
 * Makes a list safe to give to the executor. When an item fails at once, it drops the promises of
 * the items before it, and one of those failing too would end the process as an unhandled
 * rejection. It treats an item with a `then` as a promise, which lets us hear those out. Real
 * promises would do as well, but it would then go through a million items after the first error.
 */
export function watched(items: unknown): unknown {
  if (!Array.isArray(items)) return items;
  return items.map((item: unknown) =>
    typeof item !== 'object' || item instanceof Promise
      ? item
      : thenable((complete) => {
          const completed = complete(watched(item));
          return completed instanceof Promise ? heard(completed) : completed;
        }),
  );
}

function heard(promise: Promise<unknown>): unknown {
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
