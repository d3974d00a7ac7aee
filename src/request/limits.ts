import { KuutioError } from '../model/errors.js';

/** What one request, or one client, may ask for. */
export interface Limits {
  /** Bytes in a request's body. */
  readonly maxBody: number;
  /** Tokens in a query, and fields in it once its fragments are written out. */
  readonly maxTokens: number;
  readonly maxDepth: number;
  readonly maxAliases: number;
  readonly maxCells: number;
  /** Objects in an answer. A scalar counts as a tenth of one. */
  readonly maxObjects: number;
  /** Bytes in a GraphQL answer. */
  readonly maxAnswer: number;
  /** Seconds that a heavy request waits for others to finish, before it is told to ask again. */
  readonly maxWait: number;
  /** Seconds of processor time spent on working out selections. */
  readonly maxCpuTime: number;
  /** Seconds for one SQL statement. */
  readonly statementTimeout: number;
  /** Requests a minute from one client, or 0 for any number. */
  readonly rateLimit: number;
}

export const DEFAULT_LIMITS: Limits = {
  maxBody: 2_000_000,
  maxTokens: 100_000,
  maxDepth: 30,
  maxAliases: 2000,
  maxCells: 1_000_000,
  maxObjects: 2_000_000,
  maxAnswer: 250_000_000,
  maxWait: 15,
  maxCpuTime: 5,
  statementTimeout: 30,
  rateLimit: 0,
};

export function limitsFrom(given: Partial<Limits>): Limits {
  const own = Object.entries(given).filter(
    ([name, value]) => name in DEFAULT_LIMITS && value != null,
  );
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(own) };
}

/** Reads like `One request may ask for 1,000 cells. Select fewer nodes.` */
export function overLimit(lead: string, limit: number, unit: string, way: string): KuutioError {
  return new KuutioError('LIMIT_EXCEEDED', `${lead} ${limit.toLocaleString('en')} ${unit}. ${way}`);
}

/** How a value of the type JSON counts against `maxObjects`. */
export const JSON_CHARACTERS_PER_OBJECT = 50;
