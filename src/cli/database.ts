import type { Command, Option } from 'commander';
import type pg from 'pg';
import { InputError, KuutioError, messageOf } from '../model/errors.js';
import { shellWord } from '../model/shell-word.js';
import { Database, DEFAULT_SCHEMA } from '../sql/database.js';
import { databaseFolder, defaultDataDir } from '../sql/embedded/cluster.js';
import { startEmbedded } from '../sql/embedded/embedded.js';
import { reserveScratch } from '../sql/scratch.js';
import { readSettings } from '../sql/storage.js';
import { resolveConnection } from '../sql/tls/settings.js';
import { acquire, onExit } from './cleanup.js';
import { readJdbcProperties } from './jdbc-properties.js';
import { option } from './options.js';

export interface DatabaseOptions {
  readonly databaseUrl?: string;
  readonly schema?: string;
  readonly properties?: string;
  readonly dataDir: string;
  readonly postgresBin?: string;
  readonly poolSize?: number;
}

export function withDatabaseOptions(
  command: Command,
  schema = option(
    '--schema <name>',
    `the schema that holds the datasets (default: ${DEFAULT_SCHEMA})`,
  ),
): Command {
  return command
    .optionsGroup('Database:')
    .addOption(option('--database-url <url>', 'a PostgreSQL to use; DATABASE_URL does too'))
    .addOption(schema)
    .addOption(
      option('--properties <file>', "take the database and schema from tiku's jdbc.properties"),
    )
    .addOption(
      option('--data-dir <dir>', 'where the embedded PostgreSQL keeps its files').default(
        defaultDataDir(),
      ),
    )
    .addOption(postgresBinOption());
}

/** Every command takes it, so that a script can pass it to all alike. */
export function postgresBinOption(): Option {
  return option(
    '--postgres-bin <dir>',
    "the PostgreSQL programs to run it with (default: the machine's)",
  );
}

/** The options that lead another command to the same database, without any password. */
export function sameDatabase(command: Command): string {
  const { databaseUrl, schema, properties, dataDir, postgresBin } = command.opts<DatabaseOptions>();
  return Object.entries({
    databaseUrl: databaseUrl && 'URL',
    schema,
    properties,
    dataDir,
    postgresBin,
  })
    .filter(([name]) => command.getOptionValueSource(name) === 'cli')
    .map(
      ([name, value = '']) =>
        ` --${name.replace(/[A-Z]/, (upper) => `-${upper.toLowerCase()}`)} ${shellWord(value)}`,
    )
    .join('');
}

async function embeddedConnection({
  dataDir,
  postgresBin,
}: DatabaseOptions): Promise<pg.ClientConfig> {
  const starting = startEmbedded(dataDir, postgresBin);
  return (await acquire(starting, (embedded) => embedded.release())).connection;
}

export async function locate(
  options: DatabaseOptions,
): Promise<{ connection: pg.ClientConfig; schema?: string; folder?: string }> {
  if (options.properties !== undefined && options.databaseUrl === undefined)
    return readJdbcProperties(options.properties);
  const connectionString = options.databaseUrl ?? process.env['DATABASE_URL'];
  if (!connectionString) {
    return {
      connection: await embeddedConnection(options),
      folder: databaseFolder(options.dataDir),
    };
  }
  if (!/^(postgres(ql)?|socket):/.test(connectionString)) {
    throw new InputError(
      'The database URL should look like postgres://user:password@host:5432/database.',
    );
  }
  const fromFile =
    options.properties === undefined ? {} : await readJdbcProperties(options.properties);
  return { ...fromFile, connection: { connectionString } };
}

/** Opens the database that the options name, for as long as the command runs. `probe` tries it. */
export async function openDatabase(
  options: DatabaseOptions,
  probe: (database: Database) => Promise<unknown> = readSettings,
): Promise<Database> {
  const { connection, schema, folder } = await locate(options);
  const database = new Database(
    { ...connection, max: options.poolSize },
    options.schema ?? schema,
    folder,
  );
  onExit(() => database.close());
  await probe(database).catch((error: unknown) => {
    if (!(error instanceof KuutioError)) throw error;
    const { host, port } = resolveConnection(connection);
    throw new InputError(
      `Cannot connect to the database at ${host}:${port}: ${messageOf(error.cause)}`,
    );
  });
  return database;
}

/** Opens a schema of the embedded database that goes away with the process. */
export async function openScratch(options: DatabaseOptions): Promise<Database> {
  const connection = await embeddedConnection(options);
  const scratch = await acquire(reserveScratch(connection), (reserved) => reserved.drop());
  const database = new Database(
    { ...connection, max: options.poolSize },
    scratch.schema,
    databaseFolder(options.dataDir),
  );
  onExit(() => database.close());
  return database;
}
