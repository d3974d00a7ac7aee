import type { Command } from 'commander';
import { DEFAULT_LIMITS, type Limits } from '../request/limits.js';
import { option, toSeconds, toWholeNumber } from './options.js';

const toCount = toWholeNumber(1, 2 ** 31 - 1);

const OPTIONS: readonly [keyof Limits, string, string, (text: string) => number][] = [
  ['maxBody', '--max-body <bytes>', "the size of a request's body", toCount],
  ['maxTokens', '--max-tokens <number>', 'tokens in a query', toCount],
  ['maxDepth', '--max-depth <number>', 'how deep a query may nest', toWholeNumber(1, 200)],
  ['maxAliases', '--max-aliases <number>', 'aliases in a query', toWholeNumber(0)],
  ['maxCells', '--max-cells <number>', 'cells in a request', toCount],
  ['maxObjects', '--max-objects <number>', 'objects in an answer', toCount],
  ['maxAnswer', '--max-answer <bytes>', 'the size of a GraphQL answer', toCount],
  ['maxWait', '--max-wait <seconds>', "a heavy request's wait for its turn", toSeconds],
  ['maxCpuTime', '--max-cpu-time <seconds>', "working out a request's selections", toSeconds],
  ['statementTimeout', '--statement-timeout <seconds>', 'one SQL statement', toSeconds],
  [
    'rateLimit',
    '--rate-limit <number>',
    'requests a minute from a client; 0 is off',
    toWholeNumber(0),
  ],
];

export function withLimitOptions(command: Command): Command {
  command.optionsGroup('Limits:');
  for (const [name, flags, description, parse] of OPTIONS) {
    command.addOption(option(flags, description).argParser(parse).default(DEFAULT_LIMITS[name]));
  }
  return command;
}
