// A model's passwords, as the catalogue wants them for any dataset.
import { MEASURE, type Cube, type Dataset, type Triple } from '../model/dataset.js';
import { isBreakage, type Breakage, type StarCube } from '../model/star.js';
import { expand, predicateIri } from '../rdf/terms.js';
import { addressOf, modelRef, partsOfRef } from './describe.js';
import { measurePasswords } from './guards.js';
import type { ModelContext } from './read-cube.js';

const EXACT_MATCH = expand('skos:exactMatch');

/** What is said of the model itself holds for each of its cubes. */
export function cubeAccess(
  cube: StarCube | Breakage,
  about: readonly Triple[],
  context: ModelContext,
): Pick<Cube, 'passwords' | 'nodePasswords' | 'viewPasswords' | 'denied'> {
  const { model, metadata, guards } = context;
  const own = modelRef(model, 'cube', cube.key);
  const refs = [modelRef(model), own];
  const ofNodes = isBreakage(cube)
    ? []
    : [
        ...cube.dimensions.flatMap(({ key }) => guards.get(key)?.lists ?? []),
        ...measurePasswords(cube, context).values(),
      ];
  const isDenial = (one: Triple): boolean => one.predicate === 'deny' && one.value === '1';
  return {
    passwords: refs.flatMap((ref) => metadata.passwords(ref)),
    nodePasswords: [...new Set(ofNodes.flat())],
    viewPasswords: about.flatMap(({ predicate: view }) =>
      metadata.passwords(own, `${view}_bind_to_password`).map((password) => ({ view, password })),
    ),
    denied: refs.some((ref) => metadata.about(ref, []).some(isDenial)),
  };
}

export function datasetAccess(
  context: ModelContext,
): Pick<Dataset, 'nodePasswords' | 'guardedRefs'> {
  const { model, metadata, guards } = context;
  const kindOf = (ref: string): string => partsOfRef(ref)[1] ?? 'cube';
  const ofNodes = metadata.locked.filter((ref) => kindOf(ref) !== 'cube');
  const guardsMeasures = ofNodes.some((ref) => partsOfRef(ref).slice(1, 3).includes(MEASURE));
  // Only a caller's tree tells that such a member is open, since it may have no facts yet.
  const guarded = metadata.mentioned.filter((ref) => {
    const address = addressOf(ref, model);
    return address ? guards.has(address.dimension) : guardsMeasures && kindOf(ref) === MEASURE;
  });
  const conceptsOf = (ref: string): string[] =>
    metadata
      .about(ref, [])
      .flatMap((one) => (predicateIri(one.predicate) === EXACT_MATCH ? one.value : []));
  return {
    nodePasswords: [...new Set(ofNodes.flatMap((ref) => metadata.passwords(ref)))],
    guardedRefs: new Set([...guarded, ...guarded.flatMap(conceptsOf)]),
  };
}
