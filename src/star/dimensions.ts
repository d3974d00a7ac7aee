// Builds a cube's dimensions of what its model says, and of the members that have been read.
import type { Dimension } from '../model/dataset.js';
import { required } from '../model/errors.js';
import type { StarDimension } from '../model/star.js';
import { loadMetadata, type Metadata } from '../rdf/metadata.js';
import { readDimension, type Describe, type HierarchyRows } from '../rdf/read-dimension.js';
import type { Star } from '../sql/star/terms.js';
import { freeId } from '../sql/surrogate-ids.js';
import { declare, declareMeasures, modelTriples, type DeclaredDimension } from './declarations.js';
import { modelRef } from './describe.js';
import { measurePasswords, type HierarchyGuard } from './guards.js';
import { MAX_SMALL, NO_MEMBERS, type Listing } from './listings.js';
import { readLocks, type LocksOf } from './locks.js';
import type { StarMember } from './members.js';
import type { ModelContext } from './read-cube.js';

/** The members that a hierarchy is built of. */
export interface Snapshot {
  readonly listing: Listing;
  /** Others, which one request has looked up. */
  readonly found: readonly StarMember[];
}

/**
 * A `live` dimension may have more members than it is built of. Any other is held whole, and with
 * guards its nodes get their locks.
 */
export type Holding = 'live' | 'whole' | readonly HierarchyGuard[];

export type DimensionBuilder = (
  dimension: StarDimension,
  snapshots: readonly Snapshot[],
  holding: Holding,
) => Promise<Dimension>;

export async function describeCube(
  star: Star,
  context: ModelContext,
): Promise<{ builder: DimensionBuilder; measures: Dimension }> {
  const { model, languages, metadata: stated } = context;
  const declared = new Map(star.cube.dimensions.map((one) => [one, declare(one, context)]));
  const measures = declareMeasures(star, model);
  const triples = [measures, ...declared.values()].flatMap((one) => modelTriples(one, model));
  const own = await loadMetadata(triples);
  const ofMeasures = measurePasswords(star.cube, context);
  const byRef = new Map(
    required(measures.hierarchies[0]).nodes.map(({ key, ref }) => [ref, ofMeasures.get(key) ?? []]),
  );
  const metadata: Metadata = {
    ...own,
    languages,
    about: (ref) => stated.about(ref, own.about(ref)),
    concept: (ref) => stated.concept(ref),
    passwords: (ref) => [...(byRef.get(ref) ?? [])],
  };

  function build(
    { key, hierarchies }: DeclaredDimension,
    membersOf: (at: number) => Partial<HierarchyRows> & { locksOf?: LocksOf } = () => ({}),
  ): Promise<Dimension> {
    const taken = new Set<number>();
    const [first, ...others] = hierarchies.map((hierarchy, at): HierarchyRows => {
      const { rows: members = [], locksOf, ...more } = membersOf(at);
      // A page of a large level cannot know which ids are taken, so two members there may share one.
      const isLarge = members.length > MAX_SMALL;
      return {
        ...more,
        key: hierarchy.key,
        about: metadata.about(modelRef(model, 'hierarchy', key, hierarchy.key)),
        rows: [...hierarchy.nodes, ...members].map((one) => ({
          ...one,
          dimension: key,
          locks: locksOf?.(one.key),
          sid: freeId(one.ref, isLarge ? new Set() : taken),
        })),
      };
    });
    const describe: Describe = (what) =>
      metadata.about(
        what === key
          ? modelRef(model, 'dimension', key)
          : modelRef(model, 'level', key, what.slice(key.length + 1)),
      );
    return readDimension(key, [required(first), ...others], metadata, describe);
  }

  const buildWith: DimensionBuilder = async (dimension, snapshots, holding) => {
    const locks: LocksOf[] = [];
    for (const [at, hierarchy] of dimension.hierarchies.entries()) {
      if (typeof holding === 'string') break;
      const keys = required(snapshots[at]).listing.members.map(({ key }) => key);
      locks.push(await readLocks(star, dimension, holding, hierarchy, keys));
    }
    return build(required(declared.get(dimension)), (at) => {
      const { listing, found } = required(snapshots[at]);
      const { levels } = required(dimension.hierarchies[at]);
      // A page of customers' numbers may look like years.
      const isSample =
        found.length > 0 &&
        dimension.role === null &&
        listing.depth === 0 &&
        !levels.some(({ term }) => /^(date|timestamp)/.test(star.types.get(term) ?? ''));
      return {
        rows: [...listing.members, ...found].map((one) => ({
          ...one,
          dimension: dimension.key,
          about: stated.about(one.ref, one.about),
          concept: stated.concept(one.ref),
        })),
        locksOf: locks[at],
        liveLevels: holding === 'live' ? levels.map(({ key }) => key) : undefined,
        isSample,
        holdsDates: levels.slice(0, 1).some(({ term }) => star.types.get(term) === 'date'),
      };
    });
  };
  // Callers for whom a dimension is held in different ways must not push each other's out.
  const [live, whole, locked] = [sharing(buildWith), sharing(buildWith), sharing(buildWith)];
  const builder: DimensionBuilder = (dimension, snapshots, holding) =>
    (typeof holding === 'string' ? { live, whole }[holding] : locked)(
      dimension,
      snapshots,
      holding,
    );
  return { builder, measures: await build(measures) };
}

/** Requests that have the same listings get the same dimension, for as long as the longest is kept. */
function sharing(build: DimensionBuilder): DimensionBuilder {
  const kept = new WeakMap<object, { inputs: unknown[]; built: Promise<Dimension> }>();
  return (dimension, snapshots, holding) => {
    if (snapshots.some(({ found }) => found.length > 0))
      return build(dimension, snapshots, holding);
    const lists = snapshots.map(({ listing }) => listing.members);
    // Locks go by the facts, which may have changed though the members have not.
    const inputs = typeof holding === 'string' ? lists : snapshots.map(({ listing }) => listing);
    const longest = lists.reduce((a, b) => (b.length > a.length ? b : a));
    const owner = longest === NO_MEMBERS.members ? dimension : longest;
    const known = kept.get(owner);
    if (known?.inputs.every((one, at) => one === inputs[at])) return known.built;
    const built = build(dimension, snapshots, holding);
    kept.set(owner, { inputs, built });
    built.catch(() => kept.delete(owner));
    return built;
  };
}
