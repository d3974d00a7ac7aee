import { DataFactory, type NamedNode, type Term } from 'n3';
import type { TreeRow } from '../model/check-tree.js';
import type { Triple } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { nextTurn } from '../model/turns.js';
import { createStore } from './store.js';
import { predicateIri } from './terms.js';
import { faultOf, isReference, isSecret, NAME_IRIS, normalize } from './vocabulary.js';

/** A dataset's triples and tree, to be read by pattern. Predicates may be given in any spelling. */
export interface Graph {
  /** The languages that names are given in. */
  readonly languages: readonly string[];
  /** All that is said of a ref, secrets too. */
  triples(ref: string): Triple[];
  /** Secrets come in the order of the source, and other values in none. */
  objects(ref: string, predicate: string): string[];
  /** The refs that have a predicate, with the given value if there is one. */
  subjects(predicate: string, value?: string): string[];
  /** Every ref that something is said of. */
  refs(): string[];
  /** The refs of the nodes that lie right under those that have a ref. */
  children(ref: string): string[];
}

/** N3 tells the kind of a term from its first character, so a ref that is no IRI gets a scheme. */
const LOCAL = 'urn:kuutio-ref:';
/** The tree is a graph of its own in the store, since nobody stated it as metadata. */
const TREE = DataFactory.namedNode('urn:kuutio:tree');
const PARENT = DataFactory.namedNode(predicateIri('parent'));
const STATED = DataFactory.defaultGraph();

const PER_TURN = 1000;

function refTerm(ref: string): NamedNode {
  return DataFactory.namedNode(/^[a-z]+:/i.test(ref) && !ref.startsWith(LOCAL) ? ref : LOCAL + ref);
}

function textOf({ termType, value }: Pick<Term, 'termType' | 'value'>): string {
  return termType === 'NamedNode' && value.startsWith(LOCAL) ? value.slice(LOCAL.length) : value;
}

/**
 * Fills one `N3.Store`, in turns that let other requests run. Bad values are left out. The store
 * takes half a kilobyte for each triple, so it is dropped once the model has been read from it.
 */
export async function loadGraph(
  stored: readonly Triple[],
  tree: readonly TreeRow[] = [],
): Promise<Graph> {
  const store = createStore();
  const predicates = new Map<string, NamedNode>();
  const predicateTerm = (predicate: string): NamedNode =>
    getOrCreate(predicates, predicate, () => DataFactory.namedNode(predicateIri(predicate)));
  // A predicate is served as the source spells it, and N3 keeps language tags in lower case.
  const spellings = new Map<string, string>();
  const languages = new Set<string>();
  const subjects = new Set<string>();
  const secretOrder = new Map<string, number>();
  let known: Set<string> | undefined;
  const isKnown = (ref: string): boolean =>
    (known ??= new Set([...tree, ...stored].map((one) => one.ref.trim()))).has(ref);

  for (const [at, written] of stored.entries()) {
    if (at % PER_TURN === PER_TURN - 1) await nextTurn();
    const triple = normalize(written);
    if (faultOf(triple)) continue;
    const { ref, predicate, lang, value } = triple;
    const term = predicateTerm(predicate);
    getOrCreate(spellings, term.value, () => predicate);
    if (lang) spellings.set(lang.toLowerCase(), lang);
    if (lang && lang !== 'und' && NAME_IRIS.includes(term.value)) languages.add(lang);
    if (isSecret(predicate)) secretOrder.set(`${ref} ${value}`, at);
    const object = isReference(triple, isKnown)
      ? refTerm(value)
      : DataFactory.literal(value, lang ?? undefined);
    store.addQuad(refTerm(ref), term, object);
    subjects.add(ref);
  }
  for (const rows of groupBy(tree, (row) => row.dimension).values()) {
    const refs = new Map<string | null, string>(rows.map(({ key, ref }) => [key, ref]));
    for (const [at, { ref, parentKey }] of rows.entries()) {
      if (at % PER_TURN === PER_TURN - 1) await nextTurn();
      const parent = refs.get(parentKey);
      if (parent !== undefined) store.addQuad(refTerm(ref), PARENT, refTerm(parent), TREE);
    }
  }

  return {
    languages: [...languages].sort(),
    triples: (ref) =>
      store
        .getQuads(refTerm(ref), null, null, STATED)
        .map(({ predicate: { value: iri }, object }): Triple => {
          const [predicate, value] = [required(spellings.get(iri)), textOf(object)];
          return object.termType === 'Literal'
            ? { ref, predicate, lang: spellings.get(object.language) ?? null, value }
            : { ref, predicate, lang: null, value, isRef: true };
        }),
    objects(ref, predicate) {
      const values = store.getObjects(refTerm(ref), predicateTerm(predicate), STATED).map(textOf);
      const rank = (value: string): number => secretOrder.get(`${ref} ${value}`) ?? 0;
      return values.sort((a, b) => rank(a) - rank(b));
    },
    subjects(predicate, value) {
      const term = predicateTerm(predicate);
      const objects = value === undefined ? [null] : [refTerm(value), DataFactory.literal(value)];
      return objects.flatMap((object) => store.getSubjects(term, object, STATED)).map(textOf);
    },
    refs: () => [...subjects],
    children: (ref) => store.getSubjects(PARENT, refTerm(ref), TREE).map(textOf),
  };
}
