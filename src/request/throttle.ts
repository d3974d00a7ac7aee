import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { KuutioError } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';

const FREE_FAILURES = 5;
const FIRST_DELAY_MS = 250;
const MAX_DELAY_MS = 60_000;
/** A guess that would have to wait longer is refused. */
const MAX_WAIT_MS = 5000;
const MEMORY_MS = 15 * 60_000;

interface History {
  readonly wrong: Set<string>;
  notBefore: number;
  turn: Promise<unknown>;
}

/**
 * Tries a guess on behalf of a guesser, who is slowed down after a few wrong ones. `guess` is a
 * digest, and `attempt` gives what it matched.
 */
export type Throttle = (
  guesser: string,
  guess: string,
  attempt: () => Promise<string[]>,
) => Promise<string[]>;

export function createThrottle(): Throttle {
  const histories = new LRUCache<string, History>({ max: 50_000, ttl: MEMORY_MS });

  return (guesser, guess, attempt) => {
    const history = getOrCreate(histories, guesser, () => ({
      wrong: new Set<string>(),
      notBefore: 0,
      turn: Promise.resolve(),
    }));
    const arrived = Date.now();

    async function take(): Promise<string[]> {
      // A right guess waits like a wrong one, or a quick answer would tell which it was. Repeating a
      // wrong one tells nothing new: it is a script whose password is for another dataset.
      const repeated = history.wrong.has(guess);
      if (!repeated && history.notBefore > Date.now()) {
        if (history.notBefore - arrived > MAX_WAIT_MS) throw tooMany(history.notBefore);
        await sleep(history.notBefore - Date.now());
      }
      const matches = await attempt();
      if (matches.length === 0 && !repeated) {
        const excess = history.wrong.add(guess).size - FREE_FAILURES;
        const delay = excess < 0 ? 0 : Math.min(FIRST_DELAY_MS * 2 ** excess, MAX_DELAY_MS);
        history.notBefore = Date.now() + delay;
        histories.set(guesser, history);
      }
      return matches;
    }

    // Guesses take turns, so that sending many at once gains nothing.
    const outcome = history.turn.then(take);
    history.turn = outcome.catch(() => {});
    return outcome;
  };
}

function tooMany(notBefore: number): KuutioError {
  const seconds = Math.ceil((notBefore - Date.now()) / 1000);
  return new KuutioError('LIMIT_EXCEEDED', `Too many wrong passwords. Try again in ${seconds} s.`);
}

/** One IPv6 subscriber has a whole /64 to send from. */
export function networkOf(address: string): string {
  if (!address.includes(':') || address.includes('.')) return address;
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  const zeros = Array.from({ length: 8 - head.length - tail.length }, () => '0');
  return [...head, ...zeros, ...tail].slice(0, 4).join(':');
}
