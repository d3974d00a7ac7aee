import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { z } from 'zod';
import { codeOf, InputError, KuutioError, messageOf } from '../model/errors.js';
import { checkCommand } from './check.js';
import { cleanUp, isStopping, stopOnSignals } from './cleanup.js';
import { demoCommand } from './demo.js';
import { modelCommand } from './draft-model.js';
import { exportCommand } from './export.js';
import { importCommand } from './import.js';
import { say } from './output.js';
import { pruneCommand } from './prune.js';
import { publishCommand } from './publish.js';
import { runsCommand } from './runs.js';
import { serveCommand } from './serve.js';
import { syncCommand } from './sync.js';
import { textsCommand } from './texts.js';
import { usageCommand } from './usage.js';
import { wcsCommand } from './wcs.js';
import { withdrawCommand } from './withdraw.js';

const COMMANDS = [
  serveCommand,
  demoCommand,
  importCommand,
  syncCommand,
  checkCommand,
  runsCommand,
  publishCommand,
  withdrawCommand,
  exportCommand,
  pruneCommand,
  usageCommand,
  modelCommand,
  textsCommand,
  wcsCommand,
];

export function createProgram(): Command {
  const { version } = z
    .object({ version: z.string() })
    .parse(createRequire(import.meta.url)('../../package.json'));
  const program = new Command('kuutio')
    .description('A GraphQL gateway over statistical cubes in PostgreSQL.')
    .version(version)
    .showHelpAfterError('(add --help for the options)')
    .exitOverride();
  for (const define of COMMANDS) program.addCommand(define().copyInheritedSettings(program));
  return program;
}

/** Runs a command line, and gives the exit status: 0 done, 1 bad input or failure, 2 bad usage. */
export async function main(argv: readonly string[]): Promise<number> {
  stopOnSignals();
  try {
    await createProgram().parseAsync(argv);
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!isStopping()) say(explain(error));
    return 1;
  } finally {
    await cleanUp();
  }
}

function explain(error: unknown): string {
  if (error instanceof KuutioError && error.cause)
    return `error: ${error.message} (${messageOf(error.cause)})`;
  const isExpected = error instanceof InputError || error instanceof KuutioError || codeOf(error);
  return `error: ${isExpected || !(error instanceof Error) ? messageOf(error) : error.stack}`;
}
