import { once } from 'node:events';
import { createServer } from 'node:http';
import type { Command } from 'commander';
import { createGateway } from '../gateway.js';
import type { Mounting } from '../http/dispatch.js';
import { createLog } from '../http/log.js';
import { codeOf, InputError, messageOf } from '../model/errors.js';
import type { State } from '../model/state.js';
import { DEFAULT_CACHING, type Caching } from '../protocols/graphql/settings.js';
import type { Publishing } from '../protocols/pages/site.js';
import { DEFAULT_CACHE_SIZE, hydraProvider } from '../providers/hydra/provider.js';
import { USAGE_MODES, type UsageMode } from '../providers/hydra/usage-log.js';
import type { Provider } from '../providers/provider.js';
import type { Limits } from '../request/limits.js';
import type { Database } from '../sql/database.js';
import { onExit, untilSignal } from './cleanup.js';
import { withDatabaseOptions } from './database.js';
import { withHarvestingOptions } from './harvesting.js';
import { withLimitOptions } from './limits.js';
import { modelProvider, toTimeZone, type ModelOptions } from './models.js';
import { option, toLanguage, toState, toWholeNumber } from './options.js';
import { print } from './output.js';
import { withReadingOptions, type ReadingOptions } from './reading.js';
import { withSiteOption } from './site-option.js';
import { urlsOption } from './urls-option.js';

export interface ServingOptions
  extends ModelOptions, ReadingOptions, Limits, Mounting, Caching, Publishing {
  readonly port: number;
  readonly host: string;
  readonly states: readonly State[];
  readonly lang: string;
  readonly previewPassword?: string;
  readonly tokenSecret?: string;
  readonly logLevel: 'info' | 'warn' | 'error' | 'silent';
  readonly cacheSize: number;
  readonly usageLog: UsageMode;
  readonly replicaUrl?: readonly string[];
}

/** How long requests in progress get to finish when the server is told to stop. */
const DRAIN_MS = 10_000;

export function withServingOptions(command: Command): Command {
  const toStates = (list: string): State[] =>
    list
      .trim()
      .split(/[\s,]+/)
      .map(toState);
  withSiteOption(command)
    .addOption(
      option('--port <number>', 'the port to listen on; 0 takes a free one')
        .argParser(toWholeNumber(0, 65535))
        .default(8080),
    )
    .addOption(option('--host <address>', 'the address to listen on').default('127.0.0.1'))
    .addOption(
      option('--states <list>', 'the states that anyone may read, with commas between')
        .argParser(toStates)
        .default(['prod'], 'prod'),
    )
    .addOption(
      option('--lang <code>', 'the language for requests that name none')
        .argParser(toLanguage)
        .default('en'),
    )
    .addOption(
      option(
        '--model <glob>',
        'Bi-Joe or Cubes models, bundles or slicer.ini files; repeatable',
      ).argParser((glob, earlier?: string[]) => [...(earlier ?? []), glob]),
    )
    .addOption(
      option(
        '--time-zone <name>',
        "for the models that name none (default: their database's)",
      ).argParser(toTimeZone),
    )
    .addOption(option('--preview-password <text>', 'opens the other states to its holder'))
    .addOption(option('--token-secret <text>', "seals log-in tokens (default: the database's own)"))
    .addOption(option('--base-path <path>', 'serve under this path, such as /statistics'))
    .addOption(
      option('--trust-proxy <number>', 'how many proxies in front add to X-Forwarded-For')
        .argParser(toWholeNumber(0, 10))
        .default(0),
    )
    .addOption(
      option('--log-level <level>', 'info has a line for each request')
        .choices(['info', 'warn', 'error', 'silent'])
        .default(process.stderr.isTTY ? 'warn' : 'info', 'info, or warn on a terminal'),
    )
    .addOption(
      option('--usage-log <mode>', "`addresses` keeps clients' addresses too")
        .choices(USAGE_MODES)
        .default('on'),
    )
    .addOption(
      option('--pool-size <number>', 'the most connections to the database')
        .argParser(toWholeNumber(1, 1000))
        .default(10),
    )
    .addOption(
      option('--cache-size <number>', 'the most triples and nodes to keep loaded')
        .argParser(toWholeNumber(1))
        .default(DEFAULT_CACHE_SIZE),
    )
    .addOption(
      option('--answer-cache <megabytes>', 'how much of open answers to keep; 0 is off')
        .argParser(toWholeNumber(0, 100_000))
        .default(DEFAULT_CACHING.answerCache),
    )
    .addOption(
      option('--live-cache <seconds>', 'how long to keep an answer from a star schema; 0 is never')
        .argParser(toWholeNumber(0))
        .default(DEFAULT_CACHING.liveCache),
    )
    .addOption(urlsOption('--replica-url', 'a streaming replica to read facts from'));
  return withHarvestingOptions(withDatabaseOptions(withReadingOptions(withLimitOptions(command))));
}

/** Serves a database until a signal comes. */
export async function serve(
  database: Database,
  options: ServingOptions,
  others: readonly Provider[] = [],
): Promise<void> {
  const log = createLog(options.logLevel);
  const replicas = options.replicaUrl?.map((connectionString) => ({
    connectionString,
    max: options.poolSize,
  }));
  const stored = hydraProvider(database, log, { ...options, replicas });
  const gateway = createGateway({
    ...options,
    log,
    providers: [stored, await modelProvider(options, log), ...others],
  });
  onExit(gateway.close);
  // One request's fault must not end everyone's service.
  process.on('unhandledRejection', (error) =>
    log.error({ cause: messageOf(error) }, 'A fault went unhandled'),
  );

  // This lists the runs and starts to read their index. If it fails, a request will tell why.
  await stored.tableOfContents?.().catch(() => {});
  const { host, port } = options;
  const server = createServer(gateway.handle).listen(port, host);
  await once(server, 'listening').catch((error: unknown) => {
    const reason =
      codeOf(error) === 'EADDRINUSE' ? 'the port is taken. Give another --port.' : messageOf(error);
    throw new InputError(`Cannot listen on ${host}:${port}: ${reason}`);
  });
  onExit(async () => {
    // A connection that was busy when the server closed is not closed when it falls idle.
    const sweep = setInterval(() => server.closeIdleConnections(), 50);
    const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
    await once(server.close(), 'close');
    clearInterval(sweep);
    clearTimeout(deadline);
  });

  const address = server.address();
  const origin = `http://${host.includes(':') ? `[${host}]` : host}:${typeof address === 'object' ? address?.port : port}`;
  const base = `/${options.basePath ?? ''}/`.replace(/\/+/g, '/').slice(0, -1);
  const stopped = untilSignal();
  print(
    `Kuutio is serving ${options.states.join(', ')}. The API and GraphiQL are at ${origin}${base}/graphql`,
  );
  await stopped;
}
