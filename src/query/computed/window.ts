// Running and moving sums. Each is the difference of two running totals, so its length costs nothing.
import { isSet } from '../../model/box.js';
import type { Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { minus, plus, type Figure } from '../../model/formula/decimal.js';
import { getOrCreate } from '../../model/maps.js';
import type { Period, PeriodUnit } from '../../model/time/period.js';
import { nodesInSeries, shiftPeriod } from '../../model/time/shift.js';
import { startOfUnit, windowsOf } from '../../model/time/windows.js';
import { repeat, tabulate } from '../../model/turns.js';
import { Derived } from '../derive.js';
import type { Grid } from '../grid.js';
import { timeDimensionOf } from '../moves.js';
import type { Plan } from './functions.js';

/** With neither `length` nor `since`, a window starts from the cube's first period. */
export interface Window {
  readonly length?: number;
  readonly since?: PeriodUnit | undefined;
  /** Whether an empty period counts as nothing. Otherwise it makes the sum empty. */
  readonly skipsEmpty: boolean;
}

export function planWindow(frame: Grid, window: Window, plan: (frame: Grid) => Plan): Plan {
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
  const { timeline, ranges } = view.requestContext.timed(() => windowsOf(tree, nodes, startOf));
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
  const operand = plan(derived.grid);
  const { stride } = derived;

  return {
    inputs: operand.inputs,
    *run() {
      const figures = yield* operand.run();
      // Up to each cell along time: the sum of the figures, and how many there are.
      const [sums, counts]: [Figure[], Uint32Array] = [[], new Uint32Array(figures.length)];
      yield* repeat(figures.length, (index) => {
        const isFirst = Math.floor(index / stride) % timeline.length === 0;
        const [figure = null, before] = [
          figures[index],
          isFirst ? 0 : (sums[index - stride] ?? null),
        ];
        sums.push(figure === null || before === null ? before : plus(before, figure));
        counts[index] = (isFirst ? 0 : required(counts[index - stride])) + Number(figure !== null);
      });
      return yield* tabulate(frame.size, (index) => {
        const [first, last] = derived.targetsOf(index);
        if (first === undefined || last === undefined) return null;
        const [end, before] = [derived.indexAt(index, last), derived.indexAt(index, first - 1)];
        const count = required(counts[end]) - (first > 0 ? required(counts[before]) : 0);
        if (count < (window.skipsEmpty ? 1 : last - first + 1)) return null;
        const [upTo = null, earlier = null] = [sums[end], first > 0 ? sums[before] : 0];
        return upTo === null || earlier === null ? null : minus(upTo, earlier);
      });
    },
  };
}
