export type ErrorCode =
  | 'NOT_FOUND'
  | 'AMBIGUOUS'
  | 'BAD_SELECTION'
  | 'LOCKED'
  | 'FORBIDDEN'
  | 'LIMIT_EXCEEDED'
  | 'BAD_DATASET'
  | 'UNAVAILABLE';

/** An error that any caller may see. What only the operator may see goes in `cause`. */
export class KuutioError extends Error {
  readonly extensions: { readonly code: ErrorCode };

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.extensions = { code };
  }
}

/** Something wrong with the operator's files or settings. It is printed, and never served. */
export class InputError extends Error {}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, or the SQLSTATE of a database error. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string'
    ? error.code
    : undefined;
}

/** Unwraps a value that the surrounding code guarantees, such as an index within bounds. */
export function required<T>(value: T | null | undefined): T {
  if (value === null || value === undefined) throw new Error('A required value is missing.');
  return value;
}
