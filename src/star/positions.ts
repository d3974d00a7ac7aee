// Where cells stand, in the terms of a statement: the levels that are grouped by, and cuts.
import {
  cutOf,
  hierarchyOf,
  isSet,
  membersOf,
  soleNodeOf,
  volumeOf,
  withinOf,
} from '../model/box.js';
import type { Position } from '../model/box.js';
import { depthOf, type Condition, type Cut } from '../model/condition.js';
import type { Dimension, Hierarchy, Node } from '../model/dataset.js';
import { KuutioError, required } from '../model/errors.js';
import type { OpenLevel } from '../model/live.js';
import { getOrCreate } from '../model/maps.js';
import type { Restarts } from '../model/restart.js';
import type { StarDimension, StarHierarchy, StarMeasure } from '../model/star.js';
import type { StarCut } from '../sql/star/conditions.js';
import type { Star } from '../sql/star/terms.js';
import type { Confinement } from './confinement.js';
import type { LiveHierarchy } from './live-hierarchy.js';

/** What each of a cube's dimensions was built from, in the cube's order. */
export type Origins = ReadonlyMap<Dimension, StarDimension>;

/** What one attempt at a request reads a cube with. */
export interface StarReader {
  readonly star: Star;
  readonly origins: Origins;
  readonly live: ReadonlyMap<Hierarchy, LiveHierarchy>;
  readonly restarts: Restarts;
  readonly confinement: Confinement;
}

/** Positions of one dimension that a single GROUP BY gives. */
export interface Stretch {
  /** Equal for the stretches that differ only in their nodes. */
  readonly id: string;
  readonly hierarchy: Hierarchy;
  /** That of the level that is grouped by, or 0 for none. */
  readonly depth: number;
  readonly cuts: readonly Cut[];
  /** Its positions' nodes, and where those positions are in their list. */
  readonly places: readonly { readonly node: Node | undefined; readonly at: number }[];
  /** Set where it stands for whichever members meet this. */
  readonly open?: Condition;
}

export function originOf(origins: Origins, hierarchy: Hierarchy): StarHierarchy {
  const { dimension } = hierarchy;
  return required(origins.get(dimension)?.hierarchies[dimension.hierarchies.indexOf(hierarchy)]);
}

export function starCut(origins: Origins, { hierarchy, condition }: Cut): StarCut {
  return { dimension: hierarchy.dimension.key, hierarchy: originOf(origins, hierarchy), condition };
}

/** A root holds every fact, those that no join finds a member for too, and so is no cut. */
export function cutsOf(positions: readonly Position[]): Cut[] {
  return positions.flatMap((position) => {
    const isWhole =
      !(isSet(position) && position.cut) && membersOf(position).some((node) => !node.parent);
    const within = withinOf(position);
    return [...(isWhole ? [] : [cutOf(position)]), ...cutsOf(within ? [within] : [])];
  });
}

export function idOfCuts(cuts: readonly Cut[]): string {
  return JSON.stringify(
    cuts.map(({ hierarchy, condition }) => [hierarchy.dimension.key, hierarchy.key, condition]),
  );
}

export function stretchesOf(list: readonly (Position | OpenLevel)[]): Stretch[] {
  const idsOfSets = new Map<Position, { id: string; cuts: Cut[] }>();
  const describe = (set: Position | undefined): { id: string; cuts: Cut[] } => {
    if (!set) return { id: '', cuts: [] };
    return getOrCreate(idsOfSets, set, () => {
      const cuts = cutsOf([set]);
      return { id: idOfCuts(cuts), cuts };
    });
  };
  const stretches = new Map<string, Stretch & { places: Stretch['places'][number][] }>();
  for (const [at, one] of list.entries()) {
    const isOpen = 'condition' in one;
    const node = isOpen
      ? undefined
      : isSet(one)
        ? one.within && !one.cut
          ? soleNodeOf(one)
          : undefined
        : one;
    const hierarchy = isOpen ? one.hierarchy : hierarchyOf(one);
    const depth = isOpen ? one.depth : node ? depthOf(node) : 0;
    const { id: ofCuts, cuts } = describe(isOpen ? one.within : node ? withinOf(one) : one);
    const id = `${hierarchy.key}\0${depth}\0${ofCuts}`;
    const open = isOpen ? one.condition : undefined;
    const make = (): Stretch & { places: [] } => ({ id, hierarchy, depth, cuts, open, places: [] });
    getOrCreate(stretches, isOpen ? String(at) : id, make).places.push({ node, at });
  }
  return [...stretches.values()];
}

/** Each grain reads the fact table once. */
export const MAX_GRAINS = 512;

export function tooManyGrains(): KuutioError {
  return new KuutioError(
    'LIMIT_EXCEEDED',
    `One request may aggregate a cube at ${MAX_GRAINS} combinations of levels and sets, and this ` +
      'one asks for more. Ask for fewer totals or sets at a time.',
  );
}

/** Every choice of one stretch on each dimension. */
export function combinations(lists: readonly (readonly Stretch[])[]): Stretch[][] {
  if (volumeOf(lists) > MAX_GRAINS) throw tooManyGrains();
  return lists.reduce<Stretch[][]>(
    (starts, list) => starts.flatMap((start) => list.map((one) => [...start, one])),
    [[]],
  );
}

export function measureAt({ cube }: Star, position: Position): StarMeasure {
  const { code } = required(membersOf(position)[0]);
  return required(cube.measures.find(({ key }) => key === code));
}
