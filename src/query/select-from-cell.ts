// The moves that a selection makes: `at` and `drill`. They are made for a cell's whole list, like the
// others, but a selection from each of many nodes may take long, so they may have to be waited for.
import { selectionsOn } from '../catalogue/find-dimension.js';
import type { CubeView, NodeView } from '../catalogue/view.js';
import { hierarchyOf, isSet, membersOf, type Position } from '../model/box.js';
import { limitCardinality } from '../model/cardinality.js';
import type { Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import { hasPicks, type Selection } from '../model/selection.js';
import { andThen, type Work } from '../model/work.js';
import { oncePerRequest } from '../request/context.js';
import { isBoundedSelection } from './cardinality.js';
import type { Cell } from './cell.js';
import { dimensionIndex, emptyCoordinate, hierarchyFor, moveTo, selectFrom } from './coordinate.js';
import type { Coordinate } from './coordinate.js';
import { Derived, type Failure, type Move } from './derive.js';
import { Grid } from './grid.js';
import { logPicks, planParts } from './select-axis.js';
import { moveStart } from './sublist.js';

type Select = (from: Coordinate, dimension: number) => readonly Position[];
type Found = readonly Position[] | Failure;

/** What a request has found in one cube. Many grids may take the same move from one position. */
interface Findings {
  readonly targets: Map<string, Map<unknown, Found>>;
  readonly moves: Map<Grid, Map<string, Derived | Promise<Derived>>>;
  readonly cells: Map<Node, Cell>;
}

const foundIn = oncePerRequest<CubeView, Findings>(() => ({
  targets: new Map(),
  moves: new Map(),
  cells: new Map(),
}));

const selectionKeys = new WeakMap<Selection, string>();

function deriveBy(
  grid: Grid,
  kind: string,
  selection: Selection,
  select: Select,
  partsOf?: Move['partsOf'],
): Derived | Promise<Derived> {
  const { view } = grid;
  const { requestContext } = view;
  const key = kind + getOrCreate(selectionKeys, selection, () => JSON.stringify(selection));
  const { targets, moves } = foundIn(requestContext, view);
  const ofGrid = getOrCreate(moves, grid, () => new Map<string, Derived | Promise<Derived>>());

  function* make(): Work<Derived> {
    const dimension = dimensionIndex(view, selection.dimension);
    const found = getOrCreate(targets, key, () => new Map<unknown, Found>());
    const startsAnew = hasPicks(selection);
    const from = (position: Position | null): Found => {
      // Nodes that are picked by name are the same from anywhere below a hierarchy's root.
      const start =
        position && startsAnew && isBelowRoot(position) ? hierarchyOf(position) : position;
      return getOrCreate(found, start, () => {
        try {
          return requestContext.timed(() =>
            select(emptyCoordinate(view).with(dimension, position), dimension),
          );
        } catch (error) {
          return { error };
        }
      });
    };
    for (const position of grid.axes.find((axis) => axis.dimension === dimension)?.nodes ?? []) {
      if (requestContext.hasWorkedLong) yield;
      if (!isSet(position)) from(position);
    }
    const to = (position: Position | null): readonly Position[] => {
      const one = from(position);
      if ('error' in one) throw one.error;
      return one;
    };
    const derived = new Derived(grid, { dimension, to, partsOf, startsAnew });
    ofGrid.set(key, derived);
    return derived;
  }
  return ofGrid.get(key) ?? getOrCreate(ofGrid, key, () => requestContext.inTurns(make()));
}

function isBelowRoot(position: Position): boolean {
  return (isSet(position) && !!position.cut) || required(membersOf(position)[0]).parent !== null;
}

export function moveCell(cell: Cell, where: readonly Selection[]): Cell | Promise<Cell> {
  const [selection, ...others] = where;
  if (!selection) {
    cell.grid.count();
    return cell;
  }
  const { view } = cell.grid;
  if (others.length > 0) selectionsOn(view, where);
  const { grid, index } = moveStart(cell);
  const derived = deriveBy(grid, 'at', selection, (from, dimension) => [
    required(moveTo(view, from, [selection])[dimension]),
  ]);
  // From a cut that has no members there is nowhere to go.
  return andThen(derived, (one) => moveCell(one.cellFrom(index) ?? cell, others));
}

export function drill(cell: Cell, by: Selection): Cell[] | Promise<Cell[]> {
  const { grid, index } = moveStart(cell);
  const select: Select = (from, dimension) => {
    const start = from[dimension] ?? grid.standIn(dimension);
    const hierarchy = hierarchyFor(grid.view, by, from[dimension]);
    const isBounded = isBelowRoot(start) || isBoundedSelection(by, hierarchy.root);
    const nodes = selectFrom(grid.view, from, by, !isBounded);
    logPicks(grid.view, hierarchy, by);
    return limitCardinality(nodes, isBounded);
  };
  const { view } = grid;
  const derived = deriveBy(grid, 'drill', by, select, (position) =>
    view.live
      ? view.requestContext.timed(() => planParts(view, by, position)?.positions())
      : undefined,
  );
  return andThen(derived, (one) => {
    const cells = one.cellsFrom(index);
    one.grid.count();
    return cells;
  });
}

/** The cell at a node, with the other dimensions at some selections. */
export function cellOfNode(
  { view, node }: NodeView,
  at: readonly Selection[],
): Cell | Promise<Cell> {
  const start = getOrCreate(foundIn(view.requestContext, view).cells, node, () => {
    const dimension = view.dimensions.findIndex(({ key }) => key === node.hierarchy.dimension.key);
    return { grid: new Grid(view, emptyCoordinate(view).with(dimension, node)), index: 0 };
  });
  return moveCell(start, at);
}
