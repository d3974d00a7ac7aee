import { existsSync } from 'node:fs';
import path from 'node:path';
import { InvalidArgumentError } from 'commander';
import { glob, isDynamicPattern } from 'tinyglobby';
import { Report } from '../import/report.js';
import { InputError } from '../model/errors.js';
import type { Log } from '../model/log.js';
import { isBreakage } from '../model/star.js';
import { isTimeZone, TIME_ZONE_EXAMPLE } from '../model/time/zone.js';
import { shellWord } from '../model/shell-word.js';
import type { Provider } from '../providers/provider.js';
import type { Limits } from '../request/limits.js';
import { isModel } from '../star/models/detect.js';
import { isSlicer, isUrl, stemOf } from '../star/models/files.js';
import { readModelsAt, type Model } from '../star/models/read.js';
import { MODELS_SUBJECT, starProvider } from '../star/provider.js';
import { locate, type DatabaseOptions } from './database.js';
import { count, say } from './output.js';

export interface ModelOptions extends DatabaseOptions {
  readonly model?: readonly string[];
  readonly timeZone?: string;
}

/** The provider of the models that `--model` names. */
export async function modelProvider(options: ModelOptions & Limits, log: Log): Promise<Provider> {
  const models = await loadModels(options.model ?? []);
  const usesOwn = models.some(({ cubes }) =>
    cubes?.some((cube) => !isBreakage(cube) && cube.store.url === null),
  );
  const connection = usesOwn ? (await locate(options)).connection : undefined;
  // The embedded server has parallel workers off by default.
  const parallelWorkers = namesDatabase(options) ? undefined : 2;
  const { poolSize, statementTimeout, timeZone } = options;
  return starProvider(models, log, {
    connection,
    poolSize,
    statementTimeout,
    timeZone,
    parallelWorkers,
  });
}

export function toTimeZone(name: string): string {
  if (isTimeZone(name)) return name;
  throw new InvalidArgumentError(`It should be ${TIME_ZONE_EXAMPLE}.`);
}

export function namesDatabase({ databaseUrl, properties }: DatabaseOptions): boolean {
  return Boolean(databaseUrl ?? properties ?? process.env['DATABASE_URL']);
}

async function loadModels(patterns: readonly string[]): Promise<Model[]> {
  const locations = (await Promise.all(patterns.map(expand))).flat();
  const models: Model[] = [];
  // A model may be read both alone and through a slicer.ini. Keep the latter, which knows its stores.
  for (const location of [
    ...locations.filter(isSlicer),
    ...locations.filter((one) => !isSlicer(one)),
  ]) {
    const report = new Report();
    const isNew = ({ file }: Model): boolean =>
      !models.some((one) => path.resolve(one.file) === path.resolve(file));
    const read = (await readModelsAt(location, report)).filter(isNew);
    if (read.length > 0) printProblems(location, report);
    models.push(...read);
  }

  const served = new Map<string, Model>();
  for (const model of models) {
    // Many a model is a `model.json` without a name, and then its folder tells it from the others.
    const isNameless =
      model.key === 'model' && models.some((one) => one !== model && one.key === 'model');
    const key = isNameless ? stemOf(path.dirname(model.file)) : model.key;
    const earlier = served.get(key);
    if (earlier) {
      say(
        `error: ${earlier.file} is ${MODELS_SUBJECT}/${key} already, so ${model.file} is not served. Give it another name.`,
      );
      continue;
    }
    served.set(key, { ...model, key });
    if (model.cubes) say(`Loaded ${MODELS_SUBJECT}/${key}: ${count(model.cubes.length, 'cube')}.`);
  }
  return [...served.values()];
}

/** Prints a model's errors. Its warnings are only counted, as real models have many unused keys. */
function printProblems(location: string, report: Report): void {
  say(...report.lines().filter((line) => line.startsWith('error')));
  const warnings = report.count('warning');
  if (warnings > 0)
    say(`${location} has ${count(warnings, 'warning')}. See:  kuutio check ${shellWord(location)}`);
}

async function expand(pattern: string): Promise<string[]> {
  if (isUrl(pattern)) throw new InputError('A model holds SQL, so --model takes only files.');
  if (existsSync(pattern)) return [pattern];
  const options = {
    onlyFiles: false,
    expandDirectories: false,
    absolute: path.isAbsolute(pattern),
  };
  const matches = isDynamicPattern(pattern) ? (await glob(pattern, options)).sort() : [];
  const models = [];
  for (const match of matches) if (await isModel(match)) models.push(match);
  if (models.length === 0) throw new InputError(`--model ${pattern}: there is no such model.`);
  return models;
}
