// The members that groups of facts stand at.
import { admitRead } from '../../catalogue/access.js';
import { treeSoFar, type CubeView } from '../../catalogue/view.js';
import { page, type Paging } from '../../model/arrange.js';
import { ALWAYS, depthOf, pathOf, under, type Cut } from '../../model/condition.js';
import type { Hierarchy, Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import type { GroupBy } from '../../model/group-by.js';
import { propertyOf } from '../../model/language.js';
import { keyOfPath, type Path } from '../../model/star.js';
import { isGuarded, openCuts, sideWithin } from './key-cuts.js';

/** The levels of a hierarchy from the top down to a depth. */
export interface GroupLevel {
  readonly hierarchy: Hierarchy;
  readonly depth: number;
}

/** More members than this are quicker to read with their whole level than by their keys. */
const MAX_LOOKED_UP = 5000;

function openNodesOn(view: CubeView, { hierarchy, depth }: GroupLevel): Node[] {
  view.live?.refresh?.(hierarchy);
  return [...treeSoFar(view, hierarchy).entries.keys()].filter((node) => depthOf(node) === depth);
}

/** A level to group by, without the members that are closed. */
export function openLevel(view: CubeView, level: GroupLevel): GroupBy['levels'][number] {
  const isWhole = !isGuarded(view, level.hierarchy);
  return { ...level, condition: isWhole ? ALWAYS : under(openNodesOn(view, level).map(pathOf)) };
}

/** Puts the members at some paths in their hierarchy. */
export function readMembersAt(view: CubeView, level: GroupLevel, paths: readonly Path[]): void {
  const { hierarchy, depth } = level;
  const live = view.live?.membersOf(hierarchy);
  if (!live && paths.some((path) => !hierarchy.nodes.has(keyOfPath(path))))
    view.live?.refresh?.(hierarchy);
  if (!live?.isLarge(depth) || paths.length === 0) return;
  const distinct = [...new Map(paths.map((path) => [keyOfPath(path), path])).values()];
  if (distinct.length > MAX_LOOKED_UP) live.readLevels(depth);
  const lacking =
    distinct.length > MAX_LOOKED_UP
      ? distinct.filter((path) => !hierarchy.nodes.has(keyOfPath(path)))
      : distinct;
  if (lacking.length > 0) live.find({ depth, condition: under(lacking), language: view.language });
}

/** The member at a path, if it has been read and is open. */
export function memberAt(view: CubeView, hierarchy: Hierarchy, path: Path): Node | undefined {
  const node = hierarchy.nodes.get(keyOfPath(path));
  return node && treeSoFar(view, hierarchy).entries.has(node) ? node : undefined;
}

/** A property of the member at a path. Without a predicate, its key. */
export function textAt(
  view: CubeView,
  hierarchy: Hierarchy,
  path: Path,
  predicate: string | null,
): string | null {
  if (predicate === null) return path.at(-1) ?? null;
  return propertyOf(memberAt(view, hierarchy, path)?.about ?? [], predicate, view.language);
}

/** The members that have facts within some cuts, or that an outer join keeps, in the model's order. */
export function membersWithin(
  view: CubeView,
  level: GroupLevel,
  given: readonly Cut[],
  paging: Paging = {},
): Path[] {
  admitRead(view);
  const { hierarchy, depth } = level;
  const { language, requestContext } = view;
  const cuts = openCuts(view, given, [hierarchy]);
  const live = view.live?.membersOf(hierarchy);
  const nodes = live
    ? live.find({ depth, condition: ALWAYS, cuts, language, ...paging })
    : page(heldMembersWithin(view, level, cuts), paging);
  requestContext.spend(nodes.length);
  return nodes.map(pathOf);
}

function heldMembersWithin(view: CubeView, level: GroupLevel, cuts: readonly Cut[]): Node[] {
  const { groups } = required(
    view.live?.groupBy([
      {
        levels: [openLevel(view, level)],
        side: sideWithin(view, cuts, [], true),
        measures: [],
        first: level.hierarchy.nodes.size + view.requestContext.limits.maxCells,
        offset: 0,
      },
    ])[0],
  );
  const keys = new Set(groups.map(({ paths }) => keyOfPath(required(paths[0]))));
  const keepsAll = cuts.length === 0 && view.live?.keepsMembers(level.hierarchy);
  return openNodesOn(view, level).filter((node) => keepsAll || keys.has(node.key));
}
