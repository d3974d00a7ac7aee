// Turns a formula into the grids that it reads, and the work that makes its figures of theirs.
import type { CubeView, NodeView } from '../../catalogue/view.js';
import type { Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { figureOf, type Figure } from '../../model/formula/decimal.js';
import { inFormula } from '../../model/formula/link.js';
import type { Formula } from '../../model/formula/parse.js';
import { getOrCreate } from '../../model/maps.js';
import { tabulate } from '../../model/work.js';
import { overLimit } from '../../request/limits.js';
import { derive, type Derived } from '../derive.js';
import type { Grid } from '../grid.js';
import { planCall, type Outcome, type Plan } from './functions.js';

/** Each part of a formula makes a figure for each cell. A request may make this many times `maxCells`. */
const FIGURES_PER_CELL = 10;

export function atMeasure(grid: Grid, node: Node, key = `measure\0${node.key}`): Derived {
  const dimension = grid.coordinate.length - 1;
  return derive(grid, key, () => ({ dimension, to: () => [node], shown: grid.shown && [] }));
}

const plansByFrame = new WeakMap<Grid, Map<Node, Plan>>();

/** A measure is worked out once over a frame, however often formulas use it. */
export function planMeasure(frame: Grid, node: Node): Plan {
  const plans = getOrCreate(plansByFrame, frame, () => new Map<Node, Plan>());
  return getOrCreate(plans, node, () => {
    const formula = frame.view.computed?.formulas.get(node);
    const plan = formula ? planFormula(frame, formula, node.key) : planRead(frame, node);
    let outcome: Outcome | undefined;
    return {
      inputs: [...new Set(plan.inputs)],
      *run() {
        return (outcome ??= yield* plan.run());
      },
    };
  });
}

function planRead(frame: Grid, node: Node, read: (raw: string | null) => Figure = figureOf): Plan {
  const { grid } = atMeasure(frame, node);
  return {
    inputs: [grid],
    *run() {
      let hasFlags = false;
      const figures = yield* tabulate(grid.size, (index) => {
        const { raw, status } = grid.stored(index);
        hasFlags ||= status !== null;
        return read(raw);
      });
      const flagAt = (at: number): string | null =>
        figures[at] === null ? null : grid.stored(at).status;
      return { figures, flagAt: hasFlags ? flagAt : undefined };
    },
  };
}

function planNumber({ size }: Grid, value: Figure): Plan {
  return {
    inputs: [],
    *run() {
      return { figures: yield* tabulate(size, () => value) };
    },
  };
}

/** `key` is that of the measure whose formula this is, or is a part of. */
export function planFormula(given: Grid, formula: Formula<NodeView>, key: string): Plan {
  const { computed } = given.view;
  const [cube, other] = cubesIn(formula, computed?.formulas);
  // Across cubes, a part that uses one cube is worked out there, and so has all its dimensions.
  const frame = computed?.cubes && cube && !other ? inCube(given, cube) : given;
  if (formula.kind === 'measure') {
    const { node } = formula.measure;
    if (formula.presence) return planRead(frame, node, (raw) => (raw === null ? null : 1));
    return planMeasure(frame, node);
  }

  const plan: Plan =
    formula.kind === 'number'
      ? planNumber(frame, formula.value)
      : inFormula(key, formula.at, () =>
          planCall(frame, formula, (over, operand) => planFormula(over, operand, key)),
        );
  return {
    inputs: plan.inputs,
    run() {
      spendFigures(frame);
      return plan.run();
    },
  };
}

function spendFigures({ view: { requestContext }, size }: Grid): void {
  const most = FIGURES_PER_CELL * requestContext.limits.maxCells;
  if ((requestContext.used.figures += size) <= most) return;
  const way = 'Each part of a formula makes one for each cell. Select fewer nodes.';
  throw requestContext.halt(
    overLimit('The formulas of one request may make', most, 'figures', way),
  );
}

/** The cubes that a formula reads, through the request's other formulas too. */
function cubesIn(
  formula: Formula<NodeView>,
  formulas: ReadonlyMap<Node, Formula<NodeView>> | undefined,
): Set<CubeView> {
  if (formula.kind === 'number') return new Set();
  if (formula.kind === 'call') {
    return new Set(formula.operands.flatMap((operand) => [...cubesIn(operand, formulas)]));
  }
  const used = formulas?.get(formula.measure.node);
  return used ? cubesIn(used, formulas) : new Set([formula.measure.view]);
}

const framesInCubes = new WeakMap<Grid, Map<CubeView, Grid>>();

/** The same cells in one of the cubes that stand side by side. Its other dimensions are left out. */
function inCube(frame: Grid, cube: CubeView): Grid {
  const frames = getOrCreate(framesInCubes, frame, () => new Map<CubeView, Grid>());
  return getOrCreate(frames, cube, () => {
    const { dimensions, computed } = frame.view;
    const indexes = dimensions.map(({ hierarchies: [shared] }, at) =>
      at === dimensions.length - 1
        ? cube.dimensions.length - 1
        : cube.dimensions.findIndex(({ hierarchies }) => hierarchies[0] === shared),
    );
    return frame.with({
      view: { ...cube, computed: computed && { ...computed, cubes: undefined } },
      coordinate: cube.dimensions.map((_, at) => frame.coordinate[indexes.indexOf(at)] ?? null),
      axes: frame.axes.map(({ dimension, nodes }) => ({
        dimension: required(indexes[dimension]),
        nodes,
      })),
    });
  });
}
