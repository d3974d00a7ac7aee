import { pathOf, type KnownDataset } from '../import/sync/origin.js';
import { servedRun, type Plan } from '../import/sync/plan.js';
import type { Tree } from '../import/sync/walk.js';
import type { State } from '../model/state.js';
import type { Database } from '../sql/database.js';
import { reopeningWarnings } from './older-runs.js';
import { count, say } from './output.js';

const MAX_LISTED = 10;

/** A file's name may have line ends and a terminal's control codes. */
export function printable(line: string): string {
  return line.replace(
    /\p{Cc}/gu,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

export function tell(...lines: string[]): void {
  say(...lines.map(printable));
}

function some(names: readonly string[]): string {
  const rest = names.length - MAX_LISTED;
  return (
    names.slice(0, MAX_LISTED).join(', ') +
    (rest > 0 ? ` and ${rest.toLocaleString('en')} more` : '')
  );
}

export function tellOfTree({ warnings, unread, others }: Tree): void {
  for (const warning of warnings) tell(`warning: ${warning}`);
  for (const { message } of unread) tell(`error: ${message}`);
  const sheets = new Set(others.filter((name) => /\.(xls|ods)$/i.test(name)));
  for (const name of sheets) tell(`warning: ${name}: it is left out. Save it as XLSX or CSV.`);
  const rest = others.filter((name) => !sheets.has(name));
  if (rest.length > 0) tell(`Left out as not tables: ${some(rest)}.`);
}

export function tellOfMissing({ missing, emptied, state }: Plan, isWithdrawing = false): void {
  for (const [folder, { length }] of emptied) {
    tell(
      `${isWithdrawing ? 'error' : 'warning'}: ${folder} is empty, as if its disk were not mounted, so its ${count(length, 'dataset')} stay in ${state}. To withdraw them, remove the folder and give --withdraw-missing.`,
    );
  }
  if (isWithdrawing || missing.length === 0) return;
  tell(
    `warning: ${state} still serves ${count(missing.length, 'dataset')} whose file is gone: ${some(missing.map(pathOf))}. To withdraw, give --withdraw-missing.`,
  );
}

/** A run that sync did not store is not withdrawn, and so may come to be served again. */
export async function tellOfWithdrawn(
  database: Database,
  withdrawn: readonly KnownDataset[],
  state: State,
): Promise<void> {
  for (const dataset of withdrawn) {
    const before = servedRun(dataset, state);
    const after = dataset.runs.find((run) => !run.origin && run.states.includes(state));
    if (!before || !after) continue;
    tell(
      `warning: ${pathOf(dataset)} goes back to run ${after.runId}, which was imported singly. To serve none, withdraw it with --all.`,
      ...(await reopeningWarnings(database, before.runId, after.runId)),
    );
  }
}
