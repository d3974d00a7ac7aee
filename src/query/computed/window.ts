// Running and moving sums. Each is the difference of two running totals, so its length costs nothing.
import { isSet } from '../../model/box.js';
import type { Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { minus, plus, type Figure } from '../../model/formula/decimal.js';
import { getOrCreate } from '../../model/maps.js';
import type { Period, PeriodUnit } from '../../model/time/period.js';
import { nodesInSeries, shiftPeriod } from '../../model/time/shift.js';
import { startOfUnit, windowsOf } from '../../model/time/windows.js';
import { repeat, tabulate } from '../../model/work.js';
import { Derived } from '../derive.js';
import type { Grid } from '../grid.js';
import { timeDimensionOf } from '../moves.js';
import type { Plan } from './functions.js';
import { gapsFor } from './gaps.js';

/** With neither `length` nor `since`, a window starts from the cube's first period. */
export interface Window {
  readonly length?: number;
  readonly since?: PeriodUnit | undefined;
}

/**
 * An empty period makes a sum empty, unless it has no facts. It has none where `planFacts` gives
 * some plans and all of them are empty.
 */
export function planWindow(
  frame: Grid,
  window: Window,
  plan: (frame: Grid) => Plan,
  planFacts: (frame: Grid) => readonly Plan[] = () => [],
): Plan {
  const { view } = frame;
  const dimension = timeDimensionOf(frame);
  const positions = frame.positionsOn(dimension);
  const nodes = positions.filter((one): one is Node => !isSet(one));
  const tree = view.tree(
    nodes[0]?.hierarchy ?? required(view.dimensions[dimension]).hierarchies[0],
  );
  // Where cubes stand side by side, the tree has the others' periods too.
  const isOwn = (node: Node): boolean => !view.widened || view.widened.own(node) !== undefined;
  const firsts = new Map<readonly Node[], number>();
  const startOf = (last: Period): number => {
    const { length, since } = window;
    if (length) return (shiftPeriod(tree, last, 1 - length) ?? last).start;
    if (since) return startOfUnit(last, since);
    const series = nodesInSeries(tree, last);
    return getOrCreate(firsts, series, () => series.find(isOwn)?.period?.start ?? Infinity);
  };
  const { timeline, ranges } = view.requestContext.timed(() =>
    windowsOf(tree, nodes, startOf, gapsFor(frame)),
  );
  const derived = new Derived(frame, {
    dimension,
    order: timeline,
    shown: frame.shown,
    to(given) {
      const position = given ?? required(positions[0]);
      const range = isSet(position) ? undefined : ranges.get(position);
      return range?.map((place) => required(timeline[place])) ?? [];
    },
  });
  const [operand, factPlans] = [plan(derived.grid), planFacts(derived.grid)];
  const { stride } = derived;

  return {
    inputs: [operand, ...factPlans].flatMap(({ inputs }) => inputs),
    *run() {
      const figures = yield* operand.run();
      const facts: (readonly Figure[])[] = [];
      for (const one of factPlans) facts.push(yield* one.run());
      const hasNoFacts = (index: number): boolean =>
        facts.length > 0 && facts.every((one) => one[index] === null);
      // Up to each cell along time: the sum of the figures, how many there are, and how many lack.
      const sums: Figure[] = [];
      const [counts, lacks] = [new Uint32Array(figures.length), new Uint32Array(figures.length)];
      yield* repeat(figures.length, (index) => {
        const isFirst = Math.floor(index / stride) % timeline.length === 0;
        const [figure = null, before] = [
          figures[index],
          isFirst ? 0 : (sums[index - stride] ?? null),
        ];
        sums.push(figure === null || before === null ? before : plus(before, figure));
        counts[index] = (isFirst ? 0 : required(counts[index - stride])) + Number(figure !== null);
        lacks[index] =
          (isFirst ? 0 : required(lacks[index - stride])) +
          Number(figure === null && !hasNoFacts(index));
      });
      return yield* tabulate(frame.size, (index) => {
        const [first, last] = derived.targetsOf(index);
        if (first === undefined || last === undefined) return null;
        const [end, before] = [derived.indexAt(index, last), derived.indexAt(index, first - 1)];
        if (lacks[end] !== (first > 0 ? lacks[before] : 0)) return null;
        if (counts[end] === (first > 0 ? counts[before] : 0)) return null;
        const [upTo = null, earlier = null] = [sums[end], first > 0 ? sums[before] : 0];
        return upTo === null || earlier === null ? null : minus(upTo, earlier);
      });
    },
  };
}
