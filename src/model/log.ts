/** The part of a logger that Kuutio uses. A pino logger fits. */
export interface Log {
  /** Gets a line for each request. */
  info?(fields: object, message: string): void;
  warn(fields: object, message: string): void;
  error(fields: object, message: string): void;
}
