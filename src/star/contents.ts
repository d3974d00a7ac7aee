// A cube as one attempt at a request sees it: with the members that have been read by then.
import type { Cut } from '../model/condition.js';
import type { Cube, CubeContents, Dimension, Hierarchy } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import { Restarts } from '../model/restart.js';
import type { Breakage, StarCube, StarDimension, StarHierarchy } from '../model/star.js';
import type { Opened } from '../model/tree.js';
import type { GroupPage } from '../sql/star/group-page.js';
import { blaming, Misfit } from '../sql/star/inspect.js';
import { starBackend } from './backend.js';
import { Confinement, type Restricted } from './confinement.js';
import { namingOf } from './declarations.js';
import { describedMembers } from './described-members.js';
import type { Holding } from './dimensions.js';
import { readGroups, type KnownGroups } from './groups.js';
import { readGroupBy } from './group-by.js';
import { closedMeasures, holdingOf, refuseUnguarded } from './holding.js';
import { Listings } from './listings.js';
import { LiveHierarchy } from './live-hierarchy.js';
import { originOf } from './positions.js';
import { brokenError, inspectCube, tellMisfit } from './read-cube.js';
import type { InspectedCube, ModelContext } from './read-cube.js';
import { Refreshing } from './refreshing.js';
import { RequestMembers } from './request-members.js';
import { typeOfSource } from './value-types.js';

/** What a request keeps of a cube from one attempt to the next. */
interface Session extends InspectedCube {
  readonly members: ReadonlyMap<StarDimension, readonly RequestMembers[]>;
  readonly holdings: ReadonlyMap<StarDimension, Holding>;
  readonly broken: readonly Breakage[];
  readonly groups: KnownGroups;
  readonly grouped: Map<string, GroupPage>;
}

export function cubeContents(
  cube: StarCube,
  context: ModelContext,
  lifetimeMs: number,
): Cube['contents'] {
  const inspected = new Refreshing(() => inspectCube(cube, context), lifetimeMs);
  const listings = new Map<StarHierarchy, Listings>();
  const sessions = new WeakMap<Restarts, Promise<Session>>();

  async function open(restarts: Restarts, readsAll: boolean, opened: Opened): Promise<Session> {
    const base = await inspected.get();
    const broken = [...base.star.cube.broken];
    const members = new Map<StarDimension, RequestMembers[]>();
    const holdings = new Map<StarDimension, Holding>();
    for (const dimension of base.star.cube.dimensions) {
      const holding = holdingOf(cube, dimension, context, opened);
      holdings.set(dimension, readsAll && holding === 'live' ? 'whole' : holding);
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
        for (const one of holdings.get(dimension) === 'live' ? [] : own) {
          one.listing = await blaming(dimension, one.listings.read(Infinity, 'greatestDepth'));
        }
        members.set(dimension, own);
      } catch (error) {
        if (!(error instanceof Misfit)) throw error;
        tellMisfit(context, error);
        broken.push({ kind: 'dimension', key: dimension.key, reason: error.reason });
      }
    }
    refuseUnguarded(cube, broken, context, opened);
    return { ...base, members, holdings, broken, groups: new Map(), grouped: new Map() };
  }

  return async (given, opened = 'all'): Promise<CubeContents> => {
    const restarts = given ?? new Restarts();
    const session = await getOrCreate(sessions, restarts, () => open(restarts, !given, opened));
    const { star, builder, measures, broken } = session;
    const origins = new Map<Dimension, StarDimension>();
    const live = new Map<Hierarchy, LiveHierarchy>();
    const refreshers = new Map<Hierarchy, () => void>();
    const restricted: Restricted[] = [];
    const closed = closedMeasures(cube, context, opened);
    const confinement = new Confinement(restricted, opened, closed.size > 0);
    const confine = (cuts: readonly Cut[]): Cut[] => confinement.narrowing(cuts);
    for (const [origin, members] of session.members) {
      const holding = required(session.holdings.get(origin));
      const snapshots = members.map((one) => one.snapshot());
      const dimension = await builder(origin, snapshots, holding);
      origins.set(dimension, origin);
      if (typeof holding !== 'string') restricted.push({ dimension, origin, guards: holding });
      for (const [at, hierarchy] of dimension.hierarchies.entries()) {
        const [own, { listing }] = [required(members[at]), required(snapshots[at])];
        if (holding === 'live') {
          const described = describedMembers(context.metadata, origin, own.listings.hierarchy);
          live.set(
            hierarchy,
            new LiveHierarchy(hierarchy, own, listing, origins, described, confine),
          );
        } else if (given) refreshers.set(hierarchy, () => own.refresh(listing));
      }
    }
    const reader = { star, origins, live, restarts, confinement };
    return {
      dimensions: [...origins.keys(), measures],
      backend: starBackend(reader),
      live: {
        membersOf: (hierarchy) => live.get(hierarchy),
        refresh: (hierarchy) => refreshers.get(hierarchy)?.(),
        groups: (query) => readGroups(reader, query, given && session.groups),
        groupBy: (queries) => readGroupBy(reader, queries, session.grouped),
        keepsMembers: (one) => originOf(origins, one).joins.some((join) => join.keepsMembers),
        typeOf: (source) => typeOfSource(star, source),
      },
      closedMeasures: closed,
      broken: broken
        .filter(({ kind, key }) => kind !== 'measure' || !closed.has(key))
        .map((part) => ({ ...part, error: brokenError(cube.key, part) })),
    };
  };
}
