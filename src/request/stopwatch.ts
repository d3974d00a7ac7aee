/** Asking the system for processor time costs more than most work that is timed. */
const SAMPLE_MS = 1;

let sample = { at: -Infinity, cpuMs: 0 };

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * Gives a function that tells the milliseconds since. Time in which a busy machine ran other
 * programs is left out, or load would make innocent requests look slow.
 */
export function startStopwatch(): () => number {
  const start = performance.now();
  if (start - sample.at > SAMPLE_MS) sample = { at: start, cpuMs: cpuMs() };
  const before = sample.cpuMs;
  return () => {
    const ms = performance.now() - start;
    return ms > SAMPLE_MS ? Math.min(ms, cpuMs() - before) : ms;
  };
}
