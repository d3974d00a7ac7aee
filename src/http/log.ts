import { destination, pino, stdTimeFunctions, type LevelWithSilent } from 'pino';
import type { Log } from '../model/log.js';

/** Writes JSON lines to standard error. */
export function createLog(level: LevelWithSilent = 'warn'): Log {
  return pino(
    {
      level,
      base: null,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    destination({ fd: 2, sync: true }),
  );
}

/** A log that adds a request's id to each line. */
export function logOfRequest(log: Log, requestId: string): Log {
  return {
    info: (fields, message) => log.info?.({ requestId, ...fields }, message),
    warn: (fields, message) => log.warn({ requestId, ...fields }, message),
    error: (fields, message) => log.error({ requestId, ...fields }, message),
  };
}
