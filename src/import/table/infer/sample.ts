import { copyString } from '../cell-text.js';
import type { SourceRow } from '../row-source.js';

const MAX_ROWS = 30_000;
const MAX_CELLS = 600_000;

/** Some rows of a table, in their order and without exact repeats. */
export interface Sample {
  readonly rows: readonly SourceRow[];
  /** Whether the table has no other rows. */
  readonly isWhole: boolean;
  /** How many rows the table has. */
  readonly total: number;
}

/**
 * The first rows, the rows on the `wanted` lines, and an even draw of the rest. A sorted file's first
 * rows alone would make most of its columns look constant. The draw is the same each time.
 */
export async function sampleRows(
  body: AsyncIterable<SourceRow[]>,
  width: number,
  wanted: ReadonlySet<number>,
): Promise<Sample> {
  const size = Math.min(MAX_ROWS, Math.ceil(MAX_CELLS / width));
  const kept: SourceRow[] = [];
  const drawn: SourceRow[] = [];
  const copy = ({ line, cells, indent }: SourceRow): SourceRow => ({
    line,
    indent,
    cells: cells.map(copyString),
  });
  let [seen, random] = [0, 1];
  for await (const rows of body) {
    for (const row of rows) {
      if (kept.length < size / 10 || wanted.has(row.line)) kept.push(copy(row));
      else if (++seen <= size) drawn.push(copy(row));
      else {
        random = (random * 48_271) % 2_147_483_647;
        if (random % seen < size) drawn[random % seen] = copy(row);
      }
    }
  }
  const all = [...kept, ...drawn].sort((a, b) => a.line - b.line);
  const distinct = new Map(all.map((row) => [row.cells.join('\0'), row]));
  return { rows: [...distinct.values()], isWhole: seen <= size, total: kept.length + seen };
}
