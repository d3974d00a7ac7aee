import { Response } from '@whatwg-node/server';
import { collectDefaultMetrics, Counter, Histogram, Registry } from 'prom-client';
import type { RequestContext } from '../request/context.js';
import type { Route } from './route.js';

/** A request that has been answered. */
export interface Answered {
  /** The kind of route, which never names a dataset. */
  readonly route: string;
  readonly status: number;
  readonly ms: number;
  readonly requestContext: RequestContext | undefined;
}

export interface Metrics {
  /** `/metrics`. */
  readonly route: Route;
  count(answered: Answered): void;
}

let ofProcess: Registry | undefined;

/** Watching the process cannot be stopped, so it starts when first asked for, and only once. */
function processMetrics(): Promise<string> {
  if (!ofProcess) collectDefaultMetrics({ register: (ofProcess = new Registry()) });
  return ofProcess.metrics();
}

export function createMetrics(): Metrics {
  const registry = new Registry();
  const named = (
    name: string,
    help: string,
  ): { name: string; help: string; registers: Registry[] } => ({
    name: `kuutio_${name}`,
    help,
    registers: [registry],
  });
  const durations = new Histogram({
    ...named('request_duration_seconds', 'The time until an answer starts.'),
    labelNames: ['route', 'status'],
    buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10],
  });
  const errors = new Counter({
    ...named('errors_total', 'Answers that hold an error, by its code.'),
    labelNames: ['code'],
  });
  const cells = new Counter(named('cells_total', 'Cells asked for.'));
  const statements = new Counter(named('statements_total', 'Statements that read facts.'));
  const waited = new Counter(named('statement_seconds_total', 'The time spent waiting for those.'));

  const lists = new Counter({
    ...named(
      'fast_path_lists_total',
      'Lists that the fast path wrote, or left to the executor after an error.',
    ),
    labelNames: ['outcome'],
  });

  return {
    async route({ segments }) {
      if (segments.join('/') !== 'metrics') return undefined;
      return new Response(`${await registry.metrics()}\n${await processMetrics()}`, {
        headers: { 'content-type': registry.contentType, 'cache-control': 'no-store' },
      });
    },
    count({ route, status, ms, requestContext }) {
      durations.observe({ route, status }, ms / 1000);
      if (!requestContext) return;
      for (const code of requestContext.errorCodes) errors.inc({ code });
      if (!requestContext.halted) cells.inc(requestContext.used.cells);
      statements.inc(requestContext.used.statements);
      waited.inc(requestContext.used.statementMs / 1000);
      const { fastLists, fallbackLists } = requestContext.used;
      if (fastLists > 0) lists.inc({ outcome: 'written' }, fastLists);
      if (fallbackLists > 0) lists.inc({ outcome: 'fallback' }, fallbackLists);
    },
  };
}
