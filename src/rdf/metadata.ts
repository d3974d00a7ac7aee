import { setImmediate } from 'node:timers/promises';
import { DataFactory, Store, type NamedNode, type Quad } from 'n3';
import type { Triple } from '../model/dataset.js';
import { getOrCreate } from '../model/maps.js';
import { faultOf, isSecret, normalize } from './vocabulary.js';

/** A dataset's triples, to be read into the model once. */
export interface Metadata {
  /** The languages that names are given in. */
  readonly languages: readonly string[];
  /** What is said of a ref, without secrets, in an order that does not depend on the source's. */
  about(ref: string): readonly Triple[];
  passwords(ref: string, predicate?: string): string[];
  /** The refs that are said to be (`is`) a cube, dimension or level. */
  typed(what: string): string[];
  refs(): string[];
}

// Refs and predicates are free text, and N3 tells the kind of a term from its first character.
const PREFIX = 'k:';
const iri = (text: string): NamedNode => DataFactory.namedNode(PREFIX + text);
const textOf = (term: { value: string }): string => term.value.slice(PREFIX.length);

const PER_TURN = 2000;

/**
 * Reads triples through an `N3.Store`, letting other requests run meanwhile. Bad values are left
 * out. A store's indexes take a kilobyte for each triple, so it holds one ref's at a time.
 */
export async function loadMetadata(triples: Iterable<Triple>): Promise<Metadata> {
  const byRef = new Map<string, Triple[]>();
  const languages = new Set<string>();
  const typed = new Map<string, Set<string>>();
  // N3 keeps language tags in lower case.
  const tags = new Map<string, string>();
  let count = 0;
  for (const stored of triples) {
    if (++count % PER_TURN === 0) await setImmediate();
    const triple = normalize(stored);
    if (faultOf(triple)) continue;
    const { ref, predicate, lang, value } = triple;
    getOrCreate(byRef, ref, () => []).push(triple);
    if (lang) tags.set(lang.toLowerCase(), lang);
    if (lang && predicate === 'name') languages.add(lang);
    if (predicate === 'is') getOrCreate(typed, value, () => new Set<string>()).add(ref);
  }

  const predicates = new Map<string, string>();
  const toTriple = (ref: string, { predicate, object }: Quad): Triple => ({
    ref,
    predicate: getOrCreate(predicates, predicate.value, () => textOf(predicate)),
    lang: (object.termType === 'Literal' && tags.get(object.language)) || null,
    value: object.value,
  });
  const withSecrets = new Map<string, Triple[]>();
  for (const [ref, said] of byRef) {
    if (++count % PER_TURN === 0) await setImmediate();
    const store = new Store();
    for (const { predicate, lang, value } of said) {
      store.addQuad(iri(ref), iri(predicate), DataFactory.literal(value, lang ?? undefined));
    }
    const read = store.getQuads(iri(ref), null, null, null).map((quad) => toTriple(ref, quad));
    const open = read.filter(({ predicate }) => !isSecret(predicate));
    byRef.set(ref, open.toSorted(compareTriples));
    if (open.length < read.length) withSecrets.set(ref, read);
  }

  return {
    languages: [...languages].filter((lang) => lang !== 'und').sort(),
    about: (ref) => byRef.get(ref) ?? [],
    passwords: (ref, wanted = 'password') =>
      (withSecrets.get(ref) ?? []).flatMap(({ predicate, value }) =>
        predicate === wanted ? value : [],
      ),
    typed: (what) => [...(typed.get(what) ?? [])].sort(),
    refs: () => [...byRef.keys()],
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

/** The value of a predicate that does not vary by language. */
export function plainValue(about: readonly Triple[], predicate: string): string | null {
  return about.find((triple) => triple.predicate === predicate)?.value ?? null;
}
