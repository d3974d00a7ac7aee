/** What stands between the gateway and its clients. */
export interface Mounting {
  /** The path that requests come under, such as `/statistics`, unless a proxy takes it off. */
  readonly basePath?: string;
  /** How many proxies in front add to `X-Forwarded-For`. By default none, and it is ignored. */
  readonly trustProxy?: number;
}

export interface Caching {
  /** Megabytes of GraphQL answers to keep for callers with no password. By default 64; 0 is off. */
  readonly answerCache?: number;
  /** Seconds to keep an answer that read a dataset with no runs, such as a star. By default 2. */
  readonly liveCache?: number;
}

export const DEFAULT_CACHING = { answerCache: 64, liveCache: 2 };
