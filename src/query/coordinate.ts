import { findDimension, selectionsOn } from '../catalogue/find-dimension.js';
import { hasProperties } from '../catalogue/properties.js';
import { logUse } from '../catalogue/usage.js';
import { mainTree, takesCuts, treeSoFar, type CubeView } from '../catalogue/view.js';
import { hierarchyOf, membersOf, type NodeSet, type Position } from '../model/box.js';
import { MEASURE, type Dimension, type Hierarchy, type Node } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { defaultNodeOf } from '../model/find-nodes.js';
import { fold, nameOf } from '../model/language.js';
import { hasPicks, isFiltered, select, type Selection } from '../model/selection.js';
import { badSelection, byKey, quote } from '../model/suggest.js';
import { cutOfSelected, emptyCut } from './live/cut.js';
import { heldCut, refreshFor } from './live/held.js';
import { scopeOf } from './live/scope.js';
import { hierarchyOfPeriods } from './live/periods.js';
import { selectLive, startAt } from './live/select.js';
import { madeFrom } from './live/shift-cut.js';

/** Where a cell stands on each of the cube's dimensions. Null where no selection has said. */
export type Coordinate = readonly (Position | null)[];

export function emptyCoordinate(view: CubeView): Coordinate {
  return view.dimensions.map(() => null);
}

export function dimensionIndex(view: CubeView, key: string): number {
  return view.dimensions.indexOf(findDimension(view, key));
}

/**
 * The hierarchy that a selection works in: the one that it names, else that of what encloses it, else
 * the default. If that lacks the selection's level, it is the first one that has it.
 */
export function hierarchyFor(
  view: CubeView,
  selection: Selection,
  enclosing?: Position | null,
): Hierarchy {
  const { key, hierarchies } = findDimension(view, selection.dimension);
  const picked = key === MEASURE ? (selection.keys ?? selection.codes) : null;
  const broken = view.broken?.find((part) => part.kind === MEASURE && picked?.includes(part.key));
  if (broken) throw broken.error;
  if (selection.hierarchy != null)
    return byKey(hierarchies, selection.hierarchy, `Dimension ${quote(key)} has no hierarchy`);
  const usual = enclosing ? hierarchyOf(enclosing) : hierarchies[0];
  // A key may mean another node in another hierarchy, and cubes side by side share just one.
  if (selection.level == null || hasPicks(selection) || view.widened) return usual;
  const hasLevel = ({ root, levels }: Hierarchy): boolean =>
    [root.level, ...levels].some((level) => level.key === selection.level);
  return [usual, ...hierarchies].find(hasLevel) ?? usual;
}

/** The hierarchy of a selection, and the nodes that it starts from unless it picks its own. */
function startOf(
  view: CubeView,
  coordinate: Coordinate,
  selection: Selection,
): [Hierarchy, readonly Node[]] {
  const position = coordinate[dimensionIndex(view, selection.dimension)];
  const hierarchy = hierarchyFor(view, selection, position);
  const isEnclosed = position && hierarchyOf(position) === hierarchy && !hasPicks(selection);
  return [hierarchy, isEnclosed ? membersOf(position) : [hierarchy.root]];
}

/** The nodes that a selection stands for, seen from a coordinate. */
export function selectFrom(
  view: CubeView,
  coordinate: Coordinate,
  selection: Selection,
  isUnbounded = false,
): Node[] {
  const [hierarchy, start] = startOf(view, coordinate, selection);
  const scope = scopeOf(view, hierarchy);
  if (!scope) {
    refreshFor(view, hierarchy, selection);
    const admits = selection.having ? hasProperties(view, selection.having) : undefined;
    return select(view.tree(hierarchy), selection, start, admits);
  }
  const selected = selectLive(scope, selection, startAt(start), { isUnbounded });
  return [...new Set([...selected.nodes(), ...(selection.total ? (selected.picks ?? start) : [])])];
}

/** What a `where` selection stands for: some nodes, or in a live cube a condition on its facts. */
export function selectFilter(
  view: CubeView,
  from: Coordinate,
  given: Selection,
): readonly Node[] | NodeSet {
  const [usual] = startOf(view, from, given);
  const ofPeriods = hierarchyOfPeriods(view, usual, given);
  const selection = ofPeriods === usual ? given : { ...given, hierarchy: ofPeriods.key };
  const [hierarchy, start] = startOf(view, from, selection);
  const scope = selection.total ? undefined : scopeOf(view, hierarchy);
  const selected = scope && selectLive(scope, selection, startAt(start), { isCut: true });
  const cut = selected && cutOfSelected(scope, selected);
  const filters = cut
    ? (selected.picks ?? [])
    : (selected?.nodes() ?? selectFrom(view, from, heldCut(view, hierarchy, selection, start)));
  logUse(view, { filters });
  const hasNoFacts =
    takesCuts(view, hierarchy.dimension) &&
    filters.length === 0 &&
    (isFiltered(selection) || !!(selection.keys ?? selection.codes)?.length);
  return cut ?? (hasNoFacts ? emptyCut(hierarchy) : filters);
}

/** A coordinate with the selected dimensions moved. */
export function moveTo(
  view: CubeView,
  coordinate: Coordinate,
  where: readonly Selection[],
): Coordinate {
  const moved = [...coordinate];
  for (const [dimension, selection] of selectionsOn(view, where)) {
    const filter = selectFilter(view, coordinate, selection);
    const at = view.dimensions.indexOf(dimension);
    const position = 'members' in filter ? filter : positionOf(view, dimension.key, filter);
    const isCut = takesCuts(view, dimension);
    moved[at] = isCut
      ? madeFrom(position, selection, startOf(view, coordinate, selection)[1])
      : position;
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
  return defaultNodeOf(treeSoFar(view, dimension.hierarchies[0]));
}

/** What totals are called, without case or accents. No figure's meaning depends on it. */
const TOTAL_NAME =
  /^_?t$|^sss$|\b(tot|totals?|total[etk]|totaal|all|alla|alle|both|world|whole|yhteensa|kaikki|koko|samtliga|riket|hela|hele|i alt|insgesamt|gesamt|ensemble|ambos|ogolem|kokku)\b/;
const MAX_TOTALS_OFFERED = 5;

export function looksLikeTotal(view: CubeView, node: Node): boolean {
  const texts = [nameOf(node, view.language), node.code ?? ''];
  return node.holdsValues && texts.some((text) => TOTAL_NAME.test(fold(text)));
}

export function noDefault(view: CubeView, dimension: Dimension): KuutioError {
  const totals = mainTree(view, dimension)
    .listed.filter((node) => looksLikeTotal(view, node))
    .slice(0, MAX_TOTALS_OFFERED)
    .map((node) => `${quote(nameOf(node, view.language))} (key ${quote(node.key)})`);
  return new KuutioError(
    'BAD_SELECTION',
    `Dimension ${quote(dimension.key)} has no total or default node, so a value needs a ` +
      'selection on it. Add one to `where`, `at` or `by`.' +
      (totals.length > 0 ? ` What looks like a total: ${totals.join(', ')}.` : ''),
  );
}
