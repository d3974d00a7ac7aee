// Running and moving statistics. Each comes from running totals, so its length costs nothing.
import { required } from '../../model/errors.js';
import { minus, plus, times, type Decimal, type Figure } from '../../model/formula/decimal.js';
import { STATISTICS } from '../../model/formula/statistics.js';
import type { WindowFunction } from '../../model/formula/parse.js';
import { repeat, tabulate, type Work } from '../../model/work.js';
import type { Grid } from '../grid.js';
import type { Plan } from './functions.js';
import type { WindowFrame } from './window-frames.js';

/** The sum of something from one cell to another along time, both included. */
type Total = (first: number, last: number) => Figure;

/**
 * An empty period makes a window empty, unless it has no facts, in which case it is passed over. It
 * has none where `planFacts` gives some plans and all of them are empty.
 */
export function planWindow(
  { frame, derived, periods }: WindowFrame,
  name: WindowFunction,
  plan: (frame: Grid) => Plan,
  planFacts: (frame: Grid) => readonly Plan[] = () => [],
): Plan {
  const [operand, factPlans] = [plan(derived.grid), planFacts(derived.grid)];
  const { stride } = derived;
  const placeOf = (index: number): number => Math.floor(index / stride) % periods;
  const { moment, of: statistic } = STATISTICS[name];

  function* totalOf(size: number, termAt: (index: number) => Figure): Work<Total> {
    const sums: Figure[] = [];
    const before = (index: number): Figure =>
      placeOf(index) === 0 ? 0 : (sums[index - stride] ?? null);
    yield* repeat(size, (index) => {
      const [sum, term] = [before(index), termAt(index)];
      sums.push(sum === null || term === null ? null : term === 0 ? sum : plus(sum, term));
    });
    return (first, last) => {
      const [upTo = null, earlier] = [sums[last], before(first)];
      return upTo === null || earlier === null ? null : minus(upTo, earlier);
    };
  }

  return {
    inputs: [operand, ...factPlans].flatMap(({ inputs }) => inputs),
    *run() {
      const { figures, flagAt } = yield* operand.run();
      const size = figures.length;
      const facts: (readonly Figure[])[] = [];
      for (const one of factPlans) facts.push((yield* one.run()).figures);
      const hasNoFacts = (index: number): boolean =>
        facts.length > 0 && facts.every((one) => one[index] === null);
      const totalOfFigures = (term: (figure: Decimal, place: number) => Figure): Work<Total> =>
        totalOf(size, (index) => {
          const figure = figures[index] ?? null;
          return figure === null ? 0 : term(figure, placeOf(index));
        });

      const lacks = yield* totalOf(size, (at) => Number(figures[at] === null && !hasNoFacts(at)));
      const counts = yield* totalOfFigures(() => 1);
      const sums = yield* totalOfFigures((figure) => figure);
      const moments =
        moment &&
        (yield* totalOfFigures((figure, place) =>
          times(figure, moment === 'squares' ? figure : place),
        ));
      const places = moment === 'places' ? yield* totalOfFigures((_, place) => place) : undefined;
      // From each cell on, the place of the next that has a figure.
      const nextPlaces = new Uint32Array(places ? size : 0);
      yield* repeat(nextPlaces.length, (step) => {
        const at = size - 1 - step;
        nextPlaces[at] = figures[at] === null ? (nextPlaces[at + stride] ?? 0) : placeOf(at);
      });

      const statistics = yield* tabulate(frame.size, (index) => {
        const [start, end] = derived.targetsOf(index);
        if (start === undefined) return null;
        const [first, last] = [
          derived.indexAt(index, start),
          derived.indexAt(index, required(end)),
        ];
        const [count, sum] = [Number(counts(first, last)), sums(first, last)];
        const weighted = moments ? moments(first, last) : 0;
        if (lacks(first, last) !== 0 || count === 0 || sum === null || weighted === null)
          return null;
        const [placeSum, firstPlace] = [Number(places?.(first, last)), nextPlaces[first] ?? 0];
        return statistic({ count, sum, weighted, placeSum, firstPlace });
      });
      // A window ends at the cell's own period.
      return { figures: statistics, flagAt: flagAt && ((at) => derived.readFrom(at, 1, flagAt)) };
    },
  };
}
