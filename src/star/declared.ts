import type { Cube, DeclaredDimension } from '../model/dataset.js';
import { isBreakage, type Breakage, type StarCube } from '../model/star.js';
import { isSecret } from '../rdf/vocabulary.js';
import { modelRef, triplesAbout } from './describe.js';
import { inspectCube, type ModelContext } from './read-cube.js';
import { Refreshing } from './refreshing.js';

/** What a search may know of a cube: its measures and the names of its dimensions, but no member. */
export function declaredDimensionsOf(
  cube: StarCube | Breakage,
  context: ModelContext,
  lifetimeMs: number,
): Cube['declaredDimensions'] {
  if (isBreakage(cube)) return undefined;
  // What does not fit the database is logged when the cube is opened.
  const quiet = { ...context, log: { warn() {}, error() {} } };
  const declared = new Refreshing(async (): Promise<DeclaredDimension[]> => {
    const { star, measures } = await inspectCube(cube, quiet);
    const named = star.cube.dimensions.map(({ key, notes, role }) => ({
      key,
      role,
      about: context.metadata.about(
        modelRef(context.model, 'dimension', key),
        triplesAbout(key, notes).filter(({ predicate }) => !isSecret(predicate)),
      ),
    }));
    return [...named, measures];
  }, lifetimeMs);
  return () => declared.get();
}
