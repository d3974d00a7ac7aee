import { constants } from 'node:os';
import { messageOf } from '../model/errors.js';
import { say } from './output.js';

const steps: (() => Promise<unknown>)[] = [];
const starting = new Set<Promise<unknown>>();
let cleaning = Promise.resolve();
let stopping = false;
let endServing: (() => void) | undefined;

/** Adds a step to take when the command ends, however it ends. The last added is taken first. */
export function onExit(step: () => Promise<unknown>): void {
  steps.push(step);
}

/** Starts something that must be stopped, even if a signal comes while it is starting. */
export function acquire<T>(start: Promise<T>, stop: (resource: T) => Promise<unknown>): Promise<T> {
  const acquired = start.then((resource) => {
    onExit(() => stop(resource));
    return resource;
  });
  starting.add(acquired);
  return acquired;
}

export function cleanUp(): Promise<void> {
  return (cleaning = cleaning.then(async () => {
    await Promise.allSettled(starting);
    for (let step = steps.pop(); step; step = steps.pop()) {
      await step().catch((error: unknown) => say(`warning: while stopping: ${messageOf(error)}`));
    }
  }));
}

export function isStopping(): boolean {
  return stopping;
}

/** Resolves on the signal that ends a server, for which that is the normal end. */
export function untilSignal(): Promise<void> {
  return new Promise((resolve) => (endServing = resolve));
}

export function stopOnSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      // Under npm one Ctrl-C arrives twice, from the terminal and from npm, so a second does not
      // force an exit.
      if (stopping) return;
      stopping = true;
      if (endServing) endServing();
      else void cleanUp().then(() => process.exit(128 + constants.signals[signal]));
    });
  }
  // A reader such as `head` may close the pipe early.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
}
