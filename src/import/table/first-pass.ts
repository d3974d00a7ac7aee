import type { ReadOptions } from '../draft.js';
import { Report } from '../report.js';
import { markMissing } from './missing.js';
import { planColumns } from './plan.js';
import { assignedIn, type Reading } from './reading.js';
import { RepeatFinder, type Repeats } from './repeats.js';
import type { SourceRow } from './row-source.js';
import { Survey } from './survey.js';
import { columnsIn, rowsOf, type Table } from './table.js';

export interface FirstPass {
  readonly survey: Survey;
  readonly notes: readonly SourceRow[];
  readonly repeats: Repeats;
  /** The rows as the plan has them, without exact repeats. */
  readonly body: () => AsyncIterable<SourceRow[]>;
}

/** Reads a table through by a reading, for its categories, attributes and repeated rows. */
export async function firstPass(
  table: Table,
  reading: Reading,
  options: ReadOptions,
): Promise<FirstPass> {
  const { source, spot } = table;
  const columns = columnsIn(table, reading);
  const plan = planColumns(columns, reading, source.hasFlags ?? false, spot);
  const positions = (roles: Partial<Reading>): number[] => {
    const names = assignedIn({ ...reading, values: [], statuses: [], ignored: [], ...roles });
    return columns.filter(({ name }) => names.has(name)).map(({ at }) => at);
  };
  const labels = positions({});
  const values = columns.filter(({ name }) => reading.values.includes(name)).map(({ at }) => at);
  const mark = markMissing(values, reading.missing);
  function long(given: SourceRow[]): SourceRow[] {
    const rows = reading.missing.length > 0 ? given.map(mark) : given;
    return plan.unpivot?.(rows) ?? rows;
  }
  // Only this pass gets a report, so that a bad row is reported once.
  const survey = new Survey(plan, reading.sum, source.file, new Report());
  const finder = new RepeatFinder(positions({ attributes: [] }));
  const notes: SourceRow[] = [];
  for await (const rows of rowsOf(table, reading, labels, survey.report, notes)) {
    if (!reading.sum) finder.add(rows);
    survey.add(long(rows), options);
  }
  const repeats = await finder.find(() => rowsOf(table, reading, labels));
  const { exact } = repeats;
  async function* body(): AsyncGenerator<SourceRow[]> {
    for await (const rows of rowsOf(table, reading, labels))
      yield long(exact.size > 0 ? rows.filter(({ line }) => !exact.has(line)) : rows);
  }
  return { survey, notes, repeats, body };
}
