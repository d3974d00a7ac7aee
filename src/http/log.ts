import { destination, pino, stdTimeFunctions } from 'pino';
import type { Log } from '../model/log.js';

/** Writes JSON lines to standard error. */
export function createLog(): Log {
  return pino(
    {
      base: null,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    destination({ fd: 2, sync: true }),
  );
}
