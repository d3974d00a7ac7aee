import { membersOf, type Position } from '../model/box.js';
import { MEASURE, type Dimension, type Node } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { defaultNodeOf } from '../model/find-nodes.js';
import { badSelection, firstPicks, select, type Selection } from '../model/selection.js';
import { byKey, quote } from '../model/suggest.js';
import type { Tree } from '../model/tree.js';
import { MAX_NOTED_NODES, noteNodes, noteUse } from './usage.js';
import { findDimension, mainTree, type CubeView } from './view.js';

/** Where a cell stands on each of the cube's dimensions. Null where no selection has said. */
export type Place = readonly (Position | null)[];

export function nowhere(view: CubeView): Place {
  return view.dimensions.map(() => null);
}

export function dimensionIndex(view: CubeView, key: string): number {
  return view.dimensions.indexOf(findDimension(view, key));
}

/** The tree that a selection works in, and the nodes that it starts from unless it picks its own. */
export function startOf(
  view: CubeView,
  selection: Selection,
  enclosing: readonly Node[] = [],
): { tree: Tree; start: readonly Node[] } {
  const { key, hierarchies } = findDimension(view, selection.dimension);
  const picked = key === MEASURE ? (selection.keys ?? selection.codes) : null;
  const broken = view.broken?.find((part) => part.kind === MEASURE && picked?.includes(part.key));
  if (broken) throw broken.error;
  const hierarchy =
    selection.hierarchy == null
      ? (enclosing[0]?.hierarchy ?? hierarchies[0])
      : byKey(hierarchies, selection.hierarchy, `Dimension ${quote(key)} has no hierarchy`);
  const tree = view.tree(hierarchy);
  return { tree, start: enclosing[0]?.hierarchy === hierarchy ? enclosing : [tree.root] };
}

/** The nodes that a selection stands for, seen from a place. */
export function selectFrom(view: CubeView, place: Place, selection: Selection): Node[] {
  const position = place[dimensionIndex(view, selection.dimension)];
  const { tree, start } = startOf(view, selection, position ? membersOf(position) : []);
  return select(tree, selection, start);
}

/** Notes for the usage log the nodes that an axis's selection picks. */
export function notePicks(view: CubeView, selection: Selection): void {
  const note = noteUse(view.owner, view.cube.key);
  const room = MAX_NOTED_NODES - note.nodes.length;
  if (room > 0) noteNodes(note, firstPicks(startOf(view, selection).tree, selection, room), 'r');
}

export function checkDistinct(selections: readonly Selection[]): void {
  const seen = new Set<string>();
  for (const { dimension } of selections) {
    if (seen.has(dimension)) throw badSelection(dimension, 'is given twice. Join the two.');
    seen.add(dimension);
  }
}

/** A place with the selected dimensions moved. */
export function moveTo(view: CubeView, place: Place, where: readonly Selection[]): Place {
  checkDistinct(where);
  const moved = [...place];
  for (const selection of where) {
    const nodes = selectFrom(view, place, selection);
    noteNodes(noteUse(view.owner, view.cube.key), nodes, 'f');
    moved[dimensionIndex(view, selection.dimension)] = positionOf(view, selection.dimension, nodes);
  }
  return moved;
}

/** Several nodes make one position only in a cube that can aggregate them. */
export function positionOf(view: CubeView, dimension: string, nodes: readonly Node[]): Position {
  const [node, second] = nodes;
  if (!node) throw badSelection(dimension, 'stands for no node, and a cell needs one.');
  if (!second) return node;
  if (dimension !== MEASURE && view.cube.features.includes('SET_FILTERS'))
    return { members: nodes };
  const why =
    dimension === MEASURE
      ? 'a cell has one measure'
      : "this cube's totals are stored, not added up";
  throw badSelection(
    dimension,
    `stands for ${nodes.length} nodes, but ${why}. Pick one, or move the selection to \`by\`.`,
  );
}

export function defaultPosition(view: CubeView, dimension: Dimension): Node | null {
  return defaultNodeOf(mainTree(view, dimension));
}

export function noDefault(dimension: Dimension): KuutioError {
  return new KuutioError(
    'BAD_SELECTION',
    `Dimension ${quote(dimension.key)} has no total or default node, so a value needs a ` +
      'selection on it. Add one to `where`, `at` or `by`.',
  );
}
