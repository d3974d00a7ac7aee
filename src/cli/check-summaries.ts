import { cubesIn } from '../import/draft-cubes.js';
import type { Draft } from '../import/draft.js';
import type { Report, Spot } from '../import/report.js';
import type { Cube, Document } from '../model/dataset.js';
import { checkSummary } from '../summary/check.js';
import { SummaryFault } from '../summary/fault.js';
import { shapeLayersOf } from '../summary/shapes.js';

/**
 * Reports the faults of summaries and map shapes. A file that cannot be read is an error; what
 * breaks only a part of a report is a warning. Without `cubes`, names are not checked.
 */
export async function checkDocuments(
  documents: readonly (Document & Spot)[],
  cubes: readonly Cube[] | undefined,
  report: Report,
): Promise<void> {
  for (const document of documents) {
    const { file, kind, text } = document;
    if (kind === 'shapes') {
      const layers = shapeLayersOf(document);
      if (layers instanceof SummaryFault) report.error('bad shapes', { file }, inLine(layers));
      continue;
    }
    const faults = new Map<string, SummaryFault>();
    try {
      await checkSummary(text, { cubes, documents }, (fault) => {
        faults.set(`${fault.line} ${fault.message}`, fault);
      });
    } catch (error) {
      if (!(error instanceof SummaryFault)) throw error;
      report.error('bad summary', { file, line: error.line }, inLine(error));
    }
    for (const fault of [...faults.values()].sort((a, b) => a.line - b.line)) {
      report.warn(`fault in ${file}`, { file, line: fault.line }, inLine(fault));
    }
  }
}

/** The same for a dataset that is yet to be stored. */
export async function checkDraftDocuments(draft: Draft, report: Report): Promise<void> {
  if (draft.documents.length > 0)
    await checkDocuments(draft.documents, await cubesIn(draft), report);
}

/** A message as it reads after a file's name and a colon. */
function inLine({ message }: SummaryFault): string {
  return message.charAt(0).toLowerCase() + message.slice(1);
}
