import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Database } from '../sql/database.js';
import type { Form } from '../sql/wcs-form.js';
import { earlierTables, replaceFormTables } from '../sql/wcs-schema.js';
import { connectionUrl } from '../star/models/connection.js';
import { readForms } from '../wcs/forms.js';
import { modelOf } from '../wcs/model.js';
import { onExit } from './cleanup.js';
import { openDatabase, type DatabaseOptions } from './database.js';
import { say } from './output.js';
import type { Settings } from './wcs-config.js';

/** Copies one site's forms and writes their model. If it fails, the earlier ones stay. */
export async function copySite(
  settings: Settings,
  options: DatabaseOptions & { readonly feed: boolean },
): Promise<{ file: string; forms: readonly Form[] }> {
  const { url, schema, pg_dsn: pgDsn } = settings;
  const { feed } = options;
  const database = feed ? await openTarget(settings, options) : undefined;
  const forms = await readForms(
    { ...settings, timeoutSeconds: settings.timeout },
    {
      feed,
      slugs: settings.slugs,
      pageSize: settings.batch_size,
      warn: (message) => say(`warning: ${url}: ${message}`),
    },
  );
  const model = modelOf(forms, {
    name: schema,
    label: settings.cubes_label ?? new URL(url).host,
    schema,
    pgDsn,
  });

  const file = path.join(settings.cubes_model_dirs, `${schema}.model`);
  // Written aside first, so that a folder that cannot be written fails the run before the swap.
  const aside = `${file}.${process.pid}.new`;
  onExit(() => rm(aside, { force: true }).catch(() => {}));
  await mkdir(settings.cubes_model_dirs, { recursive: true });
  const mode = pgDsn === undefined ? 0o644 : 0o600;
  await writeFile(aside, `${JSON.stringify(model, null, 2)}\n`, { mode, flag: 'wx' });
  if (database) await replaceFormTables(database, schema, forms);
  await rename(aside, file);
  return { file, forms };
}

/** Fails now, rather than after the download, if the schema is not ours to replace. */
async function openTarget(
  { pg_dsn: dsn, schema }: Settings,
  options: DatabaseOptions,
): Promise<Database> {
  const { databaseUrl, properties, dataDir, postgresBin } = options;
  const database = await openDatabase(
    dsn === undefined
      ? { databaseUrl, properties, dataDir, postgresBin, schema }
      : { databaseUrl: connectionUrl(dsn), dataDir, schema },
  );
  await earlierTables(database, schema);
  return database;
}
