export interface Caching {
  /** Megabytes of GraphQL answers to keep for callers with no password. By default 64; 0 is off. */
  readonly answerCache?: number;
  /** Seconds to keep an answer that read a dataset with no runs, such as a star. By default 2. */
  readonly liveCache?: number;
}

export const DEFAULT_CACHING = { answerCache: 64, liveCache: 2 };

export interface Execution {
  /** `false` leaves long lists to the GraphQL executor: the same answers, more slowly. */
  readonly fastPath?: boolean;
}
