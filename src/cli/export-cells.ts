import { passwordsOf } from '../catalogue/access.js';
import { openCatalogue } from '../catalogue/listing.js';
import { openCube } from '../catalogue/view.js';
import { wholeCubeOf, type WholeCube } from '../export/whole.js';
import { createService } from '../gateway.js';
import { chooseLanguage } from '../model/language.js';
import { atOnce } from '../model/work.js';
import { loadRun } from '../providers/hydra/provider.js';
import { RequestContext } from '../request/context.js';
import type { Database } from '../sql/database.js';
import type { StoredRun } from '../sql/runs.js';

/** Nobody else waits for this process, so a statement may take as long as it needs. */
const DAY_S = 86_400;

/** A run's cubes with nothing closed, since whoever can read the database can read them all. */
export async function* wholeCubesOf(
  database: Database,
  run: StoredRun,
  lang: string,
): AsyncGenerator<WholeCube> {
  const { dataset } = await loadRun(database, run.runId);
  const service = createService({ providers: [], lang, statementTimeout: DAY_S });
  const requestContext = new RequestContext(service, {
    state: 'prod',
    languages: [lang],
    address: '',
    password: null,
    token: null,
  });
  const entry = {
    catalogue: await openCatalogue(requestContext),
    version: { ...run, load: () => Promise.resolve(dataset) },
    path: `${run.subject}/${run.key}`,
  };
  const language = chooseLanguage([lang], dataset.languages, lang);
  const owner = { entry, dataset, language, opened: new Set(passwordsOf(dataset)) };
  for (const stored of dataset.cubes) {
    const [cube, path] = [{ ...stored, denied: false }, `${entry.path}/${stored.key}`];
    yield atOnce(wholeCubeOf(await openCube({ owner, cube, path, locked: false })));
  }
}
