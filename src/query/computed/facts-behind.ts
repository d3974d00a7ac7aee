import type { CubeView, NodeView } from '../../catalogue/view.js';
import { SPAN_PERIODS, type Formula } from '../../model/formula/parse.js';

type Part = Formula<NodeView>;

/**
 * The reads that are all empty where a formula has no facts to go by. That tells such a cell from
 * one that is empty because it lacks one input of two, or divides by zero. Undefined where it cannot
 * be told, as in a cube of stored totals.
 */
export function factsBehind(formula: Part, view: CubeView): Part[] | undefined {
  if (formula.kind === 'number') return [];
  if (formula.kind === 'measure') {
    const used = view.computed?.formulas.get(formula.measure.node);
    if (used) return factsBehind(used, view);
    const { view: own, node } = formula.measure;
    const isOfFacts = own.backend.aggregates && node.measure?.formula === undefined;
    return isOfFacts && !hidesPeriods(own) ? [{ ...formula, presence: true }] : undefined;
  }
  const each = formula.operands.map((operand) => factsBehind(operand, view));
  // Over several periods, one without facts still has a figure due.
  if (SPAN_PERIODS.includes(formula.name) || each.includes(undefined)) return undefined;
  const reads = each.flatMap((own) => own ?? []);
  const isMove = formula.name === 'at' || formula.name === 'previous';
  return isMove ? reads.map((read) => ({ ...formula, operands: [read] })) : reads;
}

/** A period that is closed to the caller is missing from their tree, like one that has no facts. */
function hidesPeriods({ opensAll, dimensions, widened }: CubeView): boolean {
  if (opensAll) return false;
  const times = dimensions.filter(({ role }) => role === 'time');
  // A tree that several cubes share does not tell which of them has locks.
  return !!widened || times.some(({ hierarchies }) => hierarchies.some(({ root }) => root.locks));
}
