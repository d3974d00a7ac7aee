// Works formulas out, a whole grid at a time. Nothing here knows what kind of cube it reads.
import { measureTree, type CubeView, type NodeView } from '../../catalogue/view.js';
import { membersOf, type Position } from '../../model/box.js';
import type { Node } from '../../model/dataset.js';
import { KuutioError } from '../../model/errors.js';

import { declaredFormula } from '../../model/formula/declared.js';
import type { Formula } from '../../model/formula/parse.js';
import { isEmpty } from '../../model/number.js';
import type { Derived } from '../derive.js';
import type { Grid, GridValues } from '../grid.js';
import { boxOf, EMPTY, readStored } from '../read-stored.js';
import type { Outcome, Plan } from './functions.js';
import { atMeasure, planFormula, planMeasure } from './plan.js';

/** Reads a grid's stored cells and works out its computed ones, all with one statement a cube. */
export async function readWithFormulas(grid: Grid): Promise<GridValues> {
  const { view } = grid;
  const { requestContext } = view;
  const last = view.dimensions.length - 1;
  const plans = plansOf(grid);
  if (plans.size === 0) return readStored(grid, boxOf(grid));

  // A run may also have figures for a measure that has a formula, and those come first.
  const hasRuns = view.owner.entry.version.runId !== null;
  const isStored = (one: Position): boolean => !plans.has(one) || (hasRuns && !isAdded(view, one));
  const measures = grid.positionsOn(last);
  const box = measures.some(isStored) ? boxOf(grid, isStored) : undefined;
  const [stored] = await Promise.all([
    box && readStored(grid, box),
    ...[...plans.values()].flatMap(({ inputs }) => inputs.map((input) => input.read())),
  ]);
  const outcomes = new Map<Position, Outcome>();
  for (const [measure, plan] of plans)
    outcomes.set(measure, await requestContext.inTurns(plan.run()));

  const frame = frameOf(grid);
  // One letter may mean different things in different cubes.
  const keepsFlags = !view.computed?.cubes;
  return (index) => {
    const own = stored?.(index) ?? EMPTY;
    const outcome = outcomes.get(grid.given(index, last) ?? grid.standIn(last));
    const at = frame.indexAt(index, 0);
    const figure = outcome?.figures[at];
    if (figure == null || !isEmpty(own)) return own;
    return { raw: String(figure), status: (keepsFlags && outcome?.flagAt?.(at)) || null };
  };
}

function isAdded(view: CubeView, position: Position): boolean {
  return membersOf(position).some((node) => view.computed?.formulas.has(node));
}

/** The grid with one cell for all its measures. Every part of a formula is worked out over one. */
function frameOf(grid: Grid): Derived {
  return atMeasure(grid, measureTree(grid.view).root, 'frame');
}

/** How each of a grid's computed measures is worked out. A fault in a request's formula is thrown. */
export function plansOf(grid: Grid): Map<Position, Plan> {
  const { view } = grid;
  const last = view.dimensions.length - 1;
  const plans = new Map<Position, Plan>();
  const onAxis = grid.axes.find(({ dimension }) => dimension === last)?.nodes;
  for (const node of (onAxis ?? [grid.coordinate[last] ?? grid.standIn(last)]).flatMap(membersOf)) {
    if (node.measure?.formula === undefined || grid.size === 0) continue;
    const frame = frameOf(grid).grid;
    const plan = isAdded(view, node) ? planMeasure(frame, node) : planDeclared(frame, node);
    if (plan) plans.set(node, plan);
  }
  return plans;
}

/**
 * A publisher's formula is passed over where it does not fit the cube, since the measure may have
 * figures of its own, or where it names what is closed to the caller, whom an error would tell of
 * that. `check` reports the faults that concern everyone.
 */
function planDeclared(frame: Grid, node: Node): Plan | undefined {
  const { view } = frame;
  const { entries } = measureTree(view);
  const inView = (part: Formula<Node>): Formula<NodeView> => {
    if (part.kind === 'number') return part;
    if (part.kind === 'call') return { ...part, operands: part.operands.map(inView) };
    if (!entries.has(part.measure)) throw new KuutioError('NOT_FOUND', 'A measure is closed.');
    return { kind: 'measure', measure: { view, node: part.measure } };
  };
  let formula: Formula<Node> | undefined;
  try {
    formula = declaredFormula(node);
    return planFormula(frame, inView(formula), node.key);
  } catch (error) {
    if (!(error instanceof KuutioError) || error.extensions.code === 'LIMIT_EXCEEDED') throw error;
    // The caller can settle this one, by leaving one dimension of time at its total.
    if (formula && view.opensAll && error.extensions.code === 'AMBIGUOUS') throw error;
    return undefined;
  }
}
