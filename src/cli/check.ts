import { Command } from 'commander';
import { keyForFile } from '../import/dataset-key.js';
import { checkDraft } from '../import/import.js';
import { readDraft } from '../import/read.js';
import { Report } from '../import/report.js';
import { isModel } from '../star/models/detect.js';
import { checkModel } from './check-model.js';
import { checkDraftDocuments } from './check-summaries.js';
import { withDatabaseOptions } from './database.js';
import { count, print } from './output.js';
import { conclude, describeDraft, withReadingOptions } from './reading.js';
import type { ReadingOptions } from './reading.js';

export function checkCommand(): Command {
  const command = new Command('check')
    .description('say everything that import would without a database, or check a model')
    .argument('<path>', 'the file, hydra folder or model');

  return withDatabaseOptions(withReadingOptions(command)).action(
    async (file: string, options: ReadingOptions) => {
      if (await isModel(file)) return checkModel(file, command);
      const report = new Report();
      const draft = await readDraft(
        file,
        { ...options, subject: 'files', key: keyForFile(file) },
        report,
      );
      if (draft) await checkDraftDocuments(draft, report);
      const facts = draft ? (await checkDraft(draft, report)).facts : 0;
      conclude(file, report);
      if (draft)
        print(
          `${file} can be imported: ${describeDraft(draft, facts)}, ${count(report.count('warning'), 'warning')}.`,
        );
    },
  );
}
