import { under } from '../model/condition.js';
import type { Cube, DeclaredDimension, Dimension } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { isBreakage, type Breakage, type StarCube, type StarDimension } from '../model/star.js';
import { isSecret } from '../rdf/vocabulary.js';
import { readMembers } from '../sql/star/members.js';
import { namingOf } from './declarations.js';
import { modelRef, triplesAbout } from './describe.js';
import { describedMembers } from './described-members.js';
import type { Snapshot } from './dimensions.js';
import { explaining } from './facts.js';
import { holdingOf } from './holding.js';
import { MAX_MEMBERS, NO_MEMBERS } from './listings.js';
import { arrangeMembers } from './members.js';
import { inspectCube, type InspectedCube, type ModelContext } from './read-cube.js';
import { Refreshing } from './refreshing.js';

/**
 * What a search may know of a cube: its measures and the names of its dimensions, but of its members
 * only those that stand for a concept.
 */
export function declaredDimensionsOf(
  cube: StarCube | Breakage,
  context: ModelContext,
  lifetimeMs: number,
): Cube['declaredDimensions'] {
  if (isBreakage(cube)) return undefined;
  // What does not fit the database is logged when the cube is opened.
  const quiet = { ...context, log: { warn() {}, error() {} } };
  const declared = new Refreshing(async (): Promise<DeclaredDimension[]> => {
    const inspected = await inspectCube(cube, quiet);
    const dimensions: DeclaredDimension[] = [];
    for (const dimension of inspected.star.cube.dimensions) {
      const { key, notes, role } = dimension;
      const own = triplesAbout(key, notes).filter(({ predicate }) => !isSecret(predicate));
      const about = context.metadata.about(modelRef(context.model, 'dimension', key), own);
      const tied = await withConcepts(inspected, dimension, context).catch(passOverBroken);
      // Without its hierarchies, a dimension of time tells that its periods have not been read.
      if (!tied || role === 'time') dimensions.push({ key, role, about });
      if (tied) dimensions.push(tied);
    }
    return [...dimensions, inspected.measures];
  }, lifetimeMs);
  return () => declared.get();
}

/** A dimension with the members that have concepts, and their locks. Undefined if none has one. */
async function withConcepts(
  { shared, builder }: InspectedCube,
  dimension: StarDimension,
  context: ModelContext,
): Promise<Dimension | undefined> {
  const snapshots: Snapshot[] = [];
  for (const hierarchy of dimension.hierarchies) {
    const { concepts } = describedMembers(context.metadata, dimension, hierarchy);
    const all = [...concepts.values()].flat();
    const paths = all.filter(({ length }) => length <= hierarchy.levels.length);
    const depth = paths.reduce((most, { length }) => Math.max(most, length), 0);
    if (depth === 0) {
      snapshots.push({ listing: NO_MEMBERS, found: [] });
      continue;
    }
    const upper = { ...hierarchy, levels: hierarchy.levels.slice(0, depth) };
    const cuts = [{ dimension: dimension.key, hierarchy, condition: under(paths) }];
    const language = { asked: 'und', server: 'und' };
    const page = { cuts, offset: 0, isReversed: false, language, collation: undefined };
    const rows = await explaining(shared, readMembers(shared, upper, MAX_MEMBERS, page));
    const naming = namingOf(context, dimension, hierarchy);
    const { members } = await arrangeMembers(upper.levels, rows, naming);
    snapshots.push({ listing: { depth, members, readAt: performance.now() }, found: [] });
  }
  if (snapshots.every(({ listing }) => listing === NO_MEMBERS)) return undefined;
  // All callers share the index, so it is made as for one who has no password.
  const holding = holdingOf(shared.cube, dimension, context, new Set());
  return builder(dimension, snapshots, holding === 'live' ? 'whole' : holding);
}

function passOverBroken(error: unknown): undefined {
  if (error instanceof KuutioError && error.extensions.code === 'BAD_DATASET') return undefined;
  throw error;
}
