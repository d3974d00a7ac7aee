import { Command } from 'commander';
import { checkDraft } from '../import/import.js';
import { readDraft } from '../import/read.js';
import { Report } from '../import/report.js';
import { checkDraftDocuments } from './check-summaries.js';
import { count, print } from './output.js';
import {
  conclude,
  describeDraft,
  keyForFile,
  withReadingOptions,
  type ReadingOptions,
} from './reading.js';

export function checkCommand(): Command {
  const command = new Command('check')
    .description('say everything that import would, without a database')
    .argument('<path>', 'the file or hydra folder');

  return withReadingOptions(command).action(async (file: string, options: ReadingOptions) => {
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
  });
}
