import { Command, Option } from 'commander';
import { listRelations } from '../sql/star/catalogue.js';
import { draftModel } from '../star/draft/draft-model.js';
import { printJson } from '../star/draft/print-json.js';
import { openDatabase, withDatabaseOptions, type DatabaseOptions } from './database.js';
import { print, say } from './output.js';

export function modelCommand(): Command {
  const command = new Command('model')
    .summary("draft a Cubes model of a table from PostgreSQL's catalogue")
    .description(
      'Drafts a Cubes model of a fact table or view, and prints it on standard output. Foreign keys become dimensions, dates become calendars, and numbers become measures.',
    )
    .argument('<table>', 'the table or view, as NAME or SCHEMA.NAME');

  // KUUTIO_SCHEMA names the schema of the datasets, which is not where a warehouse is.
  const schema = new Option('--schema <name>', 'the schema that holds the table (default: any)');

  return withDatabaseOptions(command, schema).action(
    async (table: string, options: DatabaseOptions) => {
      // The role may have no rights to the schema of the datasets.
      const database = await openDatabase(options, listRelations);
      const { model, remarks } = await draftModel(database, table, options.schema);
      print(printJson(model));
      say(
        ...remarks.map((remark) => `note: ${remark}`),
        'Whoever reaches the server can read each column that the model names. Remove those that are private.',
      );
    },
  );
}
