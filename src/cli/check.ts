import { Command } from 'commander';
import { keyForFile } from '../import/dataset-key.js';
import type { Draft } from '../import/draft.js';
import { checkDraft } from '../import/import.js';
import { readDraft } from '../import/read.js';
import { Report } from '../import/report.js';
import { summarize } from '../import/summary.js';
import { InputError } from '../model/errors.js';
import { isModel } from '../star/models/detect.js';
import { checkModel } from './check-model.js';
import { checkDraftDocuments } from './check-summaries.js';
import { withDatabaseOptions } from './database.js';
import { tuneHeapForRows } from './heap.js';
import { option } from './options.js';
import { count, print } from './output.js';
import { conclude, describeDraft, withReadingOptions } from './reading.js';
import type { ReadingOptions } from './reading.js';
import { showReading } from './show-reading.js';

export function checkCommand(): Command {
  const command = new Command('check')
    .description('say everything that import would without a database, or check a model')
    .argument('<path>', 'the file, hydra folder or model')
    .addOption(option('--json', 'print the reading, the warnings and the errors as JSON'));

  return withDatabaseOptions(withReadingOptions(command)).action(
    async (file: string, options: ReadingOptions & { json?: boolean }) => {
      tuneHeapForRows();
      if (await isModel(file)) {
        if (options.json) throw new InputError('--json is for files of figures, not for models.');
        return checkModel(file, command);
      }
      const report = new Report();
      const draft = await readDraft(
        file,
        { ...options, subject: 'files', key: keyForFile(file) },
        report,
      );
      if (draft) await checkDraftDocuments(draft, report);
      const facts = draft ? (await checkDraft(draft, report)).facts : [];
      draft?.close?.();
      if (options.json) print(JSON.stringify(asJson(file, draft, facts, report), null, 2));
      else if (draft?.table || (draft && report.count('error') === 0))
        print(...showReading(draft, facts));
      conclude(file, report);
      if (draft && !options.json)
        print(
          `${file} can be imported: ${describeDraft(draft, facts)}, ${count(report.count('warning'), 'warning')}.`,
        );
    },
  );
}

function asJson(
  file: string,
  draft: Draft | undefined,
  facts: readonly number[],
  report: Report,
): object {
  return {
    file,
    ok: report.count('error') === 0,
    cubes: draft ? summarize(draft, facts) : [],
    options: draft?.table?.options ?? [],
    advice: draft?.table?.advice ?? [],
    warnings: report.messages('warning'),
    errors: report.messages('error'),
  };
}
