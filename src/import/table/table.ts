import { required } from '../../model/errors.js';
import type { ReadOptions } from '../draft.js';
import { enforce } from '../limits.js';
import { Report, type Spot } from '../report.js';
import { readBody } from './body.js';
import { columnsOf, type Column } from './columns.js';
import { fillDownLabels, fillDownYears } from './fill-down.js';
import { locateHeader, type Header } from './header.js';
import { spreadIndents } from './indents.js';
import { addedColumns, type Reading } from './reading.js';
import type { RowSource, SourceRow } from './row-source.js';
import { addSections, blockLabels } from './sections.js';

/** A table whose header has been found. */
export interface Table {
  readonly source: RowSource;
  readonly header: Header;
  readonly columns: readonly Column[];
  /** The first rows under the header. */
  readonly head: readonly SourceRow[];
  readonly lastLine: number | undefined;
  readonly spot: Spot;
  /** What is wrong with the header. */
  readonly report: Report;
}

export async function findTable(source: RowSource, options: ReadOptions): Promise<Table> {
  const header = await locateHeader(source, options);
  const spot = { file: source.file, line: required(header.rows[0]).line };
  enforce(options, 'maxColumns', header.width, spot, 'the header');
  const report = new Report();
  const { lastLine } = options;
  const head = source.head.filter(
    ({ line }) => line > required(header.rows.at(-1)).line && line <= (lastLine ?? Infinity),
  );
  return { source, header, columns: columnsOf(header, spot, report), head, lastLine, spot, report };
}

/** The table's columns, and those that hold the titles of its sections and its indented labels. */
export function columnsIn(
  { columns }: Table,
  reading: Pick<Reading, 'sections' | 'indents'>,
): readonly Column[] {
  const parts = required(columns[0]).parts.map(() => '');
  const added = addedColumns(reading);
  return [
    ...columns,
    ...added.map((name, at) => ({ at: columns.length + at, name, header: name, parts })),
  ];
}

/** The rows of data. `labels` are the columns that `--fill-down` fills. */
export async function* rowsOf(
  { source, header, head, lastLine }: Table,
  { plain, fillDown, sections, indents }: Reading,
  labels: readonly number[],
  report = new Report(),
  notes: SourceRow[] = [],
): AsyncGenerator<SourceRow[]> {
  const [fill, withYear, withSection] = [
    fillDownLabels(labels),
    fillDownYears(),
    addSections(header.width, blockLabels(head)),
  ];
  const spread = spreadIndents(header.width + Number(sections), indents);
  const hasTitles = sections || indents > 0;
  for await (const batch of readBody(source, header, lastLine, report, notes, hasTitles)) {
    const rows = sections ? batch.flatMap(withSection) : batch;
    const filled = fillDown ? (plain ? rows : rows.map(withYear)).map(fill) : rows;
    yield indents > 0 ? filled.map(spread) : filled;
  }
}
