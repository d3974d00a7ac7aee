import { createInterface } from 'node:readline';
import { Command } from 'commander';
import { InputError } from '../model/errors.js';
import { groupBy } from '../model/maps.js';
import { changeRuns, dropRun } from '../sql/change-runs.js';
import type { Database } from '../sql/database.js';
import { lockSync } from '../sql/origins.js';
import { listRuns, servedStates, type StoredRun } from '../sql/runs.js';
import { countUsageBefore, dropUsageBefore } from '../sql/usage.js';
import { onExit } from './cleanup.js';
import { sweepIndex } from '../sql/write-index.js';
import { openDatabase, withDatabaseOptions, type DatabaseOptions } from './database.js';
import { datasetPath, runsOfDataset } from './find-run.js';
import { option, toDatasetName, toDays, toWholeNumber, type DatasetName } from './options.js';
import { count, print, say } from './output.js';
import { runTable } from './runs.js';
import { pruneShards } from './shards.js';

interface Options extends DatabaseOptions {
  readonly keep: number;
  readonly usageDays?: number;
  readonly yes?: boolean;
  readonly dryRun?: boolean;
}

const DAY_MS = 86_400_000;

export function pruneCommand(): Command {
  const command = new Command('prune')
    .summary('drop runs that nothing serves')
    .description('Lists the runs that are not current in any state, asks, and drops them for good.')
    .argument('[subject/dataset]', "only this dataset's runs", toDatasetName)
    .addOption(
      option('--keep <number>', 'spare this many of the newest such runs of each dataset')
        .argParser(toWholeNumber(0))
        .default(0),
    )
    .addOption(
      option('--usage-days <number>', 'also drop the usage log but for this many days').argParser(
        toDays,
      ),
    )
    .addOption(option('-y, --yes', 'do not ask'))
    .addOption(option('--dry-run', 'only list them'));

  return withDatabaseOptions(command).action(
    async (name: DatasetName | undefined, options: Options) => {
      const database = await openDatabase(options);
      const all = await listRuns(database);
      const idle = (name ? runsOfDataset(all, name) : all).filter((run) => isIdle(all, run));
      const doomed = [...groupBy(idle, datasetPath).values()].flatMap((own) =>
        own.slice(options.keep),
      );
      const cutoff = new Date(Date.now() - (options.usageDays ?? 0) * DAY_MS);
      const rows = options.usageDays === undefined ? 0 : await countUsageBefore(database, cutoff);
      if (doomed.length === 0 && rows === 0) {
        if (!(await pruneShards(database, options))) say('There is nothing to drop.');
        return;
      }

      if (doomed.length > 0) print(...runTable(all, doomed));
      const ofLog = rows > 0 ? ` and ${count(rows, 'row')} of the usage log` : '';
      const what = `${count(doomed.length, 'run')}${ofLog}`;
      if (options.dryRun) {
        say(`${what} would be dropped.`);
        await pruneShards(database, options);
        return;
      }
      if (!options.yes && !(await confirm(`Drop ${what} for good?`))) {
        return say('Nothing was dropped.');
      }
      // The runs that a sync has loaded are in no state until it ends.
      const lock = await lockSync(database, () => say('A sync is running. Waiting for it to end.'));
      onExit(() => lock.end());
      if (rows > 0) await dropUsageBefore(database, cutoff);
      let dropped = 0;
      for (const { runId } of doomed) {
        if (await dropIfIdle(database, runId)) dropped++;
        else say(`Run ${runId} was published or dropped meanwhile, and is left alone.`);
      }
      if (dropped > 0) await changeRuns(database, sweepIndex);
      say(`Dropped ${count(dropped, 'run')}${ofLog}.`);
      await pruneShards(database, options);
    },
  );
}

function isIdle(all: readonly StoredRun[], run: StoredRun): boolean {
  return servedStates(all, run).length === 0;
}

/** A transaction for each run, since one for all could need more locks than PostgreSQL has. */
function dropIfIdle(database: Database, runId: string): Promise<boolean> {
  return changeRuns(database, async (tx, all) => {
    const run = all.find((one) => one.runId === runId);
    if (!run || !isIdle(all, run)) return false;
    await dropRun(tx, runId);
    return true;
  });
}

async function confirm(question: string): Promise<boolean> {
  process.stderr.write(`${question} [y/N] `);
  const lines = createInterface({ input: process.stdin });
  const answer = await lines[Symbol.asyncIterator]().next();
  lines.close();
  process.stdin.destroy();
  if (answer.done || !process.stdin.isTTY) say('');
  if (answer.done) throw new InputError('No answer came, so nothing was dropped. Give --yes.');
  return /^y(es)?$/i.test(answer.value.trim());
}
