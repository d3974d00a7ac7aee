// What each operator and function of a formula does.
import { findDimension } from '../../catalogue/find-dimension.js';
import type { NodeView } from '../../catalogue/view.js';
import { membersOf, type Position } from '../../model/box.js';
import { MEASURE, type Hierarchy } from '../../model/dataset.js';
import { KuutioError, required } from '../../model/errors.js';
import { shareOf, type Figure } from '../../model/formula/decimal.js';
import { findNodeIn } from '../../model/formula/link.js';
import { difference, OPERATIONS, quotient } from '../../model/formula/operations.js';
import type { Operation } from '../../model/formula/operations.js';
import type { Call, Formula } from '../../model/formula/parse.js';
import { getOrCreate } from '../../model/maps.js';
import { PERIOD_UNITS, type PeriodUnit } from '../../model/time/period.js';
import { tabulate, type Work } from '../../model/work.js';
import { Derived, type Move } from '../derive.js';
import type { Grid } from '../grid.js';
import { treeNaming } from '../live/members.js';
import { moveInTime, moveUp, timeDimensionOf } from '../moves.js';
import { factsBehind } from './facts-behind.js';
import { gapsFor } from './gaps.js';
import { windowsOver, windowsOverLevels } from './window-frames.js';
import { planWindow } from './window.js';

/** How the figures of a grid's cells are made. */
export interface Plan {
  /** The grids that must have been read first. */
  readonly inputs: readonly Grid[];
  run(): Work<Outcome>;
}

export interface Outcome {
  readonly figures: readonly Figure[];
  /** The flag of the figure that a cell's own is made of. Undefined where no input has any. */
  readonly flagAt?: ((index: number) => string | null) | undefined;
}

type Combine = (a: Figure, b: Figure) => Figure;

function unitIn(text: string | undefined): PeriodUnit | undefined {
  return PERIOD_UNITS.find((unit) => unit === text?.toUpperCase());
}

export function planCall(
  frame: Grid,
  { name, operands, settings }: Call<NodeView>,
  plan: (frame: Grid, operand: Formula<NodeView>) => Plan,
): Plan {
  const planFirst = (over: Grid): Plan => plan(over, required(operands[0]));
  const planFacts = (over: Grid): Plan[] =>
    (factsBehind(required(operands[0]), frame.view) ?? []).map((part) => plan(over, part));
  const [first, second] = settings.map(({ text }) => text);
  const earlier = (): Move =>
    moveInTime(frame, timeDimensionOf(frame), -Number(first ?? 1), unitIn(second), gapsFor(frame));
  switch (name) {
    case 'previous':
      return planMoved(frame, earlier(), planFirst);
    case 'change':
      return planMoved(frame, earlier(), planFirst, difference);
    case 'growth':
      return planMoved(frame, earlier(), planFirst, (now, then) =>
        quotient(difference(now, then), then),
      );
    case 'share':
      return planMoved(frame, moveUp(frame, notMeasure(frame, first), second), planFirst, shareOf);
    case 'at':
      return planMoved(
        frame,
        moveToNode(frame, notMeasure(frame, first), required(second)),
        planFirst,
      );
    case 'cumulative':
      return planWindow(windowsOver(frame, { since: unitIn(first) }), 'sms', planFirst, planFacts);
    case 'moving_sum':
      return planWindow(windowsOver(frame, { length: Number(first) }), 'sms', planFirst, planFacts);
    case 'moving_mean':
      return planWindow(windowsOver(frame, { length: Number(first) }), 'sma', planFirst);
    case 'sms':
    case 'sma':
    case 'wma':
    case 'smvar':
    case 'smstd':
    case 'smrsd': {
      const windows = windowsOverLevels(frame, first === undefined ? undefined : Number(first));
      return planWindow(windows, name, planFirst, planFacts);
    }
    default:
      return planEach(
        operands.map((operand) => plan(frame, operand)),
        required(OPERATIONS[name]),
      );
  }
}

function planEach(operands: readonly Plan[], operation: Operation): Plan {
  return {
    inputs: operands.flatMap(({ inputs }) => inputs),
    *run() {
      const outcomes: Outcome[] = [];
      for (const operand of operands) outcomes.push(yield* operand.run());
      const [a = [], b = [], c = []] = outcomes.map(({ figures }) => figures);
      const flags = outcomes.flatMap(({ flagAt }) => flagAt ?? []);
      return {
        figures: yield* tabulate(a.length, (at) =>
          operation(a[at] ?? null, b[at] ?? null, c[at] ?? null),
        ),
        flagAt: flags[0] && ((at) => flags.find((flagAt) => flagAt(at))?.(at) ?? null),
      };
    },
  };
}

/** The operand where a move leads. With `combine`, it is worked out at both ends in one go. */
function planMoved(frame: Grid, move: Move, plan: (frame: Grid) => Plan, combine?: Combine): Plan {
  const { dimension } = move;
  const to = (given: Position | null): readonly Position[] =>
    combine
      ? [given ?? required(frame.positionsOn(dimension)[0]), ...move.to(given)]
      : move.to(given);
  const partsOf = (given: Position): readonly Position[] | undefined => {
    const parts = move.partsOf?.(given);
    return parts && combine ? [given, ...parts] : parts;
  };
  const derived = frame.view.requestContext.timed(
    () => new Derived(frame, { dimension, to, partsOf, shown: frame.shown }),
  );
  derived.check();
  const operand = plan(derived.grid);
  return {
    inputs: operand.inputs,
    *run() {
      const { figures, flagAt } = yield* operand.run();
      const figureAt = (index: number, place: number | undefined): Figure =>
        place === undefined ? null : (figures[derived.indexAt(index, place)] ?? null);
      return {
        figures: yield* tabulate(frame.size, (index) => {
          const targets = derived.targetsOf(index);
          const figure = figureAt(index, targets[0]);
          return combine ? combine(figure, figureAt(index, targets[1])) : figure;
        }),
        flagAt: flagAt && ((index) => derived.readFrom(index, 0, flagAt)),
      };
    },
  };
}

function notMeasure({ view }: Grid, name: string | undefined): string {
  if (findDimension(view, required(name)).key !== MEASURE) return required(name);
  throw new KuutioError(
    'BAD_SELECTION',
    'A formula names its measures itself. Give another dimension.',
  );
}

function moveToNode(frame: Grid, name: string, value: string): Move {
  const { view } = frame;
  const owner = findDimension(view, name);
  const found = new Map<Hierarchy, readonly Position[]>();
  return {
    dimension: view.dimensions.indexOf(owner),
    to(position) {
      const own = (position && membersOf(position)[0]?.hierarchy) ?? owner.hierarchies[0];
      return getOrCreate(found, own, () => [
        findNodeIn(
          [own, ...owner.hierarchies].map((one) => treeNaming(view, one, value)),
          value,
        ),
      ]);
    },
  };
}
