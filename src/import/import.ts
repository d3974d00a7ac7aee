import { codeOf, InputError, messageOf } from '../model/errors.js';
import type { Database } from '../sql/database.js';
import type { RunTarget } from '../sql/write-run.js';
import { checkFacts } from './check-facts.js';
import type { Draft } from './draft.js';
import type { Report } from './report.js';
import { IdClash, storeDraft, type Progress } from './store.js';

const UNIQUE_VIOLATION = '23505';
const PROGRAM_LIMIT_EXCEEDED = '54000';

export interface Outcome {
  readonly report: Report;
  /** How many facts each cube has. */
  readonly facts: readonly number[];
  /** Set if a run was stored. */
  readonly runId?: string;
}

/** Checks the facts of a draft, whose other parts `report` speaks of. */
export async function checkDraft(draft: Draft, report: Report): Promise<Outcome> {
  const facts = [];
  for (const cube of draft.cubes) facts.push(await checkFacts(draft, cube, report));
  return { report, facts };
}

/**
 * Stores a draft unless something is wrong with it. Good files are read once, with PostgreSQL
 * finding repeated cells. Bad ones are read again, to report everything with its line.
 */
export async function importDraft(
  connect: () => Promise<Database>,
  draft: Draft,
  target: RunTarget,
  report: Report,
  progress: Progress = () => {},
): Promise<Outcome> {
  if (report.count('error') > 0) return checkDraft(draft, report);
  const database = await connect();
  const attempt = report.copy();
  try {
    return { report: attempt, ...(await storeDraft(database, draft, target, attempt, progress)) };
  } catch (error) {
    if (error instanceof IdClash) return { report: attempt, facts: [] };
    const isPastLimit = codeOf(error) === PROGRAM_LIMIT_EXCEEDED;
    const isRefused = isPastLimit || codeOf(error) === UNIQUE_VIOLATION;
    if (!(error instanceof InputError) && !isRefused) throw error;
    progress('Finding what is wrong', 0);
    const outcome = await checkDraft(draft, report);
    // Whether long keys compress enough is known only now. The warnings tell where they are.
    if (isPastLimit && report.has('warning', 'long key'))
      report.caught(new InputError(`PostgreSQL cannot index the long keys: ${messageOf(error)}.`));
    if (report.count('error') === 0) throw error;
    return outcome;
  }
}
