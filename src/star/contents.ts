// A cube as one attempt at a request sees it: with the members that have been read by then.
import type { Cube, CubeContents, Dimension, Hierarchy } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import { Restarts } from '../model/restart.js';
import type { Breakage, StarCube, StarDimension, StarHierarchy } from '../model/star.js';
import type { AggregateRow } from '../sql/star/aggregate.js';
import { blaming, Misfit } from '../sql/star/inspect.js';
import { starBackend } from './backend.js';
import { namingOf } from './dimensions.js';
import { readGroups } from './groups.js';
import { Listings } from './listings.js';
import { LiveHierarchy } from './live-hierarchy.js';
import { brokenError, inspectCube, tellMisfit } from './read-cube.js';
import type { InspectedCube, ModelContext } from './read-cube.js';
import { Refreshing } from './refreshing.js';
import { RequestMembers } from './request-members.js';

/** What a request keeps of a cube from one attempt to the next. */
interface Session extends InspectedCube {
  readonly members: ReadonlyMap<StarDimension, readonly RequestMembers[]>;
  readonly broken: readonly Breakage[];
  readonly groups: Map<string, AggregateRow[][]>;
}

/** Whether a dimension's members are all read at once, and cuts on it are lists of them. */
function isHeldWhole({ hierarchies }: StarDimension): boolean {
  return hierarchies.some(({ membersQuery }) => membersQuery);
}

export function cubeContents(
  cube: StarCube,
  context: ModelContext,
  lifetimeMs: number,
): Cube['contents'] {
  const inspected = new Refreshing(() => inspectCube(cube, context), lifetimeMs);
  const listings = new Map<StarHierarchy, Listings>();
  const sessions = new WeakMap<Restarts, Promise<Session>>();

  async function open(restarts: Restarts, readsAll: boolean): Promise<Session> {
    const base = await inspected.get();
    const broken = [...base.star.cube.broken];
    const members = new Map<StarDimension, RequestMembers[]>();
    for (const dimension of base.star.cube.dimensions) {
      const explain = <T>(work: Promise<T>): Promise<T> =>
        blaming(dimension, work).catch((error: unknown) => {
          if (!(error instanceof Misfit)) throw error;
          tellMisfit(context, error);
          throw brokenError(cube.key, {
            kind: 'dimension',
            key: dimension.key,
            reason: error.reason,
          });
        });
      const own = dimension.hierarchies.map((hierarchy) => {
        const shared = getOrCreate(
          listings,
          hierarchy,
          () => new Listings(hierarchy, namingOf(context, dimension, hierarchy), lifetimeMs),
        );
        shared.star = base.shared;
        return new RequestMembers(base.star, dimension, shared, restarts, explain);
      });
      try {
        for (const one of readsAll || isHeldWhole(dimension) ? own : []) {
          one.listing = await blaming(dimension, one.listings.read(Infinity, 'greatestDepth'));
        }
        members.set(dimension, own);
      } catch (error) {
        if (!(error instanceof Misfit)) throw error;
        tellMisfit(context, error);
        broken.push({ kind: 'dimension', key: dimension.key, reason: error.reason });
      }
    }
    return { ...base, members, broken, groups: new Map() };
  }

  return async (given): Promise<CubeContents> => {
    const restarts = given ?? new Restarts();
    const session = await getOrCreate(sessions, restarts, () => open(restarts, !given));
    const { star, builder, measures, broken } = session;
    const origins = new Map<Dimension, StarDimension>();
    const live = new Map<Hierarchy, LiveHierarchy>();
    for (const [origin, members] of session.members) {
      const isLive = given !== undefined && !isHeldWhole(origin);
      const snapshots = members.map((one) => one.snapshot());
      const dimension = await builder(origin, snapshots, isLive);
      origins.set(dimension, origin);
      for (const [at, hierarchy] of isLive ? dimension.hierarchies.entries() : []) {
        const { listing } = required(snapshots[at]);
        live.set(hierarchy, new LiveHierarchy(hierarchy, required(members[at]), listing, origins));
      }
    }
    const reader = { star, origins, live, restarts };
    return {
      dimensions: [...origins.keys(), measures],
      backend: starBackend(reader),
      live: {
        membersOf: (hierarchy) => live.get(hierarchy),
        groups: (query) => given && readGroups(reader, query, session.groups),
      },
      broken: broken.map((part) => ({ ...part, error: brokenError(cube.key, part) })),
    };
  };
}
