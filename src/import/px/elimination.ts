// What stands for a variable that a query leaves out: one of its values, or the sum of them all.
import { MEASURE } from '../../model/dataset.js';
import { didYouMean, quote } from '../../model/suggest.js';
import { limitOf, type FileLimits } from '../limits.js';
import { cellCount, type Variable } from '../parsed/cube.js';
import type { Report, Spot } from '../report.js';
import { mayBeTotal } from '../sums.js';
import type { Edition } from './edition.js';
import { positionsOf, type Listing } from './values.js';

export function allowsSums(main: Edition): boolean {
  return main.text('AGGREGALLOWED')?.toUpperCase() !== 'NO';
}

function spotOf({ file, edition, name }: Listing): Spot {
  return { file, line: edition.find('ELIMINATION', name)?.line };
}

/** The id of the value that `ELIMINATION="value"` names. */
export function eliminationOf(listing: Listing, report: Report): string | undefined {
  const { edition, name, values } = listing;
  const value = edition.text('ELIMINATION', name);
  if (value === undefined) return undefined;
  const id = listing.ids[positionsOf(listing, 'values').get(value) ?? -1];
  if (id === undefined && !/^(YES|NO)$/i.test(value)) {
    report.warn(
      'unknown category',
      spotOf(listing),
      `ELIMINATION ${quote(value)} is not a value of ${quote(name)}.${didYouMean(value, values)}`,
    );
  }
  return id;
}

/** Marks the variables with `ELIMINATION=YES` whose total is to be worked out. */
export function withSums(
  variables: readonly Variable[],
  listings: readonly Listing[],
  limits: FileLimits,
  report: Report,
): Variable[] {
  let cells = cellCount(variables);
  return variables.map((variable, at) => {
    const listing = listings[at];
    if (!listing || variable.role === MEASURE || variable.defaultId !== undefined) return variable;
    const { edition, name, wordings } = listing;
    if (edition.text('ELIMINATION', name)?.toUpperCase() !== 'YES' || !allowsSums(edition))
      return variable;
    // One value, or one top of a hierarchy, is the total already.
    const { categories } = variable;
    if (categories.filter(({ parentId }) => parentId === undefined).length < 2) return variable;

    const leaveOut = (reason: string): Variable => {
      report.warn('no sum', spotOf(listing), `${quote(name)} is not summed: ${reason}`);
      return variable;
    };
    const total = wordings.flatMap(({ values }) => values).find(mayBeTotal);
    if (total !== undefined) {
      return leaveOut(
        `${quote(total)} seems to be its total, and would count twice. If it is, name it in ELIMINATION in place of YES.`,
      );
    }
    const withTotal = cells + cells / categories.length;
    if (withTotal > limitOf(limits, 'maxSumCells'))
      return leaveOut('the cube would have too many cells. To allow more, give --max-sum-cells.');
    cells = withTotal;
    return { ...variable, isSummed: true };
  });
}
