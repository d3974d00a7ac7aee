import type { Command } from 'commander';
import { createLog } from '../http/log.js';
import { Report } from '../import/report.js';
import { InputError, KuutioError, messageOf } from '../model/errors.js';
import { isBreakage, type StarCube } from '../model/star.js';
import { quote } from '../model/suggest.js';
import { inspect } from '../sql/star/inspect.js';
import { findMultiplying } from '../sql/star/repeats.js';
import { Stores } from '../sql/star/stores.js';
import type { Star } from '../sql/star/terms.js';
import { checkMembers, checkPasswords } from '../star/check-metadata.js';
import { readModelsAt, type Model } from '../star/models/read.js';
import { starProvider, type StarOptions } from '../star/provider.js';
import { checkDocuments } from './check-summaries.js';
import { onExit } from './cleanup.js';
import { locate, type DatabaseOptions } from './database.js';
import { namesDatabase } from './models.js';
import { count, print } from './output.js';
import { conclude } from './reading.js';

/** Checks a model, and its tables and columns too where it or the options name a database. */
export async function checkModel(file: string, command: Command): Promise<void> {
  const options = command.opts<DatabaseOptions>();
  const isGiven = namesDatabase(options) || command.getOptionValueSource('dataDir') === 'cli';
  const report = new Report();
  const models = await readModelsAt(file, report);
  const cubes = models
    .flatMap((model) => model.cubes ?? [])
    .flatMap((cube) => (isBreakage(cube) ? [] : [cube]));
  const usesOwn = isGiven && cubes.some(({ store }) => store.url === null);
  const connection = usesOwn ? (await locate(options)).connection : undefined;
  const stores = new Stores({ connection });
  onExit(() => stores.close());

  const stars = new Map<StarCube, Star>();
  const dead = new Set<string | null>();
  for (const cube of cubes) {
    if (dead.has(cube.store.url)) continue;
    try {
      const star = await tryCube(cube, stores, report);
      if (star) stars.set(cube, star);
    } catch (error) {
      if (!(error instanceof KuutioError && error.extensions.code === 'UNAVAILABLE')) throw error;
      const why = messageOf(error.cause);
      if (cube.store.url === null) throw new InputError(`Cannot connect to the database: ${why}`);
      dead.add(cube.store.url);
      report.warn(
        'database',
        { file },
        `the database of cube ${quote(cube.key)} does not answer: ${why}.`,
      );
    }
  }
  for (const model of models) {
    await checkPasswords(model, report);
    const own = (model.cubes ?? []).flatMap((cube) => (isBreakage(cube) ? [] : [stars.get(cube)]));
    if (own.every((star) => star !== undefined)) await checkMembers(model, own, report);
  }
  const untried = cubes.length - stars.size;
  await checkSummaries(models, untried === 0 ? { connection } : undefined, report);
  conclude(file, report);
  const rest =
    untried > 0
      ? ` No database was at hand to check the tables and columns of ${count(untried, 'cube')}.`
      : '';
  print(
    `${file} can be served: ${count(cubes.length, 'cube')}, ${count(report.count('warning'), 'warning')}.${rest}`,
  );
}

/** The names in a summary are those of members, so without `served` only its form is checked. */
async function checkSummaries(
  models: readonly Model[],
  served: StarOptions | undefined,
  report: Report,
): Promise<void> {
  // What the provider would log is in the report already.
  const log = createLog('silent');
  for (const model of models.filter(({ documents }) => documents.length > 0)) {
    const provider = served && starProvider([model], log, served);
    const [source] = (await provider?.list()) ?? [];
    await checkDocuments(model.documents, (await source?.load())?.cubes, report);
    await provider?.close?.();
  }
}

async function tryCube(cube: StarCube, stores: Stores, report: Report): Promise<Star | undefined> {
  const db = stores.open(cube.store);
  if (!db) return undefined;
  const star = await inspect(db, cube, ({ origin, reason, message }, { kind, key }) => {
    const spot = { file: origin.at };
    // Cubes needs no key to aggregate, and many a model leaves it at a default that is not there.
    if (kind === 'field' && key === cube.factKey?.key) {
      report.warn(
        origin.at,
        spot,
        `${reason}: ${message} Without a key, Cube.fact does not answer.`,
      );
    } else
      report.error(origin.at, spot, `${kind} ${quote(key)} is broken, as ${reason}: ${message}`);
  });
  for (const { at, what } of await findMultiplying(star)) {
    report.warn(
      at,
      { file: at },
      `${what} finds several rows for one fact, which then counts under each.`,
    );
  }
  return star;
}
