import { codeOf, messageOf } from '../../model/errors.js';
import type { Log } from '../../model/log.js';
import type { Database } from '../../sql/database.js';
import { writeUsage, type UsageEntry } from '../../sql/usage.js';

/** `addresses` also keeps the clients' IP addresses. */
export const USAGE_MODES = ['on', 'off', 'addresses'] as const;

export type UsageMode = (typeof USAGE_MODES)[number];

export interface UsageLog {
  add(entry: UsageEntry): void;
  /** Writes what is waiting. */
  close(): Promise<void>;
}

const BATCH_MS = 1000;
const BATCH_SIZE = 1000;
/** Past this, entries are dropped, so that a slow database does not fill the memory. */
const MAX_WAITING = 20_000;
const WRITE_TIMEOUT_MS = 5000;
/** SQLSTATEs of a role that may not write, and of a database that may not be written. */
const READ_ONLY = new Set(['42501', '25006']);

/** Writes entries in batches, one at a time and off the request path. A failed batch is dropped. */
export function createUsageLog(database: Database, log: Log, mode: UsageMode): UsageLog {
  const waiting: UsageEntry[] = [];
  let isOn = mode !== 'off';
  let hasFailed = false;
  let timer: NodeJS.Timeout | undefined;
  let writing = Promise.resolve();

  async function write(): Promise<void> {
    clearTimeout(timer);
    try {
      while (waiting.length > 0) {
        const signal = AbortSignal.timeout(WRITE_TIMEOUT_MS);
        const query: Database['query'] = (statement) => database.query(statement, signal);
        await writeUsage({ schema: database.schema, query }, waiting.splice(0, BATCH_SIZE));
        hasFailed = false;
      }
    } catch (error) {
      waiting.length = 0;
      const code = codeOf(error);
      isOn = !READ_ONLY.has(code ?? '');
      // A data exception quotes the value, which may be a closed node's key.
      const fields = { code, cause: code?.startsWith('22') ? 'data exception' : messageOf(error) };
      if (!isOn) log.info?.(fields, 'The database is read-only, so no usage log is kept');
      else if (!hasFailed) log.warn(fields, 'Entries of the usage log were lost');
      hasFailed = true;
    }
    timer = undefined;
  }
  const flush = (): Promise<void> => (writing = writing.then(write));

  return {
    add({ run, use }) {
      if (!isOn || waiting.length >= MAX_WAITING) return;
      waiting.push({ run, use: mode === 'addresses' ? use : { ...use, address: '' } });
      timer ??= setTimeout(() => void flush(), BATCH_MS).unref();
    },
    close: flush,
  };
}
