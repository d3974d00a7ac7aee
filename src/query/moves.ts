// The moves that cells and formulas have in common.
import { findDimension } from '../catalogue/find-dimension.js';
import { readRoles, treeSoFar } from '../catalogue/view.js';
import { isSet, membersOf, type Position } from '../model/box.js';
import { depthOf } from '../model/condition.js';
import type { Node } from '../model/dataset.js';
import { KuutioError, required } from '../model/errors.js';
import { findLevel, orTotal } from '../model/find-nodes.js';
import { quote } from '../model/suggest.js';
import { timeDimensions } from '../model/time/main-time.js';
import type { Period, PeriodUnit } from '../model/time/period.js';
import { shiftNode, type GapAt } from '../model/time/shift.js';
import { ancestorOn, ancestorsOf, isWithin } from '../model/tree.js';
import { emptyCoordinate, moveTo } from './coordinate.js';
import type { Move } from './derive.js';
import type { Grid } from './grid.js';
import { watchPeriods } from './live/members.js';
import { shiftedSelection } from './live/shift-cut.js';

/** One step up a dimension, or up on a level. Above a set is the nearest node over all of it. */
export function moveUp(grid: Grid, name: string, levelKey?: string | null): Move {
  const { view } = grid;
  const dimension = view.dimensions.indexOf(findDimension(view, name));
  return {
    dimension,
    to(given) {
      const position = given ?? grid.standIn(dimension);
      const members = membersOf(position);
      const first = required(members[0]);
      const tree = treeSoFar(view, first.hierarchy);
      if (!tree.entries.has(first)) return [];
      const holdsAll = (top: Node): boolean => members.every((node) => isWithin(tree, node, top));
      const above =
        levelKey == null
          ? [...ancestorsOf(tree, first), ...(isSet(position) ? [first] : [])].findLast(holdsAll)
          : ancestorOn(tree, first, findLevel(tree, levelKey));
      if (!above || !holdsAll(above)) return [];
      const whole = orTotal(tree, above);
      return levelKey == null && whole === position ? [] : [whole];
    },
  };
}

/**
 * The index of a grid's dimension of time. Of several, it is the one that stands at periods, and of
 * several such, the one that is declared to be time.
 */
export function timeDimensionOf(grid: Grid, name?: string | null): number {
  const { dimensions, path } = grid.view;
  const named = name == null ? dimensions : [findDimension(grid.view, name)];
  readRoles(grid.view, named);
  const times = named.filter(({ role }) => role === 'time').map((one) => dimensions.indexOf(one));
  const isDated = (at: number): boolean =>
    (
      grid.axes.find(({ dimension }) => dimension === at)?.nodes ?? [
        grid.coordinate[at] ?? grid.standIn(at),
      ]
    )
      .flatMap(membersOf)
      .some(({ period }) => period);
  const withPeriods = times.length > 1 ? times.filter(isDated) : [];
  const [dated, rival] = timeDimensions(dimensions.filter((_, at) => withPeriods.includes(at))).map(
    (one) => dimensions.indexOf(one),
  );
  if (dated !== undefined && rival !== undefined) {
    const keys = [dated, rival].map((at) => quote(required(dimensions[at]).key)).join(' and ');
    const way = 'Leave one at its total, or give `shift` a `dimension`.';
    throw new KuutioError('AMBIGUOUS', `The cells have periods on both ${keys}. ${way}`);
  }
  const found = dated ?? times[0];
  if (found !== undefined) return found;
  const problem =
    name != null
      ? `Dimension ${quote(name)} is not time.`
      : grid.view.computed?.cubes
        ? 'Select the time that the cubes share, in `by` or `where`.'
        : `Cube ${quote(path)} has no dimension of time.`;
  throw new KuutioError('BAD_SELECTION', problem);
}

/** So many periods later. Where the tree has no such node it leads to `gapAt`, or else nowhere. */
export function moveInTime(
  grid: Grid,
  dimension: number,
  by: number,
  unit?: PeriodUnit | null,
  gapAt?: GapAt,
): Move {
  const nowhere = (like: Node, period: Period): null => {
    watchPeriods(grid.view, like, period);
    return null;
  };
  const shifted = (node: Node): Node | null =>
    shiftNode(grid.view.tree(node.hierarchy, depthOf(node)), node, by, unit, gapAt ?? nowhere);
  return {
    dimension,
    partsOf(position) {
      const later = isSet(position) ? shiftedSelection(grid.view, position, by, unit) : undefined;
      if (!later) return later === null ? [] : undefined;
      return [required(moveTo(grid.view, emptyCoordinate(grid.view), [later])[dimension])];
    },
    to(given): Position[] {
      const position = given ?? required(grid.positionsOn(dimension)[0]);
      const members = membersOf(position).flatMap((node) => shifted(node) ?? []);
      if (!isSet(position)) return members;
      const isWhole =
        members.filter(({ holdsValues }) => holdsValues).length === position.members.length;
      return isWhole ? [{ members }] : [];
    },
  };
}
