// Works through a sync's changed tables, and tells of each.
import { pathOf } from '../import/sync/origin.js';
import type { PlannedTable } from '../import/sync/plan.js';
import { isStopping } from './cleanup.js';
import { say } from './output.js';
import { tell } from './sync-messages.js';
import { isLarge, prepareTable, type Loading, type TableOutcome } from './sync-table.js';

/** While PostgreSQL stores one small table, the next ones are read. */
const SIDE_BY_SIDE = 3;

export async function prepareAll(
  tables: readonly PlannedTable[],
  loading: Loading,
): Promise<Map<PlannedTable, TableOutcome>> {
  const outcomes = new Map<PlannedTable, TableOutcome>();
  let failure: { error: unknown } | undefined;
  async function work(queue: Iterable<PlannedTable>): Promise<void> {
    for (const table of queue) {
      const outcome = await prepareTable(table, loading).catch((error: unknown) => {
        failure ??= { error };
      });
      if (failure || !outcome) return;
      outcomes.set(table, { ...outcome, lines: [] });
      tell(
        ...outcome.lines,
        `[${outcomes.size}/${tables.length}] ${describe(table, outcome, loading)}`,
      );
    }
  }
  const small = tables.filter((table) => !isLarge(table)).values();
  await Promise.all(Array.from({ length: SIDE_BY_SIDE }, () => work(small)));
  if (!failure) await work(tables.filter(isLarge));
  if (!failure) return outcomes;
  if (!isStopping())
    say('The sync stopped, and nothing went live. The next one goes on from here.');
  throw failure.error;
}

function describe(table: PlannedTable, outcome: TableOutcome, { isDryRun }: Loading): string {
  const name = pathOf(table);
  if (!outcome.isSound)
    return `Could not load ${table.path}.${table.served ? ` ${name} keeps run ${table.served.runId}.` : ''}`;
  if (outcome.contents === undefined) return `${name} is loaded already, as run ${outcome.runId}.`;
  return `${isDryRun ? 'Checked' : 'Loaded'} ${name}: ${outcome.contents}.`;
}
