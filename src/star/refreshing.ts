/** A failure is remembered this long, so that a dead database does not hold every request up. */
const FAILURE_MS = 2000;
/** What is slow to read is kept longer, so that reading it takes at most this share of the time. */
const BUSY_SHARE = 0.05;
/** For how many of its lifetimes a value may stand in while the next one is being read. */
const GRACE = 2;

/** Reads a value on first use, and again on the first use after it has grown old. */
export function refreshing<T>(read: () => Promise<T>, lifetimeMs: number): () => Promise<T> {
  let kept: { value: T; freshUntil: number; usableUntil: number } | undefined;
  let next: { value: Promise<T>; until: number } | undefined;

  function start(): { value: Promise<T>; until: number } {
    const began = performance.now();
    const attempt = { value: read(), until: Infinity };
    attempt.value.then(
      (value) => {
        const now = performance.now();
        const lifetime = lifetimeMs && Math.max(lifetimeMs, (now - began) / BUSY_SHARE);
        kept = { value, freshUntil: now + lifetime, usableUntil: now + GRACE * lifetime };
        next = undefined;
      },
      () => (attempt.until = performance.now() + Math.min(FAILURE_MS, lifetimeMs)),
    );
    return attempt;
  }

  return () => {
    const now = performance.now();
    if (kept && now < kept.freshUntil) return Promise.resolve(kept.value);
    if (!next || next.until <= now) next = start();
    return kept && now < kept.usableUntil ? Promise.resolve(kept.value) : next.value;
  };
}
