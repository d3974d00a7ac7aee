// The confidence limits and sample sizes that go into a file beside its figures.
import { membersOf } from '../model/box.js';
import type { Node } from '../model/dataset.js';
import { digitsOf, textOf } from '../model/number.js';
import { linkedMeasure, storedIn, type Cell, type MeasureLink } from '../query/cell.js';
import { companionOf, type Companion } from '../query/companion.js';
import type { Grid } from '../query/grid.js';

/** One kind of figure that stands beside others, and what each format calls it. */
interface LimitKind {
  readonly link: MeasureLink;
  /** In a spreadsheet. */
  readonly label: string;
  /** In Parquet and Turtle. */
  readonly key: string;
  /** In JSON-stat, as in the API. */
  readonly field: string;
}

const KINDS: readonly LimitKind[] = [
  { link: 'ci_lower', label: 'lower limit', key: 'lower_limit', field: 'lower' },
  { link: 'ci_upper', label: 'upper limit', key: 'upper_limit', field: 'upper' },
  { link: 'n', label: 'sample size', key: 'sample_size', field: 'sampleSize' },
];

export interface Limit extends LimitKind {
  readonly beside: (cell: Cell) => Cell | null;
}

export interface Limits {
  /** Only the kinds that some of the measures have. */
  readonly kinds: readonly Limit[];
  /** Says why there are none, where the measures have them. */
  readonly leftOut?: string;
}

export const NO_LIMITS: Limits = { kinds: [] };

const TOO_MANY =
  'Confidence limits and sample sizes are left out, since the file would have too many cells. Select less to get them.';

/**
 * Reads what stands beside some grids' cells. Those must have been read, so that it is known how
 * many more the request may have: figures that fit its limit alone are never refused for these.
 */
export async function readLimits(grids: readonly Grid[]): Promise<Limits> {
  const wanted = KINDS.map((kind) => ({
    kind,
    grids: grids.filter((grid) => countBeside(grid, kind.link) > 0),
  })).filter((one) => one.grids.length > 0);
  const requestContext = wanted[0]?.grids[0]?.view.requestContext;
  if (!requestContext) return NO_LIMITS;
  const count = wanted
    .flatMap(({ kind, grids }) => grids.map((grid) => countBeside(grid, kind.link)))
    .reduce((a, b) => a + b);
  if (requestContext.used.cells + count > requestContext.limits.maxCells)
    return { kinds: [], leftOut: TOO_MANY };

  const reads: Promise<void>[] = [];
  const kinds = wanted.map(({ kind, grids }): Limit => {
    const companions = new Map<Grid, Companion>();
    for (const grid of grids) {
      const companion = companionOf(grid, (node) => linkedMeasure(grid.view, node, kind.link));
      companions.set(grid, companion);
      reads.push(companion.grid.read());
    }
    return { ...kind, beside: (cell) => companions.get(cell.grid)?.beside(cell) ?? null };
  });
  await Promise.all(reads);
  return { kinds };
}

function countBeside(grid: Grid, link: MeasureLink): number {
  // A summary's file has no more than the summary shows, since its cube may be closed otherwise.
  if (grid.size === 0 || (grid.shown && !grid.shown.includes(link))) return 0;
  const positions = grid.positionsOn(grid.coordinate.length - 1);
  const hasLink = (node: Node): boolean => linkedMeasure(grid.view, node, link) !== null;
  return (grid.size / positions.length) * positions.flatMap(membersOf).filter(hasLink).length;
}

/** A limit with all its digits. Null where a cell has none, or a marker in its place. */
export function digitsBeside(cell: Cell | undefined, { beside }: Limit): string | null {
  const limit = cell && beside(cell);
  const stored = limit && storedIn(limit);
  return stored && digitsOf(stored.raw) !== null ? textOf(stored, null) : null;
}
