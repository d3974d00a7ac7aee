import { createWriteStream } from 'node:fs';
import { mkdir, readdir, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Command } from 'commander';
import { passwordsFor } from '../catalogue/access.js';
import { WHOLE_FORMATS, wholeFile, type WholeCube, type WholeFormat } from '../export/whole.js';
import { csvLine } from '../import/text/csv.js';
import type { Document } from '../model/dataset.js';
import { InputError } from '../model/errors.js';
import { isHashed } from '../model/password.js';
import type { State } from '../model/state.js';
import { isSecret } from '../rdf/vocabulary.js';
import type { Database } from '../sql/database.js';
import { dumpFacts } from '../sql/dump-facts.js';
import { readRun, type RunContents } from '../sql/read-run.js';
import { currentRun, listRuns, type StoredRun } from '../sql/runs.js';
import { onExit } from './cleanup.js';
import { openDatabase, withDatabaseOptions, type DatabaseOptions } from './database.js';
import { wholeCubesOf } from './export-cells.js';
import { findRun, datasetPath, runsOfDataset } from './find-run.js';
import { option, toDatasetName, toLanguage, toState, type DatasetName } from './options.js';
import { say } from './output.js';

interface Options extends DatabaseOptions {
  readonly run?: string;
  readonly state?: State;
  readonly format: 'hydra' | WholeFormat;
  readonly lang: string;
}

export function exportCommand(): Command {
  const command = new Command('export')
    .description('write a run as a hydra folder, or its cubes as CSV or Parquet')
    .argument('<subject/dataset>', 'the dataset', toDatasetName)
    .argument('<dir>', 'a new or empty folder')
    .addOption(option('--run <id>', 'the run (default: the newest)'))
    .addOption(option('--state <state>', 'the run that this state serves').argParser(toState))
    .addOption(
      option('--format <format>', 'a folder that can be imported, or a labelled file for each cube')
        .choices(['hydra', ...WHOLE_FORMATS])
        .default('hydra'),
    )
    .addOption(
      option('--lang <code>', 'the language of the labels in CSV and Parquet')
        .argParser(toLanguage)
        .default('en'),
    );

  return withDatabaseOptions(command).action(
    async (name: DatasetName, folder: string, options: Options) => {
      const database = await openDatabase(options);
      const run = choose(await listRuns(database), name, options);
      const { format, lang } = options;

      await mkdir(folder, { recursive: true });
      if ((await readdir(folder)).length > 0) {
        throw new InputError(`${folder} is not empty. Name a new or empty folder.`);
      }
      // A folder that lacks some facts would import without complaint, so none is left behind.
      const unfinished: string[] = [];
      onExit(() => Promise.all(unfinished.map((file) => rm(file, { force: true }))));
      const place = (file: string): string => {
        const target = path.join(folder, file.replace(/[/\\]/g, '_'));
        unfinished.push(target);
        return target;
      };
      if (format === 'hydra') await writeFolder(database, run, place);
      else await writeCubes(wholeCubesOf(database, run, lang), format, place);
      unfinished.length = 0;
      say(`Exported run ${run.runId} of ${datasetPath(name)} to ${folder}.`);
    },
  );
}

/** Gives the path at which to write a file of some name. */
type Place = (file: string) => string;

async function writeFolder(database: Database, { runId }: StoredRun, place: Place): Promise<void> {
  const run = await readRun(database, runId);
  for (const facts of run.facts) {
    const file = createWriteStream(place(`${facts.key}.csv`), { flags: 'wx' });
    await database.transaction((tx) => pipeline(dumpFacts(tx, facts), file));
  }
  for (const [file, text] of metadataFiles(run)) await writeFile(place(file), text, { flag: 'wx' });
  if (run.triples.some(({ predicate, value }) => isSecret(predicate) && !isHashed(value))) {
    say('warning: meta.csv holds passwords in plain text, as the database does.');
  }
}

async function writeCubes(
  cubes: AsyncIterable<WholeCube>,
  format: WholeFormat,
  place: Place,
): Promise<void> {
  for await (const whole of cubes) {
    const { cube, owner } = whole.view;
    const name = `${cube.key}.${format}`;
    // A CSV file that this process was killed in the middle of would look whole under its own name.
    const partial = place(`${name}.part`);
    await pipeline(wholeFile(whole, format), createWriteStream(partial, { flags: 'wx' }));
    await rename(partial, place(name));
    if (whole.omitted === 'zero') say(`The cells that ${name} does not list are 0.`);
    const stored = owner.dataset.cubes.find(({ key }) => key === cube.key);
    if (passwordsFor(owner.dataset, cube).length > 0 || stored?.denied) {
      say(`warning: ${name} has all the cells, those that are closed to the public too.`);
    }
  }
}

function choose(runs: readonly StoredRun[], name: DatasetName, options: Options): StoredRun {
  const { run: runId, state } = options;
  if (runId !== undefined || state === undefined) return findRun(runs, name, runId);
  const run = currentRun(runsOfDataset(runs, name), name, state);
  if (!run) throw new InputError(`${datasetPath(name)} is not in ${state}.`);
  return run;
}

function metadataFiles({ tree, triples, documents }: RunContents): [file: string, text: string][] {
  const csv = (header: string, rows: (string | null)[][]): string =>
    `${header}\n${rows.map((row) => csvLine(row, ';')).join('')}`;
  const ids = new Map(tree.flatMap(({ sid, ref }) => (sid === null ? [] : [[String(sid), ref]])));
  const nodes = tree.map((row) => [row.key, row.parentKey, row.dimension, row.level, row.ref]);
  const meta = triples.map(({ ref, predicate, lang, value }) => [ref, predicate, lang, value]);
  return [
    ['ids.csv', csv('map_id;ref', [...ids])],
    ...documents.map(documentFile),
    ['meta.csv', csv('ref;tag;lang;data', meta)],
    // Last, since a folder without it cannot be imported, should this process be killed.
    ['tree.csv', csv('key;parent_key;dim;stage;ref', nodes)],
  ];
}

function documentFile({ kind, key, text }: Document): [file: string, text: string] {
  if (kind === 'shapes') return [`${key}.json`, text];
  return [`${key}.xml`, text.replace(/^(\s*<\?xml[^>]*\sencoding\s*=\s*["'])[^"']*/, '$1UTF-8')];
}
