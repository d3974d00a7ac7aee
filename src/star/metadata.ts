// What the files beside a model say of its parts, read once through the graph.
import { MEASURE, type Concept, type Triple } from '../model/dataset.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { isBreakage, property, ROOT_KEY, type StarCube, type StarModel } from '../model/star.js';
import type { WithProperties } from '../model/star.js';
import { loadMetadata } from '../rdf/metadata.js';
import { isSecret } from '../rdf/vocabulary.js';
import { addressOf, modelRef, partsOfRef, THIS_MODEL, triplesAbout } from './describe.js';

export interface ModelMetadata {
  readonly languages: readonly string[];
  /** What the model or its tables say of a ref, with the files' word in place of theirs. */
  about(ref: string, own: readonly Triple[]): readonly Triple[];
  concept(ref: string): Concept | null;
  /** Those in the model's `info` too. */
  passwords(ref: string, predicate?: string): string[];
  /** The refs of a hierarchy's members that something is said of, by the members' keys. */
  members(dimension: string, hierarchy: string): ReadonlyMap<string, string>;
  /** Every ref that has a password. */
  readonly locked: readonly string[];
  /** Every ref that is spoken of or linked to. */
  readonly mentioned: readonly string[];
  /** What is said of the refs that are no part of the model, such as concepts. */
  readonly otherRefs: ReadonlyMap<string, readonly Triple[]>;
}

const NO_MEMBERS: ReadonlyMap<string, string> = new Map();

export async function loadModelMetadata(model: StarModel): Promise<ModelMetadata> {
  const { key, cubes, triples: written = [] } = model;
  const start = modelRef(THIS_MODEL);
  const served = (ref: string): string =>
    partsOfRef(ref)[0] === THIS_MODEL ? modelRef(key) + ref.slice(start.length) : ref;
  const triples = written.map((one) => ({
    ...one,
    ref: served(one.ref),
    value: isSecret(one.predicate) ? one.value : served(one.value),
  }));
  const isOwn = (ref: string): boolean => partsOfRef(ref)[0] === key;
  const mentioned = [...new Set(triples.flatMap(({ ref, value }) => [ref, value].filter(isOwn)))];
  // As rows of a tree, the model's nodes cannot be taken for each other's concepts.
  const rows = mentioned.map((ref) => ({
    key: ref,
    parentKey: null,
    dimension: '',
    level: '',
    ref,
  }));
  const graph = await loadMetadata(triples, rows);

  const stated = new Map<string, readonly Triple[]>();
  const concepts = new Map<string, Concept | null>();
  const otherRefs = new Map<string, readonly Triple[]>();
  const members = new Map<string, Map<string, string>>();
  for (const ref of graph.refs()) {
    if (!isOwn(ref)) {
      otherRefs.set(ref, graph.about(ref));
      continue;
    }
    // A node's code is its key in the tables, whatever notation its concept has.
    const isNode = ['node', MEASURE].includes(partsOfRef(ref)[1] ?? '');
    const about = graph.about(ref).filter(({ predicate }) => !isNode || predicate !== 'code');
    stated.set(ref, about);
    concepts.set(ref, graph.concept(ref));
    const address = addressOf(ref, key);
    if (!address || address.key === ROOT_KEY) continue;
    const hierarchy = modelRef(address.dimension, address.hierarchy);
    getOrCreate(members, hierarchy, () => new Map<string, string>()).set(address.key, ref);
  }

  const inNotes = (cubes ?? []).flatMap((cube) =>
    isBreakage(cube) ? [] : notedPasswords(key, cube),
  );
  const secrets = groupBy(
    [...triples.filter(({ predicate }) => isSecret(predicate)), ...inNotes],
    ({ ref }) => ref,
  );
  const passwords = (ref: string, predicate = 'password'): string[] => [
    ...new Set(secrets.get(ref)?.flatMap((one) => (one.predicate === predicate ? one.value : []))),
  ];
  return {
    languages: graph.languages,
    about: (ref, own) => overridden(own, stated.get(ref)),
    concept: (ref) => concepts.get(ref) ?? null,
    passwords,
    members: (dimension, hierarchy) => members.get(modelRef(dimension, hierarchy)) ?? NO_MEMBERS,
    locked: [...secrets.keys()].filter((ref) => passwords(ref).length > 0),
    mentioned,
    otherRefs,
  };
}

/** A triple without a language replaces those in every language. */
function overridden(own: readonly Triple[], stated: readonly Triple[] = []): readonly Triple[] {
  if (stated.length === 0) return own;
  const isReplaced = ({ predicate, lang }: Triple): boolean =>
    stated.some((one) => one.predicate === predicate && (one.lang === null || one.lang === lang));
  return [...stated, ...own.filter((one) => !isReplaced(one))];
}

function notedPasswords(model: string, cube: StarCube): Triple[] {
  const of = ({ notes }: WithProperties): string[] =>
    notes.flatMap(({ predicate, value }) => (predicate === 'password' ? value : []));
  const at = (passwords: readonly string[], ...parts: string[]): Triple[] =>
    triplesAbout(
      modelRef(model, ...parts),
      passwords.map((password) => property('password', password)),
    );
  return [
    ...at(of(cube), 'cube', cube.key),
    ...cube.measures.flatMap((one) => at(of(one), MEASURE, cube.key, one.key)),
    ...cube.dimensions.flatMap(({ key, notes, hierarchies }) => [
      ...at(of({ key, notes }), 'dimension', key),
      ...hierarchies.flatMap((hierarchy) => [
        ...at(of(hierarchy), 'hierarchy', key, hierarchy.key),
        ...hierarchy.levels.flatMap((level) => at(of(level), 'level', key, level.key)),
      ]),
    ]),
  ];
}
