// Holds the totals that classifications add to `--max-sum-cells`.
import { MEASURE } from '../model/dataset.js';
import { groupBy } from '../model/maps.js';
import type { SumStep } from '../sql/sum-facts.js';
import { factNodes, type Draft } from './draft.js';
import { enforce, limitOf, type FileLimits } from './limits.js';
import { Report } from './report.js';
import { sumSteps } from './sums.js';

/** Refuses a draft whose totals could make a cube too large. The facts are read only if need be. */
export async function enforceSumLimit(draft: Draft, limits: FileLimits): Promise<void> {
  // The root above the measures has no cells.
  const rows = factNodes(draft).filter(
    (row) => row.dimension !== MEASURE || row.parentKey !== null,
  );
  const nodes = groupBy(rows, ({ dimension }) => dimension);
  for (const cube of draft.cubes) {
    const steps = groupBy(sumSteps(draft, cube), ({ dimension }) => dimension);
    const byNodes = cube.dimensions.reduce(
      (cells, key) => cells * (nodes.get(key)?.length ?? 1),
      1,
    );
    if (steps.size === 0 || byNodes <= limitOf(limits, 'maxSumCells')) continue;

    let facts = 0;
    for await (const batch of cube.facts(new Report())) facts += batch.length;
    const byFacts = [...steps.values()].reduce((cells, own) => cells * cellsPerFact(own), facts);
    const what = 'what the totals could take, with the parents that --classify adds,';
    enforce(limits, 'maxSumCells', Math.min(byNodes, byFacts), cube, what);
  }
}

/** The most cells along one dimension that a fact counts in: its own, and the totals above it. */
function cellsPerFact(steps: readonly SumStep[]): number {
  const cells = new Map<string, number>();
  let most = 1;
  // A step's totals are parts only in later steps, so their own counts are known by then.
  for (const { key, parts } of steps.toReversed().flatMap(({ totals }) => totals)) {
    for (const part of parts) {
      const count = (cells.get(part) ?? 1) + (cells.get(key) ?? 1);
      cells.set(part, count);
      most = Math.max(most, count);
    }
  }
  return most;
}
