import type { TreeRow } from '../model/check-tree.js';
import type { Concept, Triple } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { plainValue } from '../model/language.js';
import { getOrCreate } from '../model/maps.js';
import { loadGraph } from './graph.js';
import { expand, predicateIri } from './terms.js';
import { isSecret, SYNONYMS } from './vocabulary.js';

/** What the model takes from a dataset's graph. It holds on to the graph, so nothing may keep it. */
export interface Metadata {
  /** The languages that names are given in. */
  readonly languages: readonly string[];
  /**
   * What is said of a ref, without secrets, in an order that does not depend on the source's. It
   * has a `name` and a `code` where standard predicates or its concept give them.
   */
  about(ref: string): readonly Triple[];
  concept(ref: string): Concept | null;
  /** In the order of the source. */
  passwords(ref: string, predicate?: string): string[];
  /** The refs that are said to be (`is`) a cube, dimension, hierarchy or level. */
  typed(what: string): string[];
  /** The refs of the nodes that have a password or lie under one, and those of their concepts. */
  guardedRefs(isNode: (ref: string) => boolean): Set<string>;
  refs(): string[];
}

const [EXACT_MATCH, TYPE, CONCEPT] = [
  expand('skos:exactMatch'),
  expand('rdf:type'),
  expand('skos:Concept'),
];
const IN_SCHEME = ['skos:inScheme', 'skos:topConceptOf'].map(expand);
const STAND_INS = new Set([...SYNONYMS.values()].flat());

export async function loadMetadata(
  triples: readonly Triple[],
  tree?: readonly TreeRow[],
): Promise<Metadata> {
  const graph = await loadGraph(triples, tree);
  const iris = new Map<string, string>();
  const iriOf = ({ predicate }: Triple): string =>
    getOrCreate(iris, predicate, () => predicateIri(predicate));
  const stated = new Map<string, readonly Triple[]>();
  const statedOf = (ref: string): readonly Triple[] =>
    getOrCreate(stated, ref, () =>
      graph
        .triples(ref)
        .filter(({ predicate }) => !isSecret(predicate))
        .sort(compareTriples),
    );
  const withPasswords = new Set(graph.subjects('password'));
  const nodeRefs = new Set(tree?.map(({ ref }) => ref));

  /**
   * The `skos:exactMatch` of a ref, unless it is a concept itself. One node is never another's
   * concept: it would lend its names and its code, and a password may close it, now or in a later run.
   */
  function conceptRef(ref: string): string | undefined {
    const said = statedOf(ref);
    const isConcept = said.some(
      (one) =>
        IN_SCHEME.includes(iriOf(one)) || (iriOf(one) === TYPE && expand(one.value) === CONCEPT),
    );
    if (isConcept) return ref;
    return said.find((one) => iriOf(one) === EXACT_MATCH && !nodeRefs.has(one.value))?.value;
  }

  /** A ref's own triples, and its name in each language and its code from the first that has one. */
  function describe(ref: string, concept: string | undefined): readonly Triple[] {
    const own = statedOf(ref);
    const sources = concept === undefined || concept === ref ? [own] : [own, statedOf(concept)];
    // Most refs have nothing but hydra's own predicates.
    if (
      sources.length === 1 &&
      !own.some((one) => STAND_INS.has(iriOf(one)) && !SYNONYMS.has(one.predicate))
    )
      return own;
    const about = [...own];
    for (const [predicate, synonyms] of SYNONYMS) {
      for (const said of sources) {
        for (const iri of synonyms) {
          for (const { lang, value } of said.filter((one) => iriOf(one) === iri)) {
            const isGiven = about.some(
              (one) => one.predicate === predicate && (predicate === 'code' || one.lang === lang),
            );
            if (!isGiven && value.trim() !== '')
              about.push({ ref, predicate, lang, value: value.trim() });
          }
        }
      }
    }
    return about.length === own.length ? own : about.sort(compareTriples);
  }

  const concepts = new Map<string, Concept & { broader: Concept[] }>();
  function conceptOf(ref: string): Concept {
    const unlinked: string[] = [];
    const make = (key: string): Concept =>
      getOrCreate(concepts, key, () => {
        unlinked.push(key);
        const about = describe(key, undefined);
        const listed = about
          .filter((one) => IN_SCHEME.includes(iriOf(one)))
          .map(({ value }) => value);
        const schemes = [...new Set([...listed, ...graph.subjects('skos:hasTopConcept', key)])];
        return { key, about, code: plainValue(about, 'code'), schemes, broader: [] };
      });
    const concept = make(ref);
    // In a loop, since `skos:broader` may form a long chain or a cycle.
    for (const key of unlinked) {
      const above = new Set([
        ...graph.objects(key, 'skos:broader'),
        ...graph.subjects('skos:narrower', key),
      ]);
      required(concepts.get(key)).broader.push(...[...above].sort().map(make));
    }
    return concept;
  }

  return {
    languages: graph.languages,
    about: (ref) => describe(ref, conceptRef(ref)),
    concept(ref) {
      const key = conceptRef(ref);
      return key === undefined ? null : conceptOf(key);
    },
    passwords: (ref, predicate = 'password') =>
      predicate === 'password' && !withPasswords.has(ref) ? [] : graph.objects(ref, predicate),
    typed: (what) => graph.subjects('is', what).sort(),
    guardedRefs(isNode) {
      const refs = new Set([...withPasswords].filter(isNode));
      for (const ref of refs) for (const child of graph.children(ref)) refs.add(child);
      return new Set([...refs].flatMap((ref) => [ref, ...graph.objects(ref, EXACT_MATCH)]));
    },
    refs: () => graph.refs(),
  };
}

function compareTriples(a: Triple, b: Triple): number {
  const compare = (x: string, y: string): number => (x < y ? -1 : Number(x > y));
  return (
    compare(a.predicate, b.predicate) ||
    compare(a.lang ?? '', b.lang ?? '') ||
    compare(a.value, b.value)
  );
}
