import path from 'node:path';
import type { Triple } from '../../model/dataset.js';
import { groupBy } from '../../model/maps.js';
import { sha256 } from '../../model/password.js';
import { expand } from '../../rdf/terms.js';
import type { ReadOptions } from '../draft.js';
import { refOf } from '../parsed/keys.js';
import { unreadable, type Report } from '../report.js';
import { readTurtle } from '../turtle.js';
import type { Label, Scheme, SchemeConcept } from './scheme.js';

/** The concept schemes of a Turtle file that have concepts. */
export async function readSkos(
  source: string,
  options: ReadOptions,
  report: Report,
): Promise<Scheme[]> {
  const file = path.basename(source);
  const written = await readTurtle(source, options, report);
  // Blank nodes and relative IRIs mean something only in this file, so its content names them.
  const own = refOf('scheme', sha256(JSON.stringify(written)).toString('hex').slice(0, 16));
  const absolute = (iri: string): string =>
    /^[a-z][a-z\d+.-]*:/i.test(iri) ? iri : `${own}:${encodeURIComponent(iri)}`;
  const triples = written.map((one) => ({
    ...one,
    ref: absolute(one.ref),
    value: one.isRef ? absolute(one.value) : one.value.trim(),
  }));
  const [bySubject, byObject] = [groupBy(triples, (t) => t.ref), groupBy(triples, (t) => t.value)];
  const having = (some: readonly Triple[] = [], names: readonly string[]): Triple[] =>
    names.map(expand).flatMap((iri) => some.filter((one) => one.predicate === iri && one.value));
  const said = (ref: string, ...names: string[]): Triple[] => having(bySubject.get(ref), names);
  const objects = (ref: string, ...names: string[]): string[] =>
    said(ref, ...names).map(({ value }) => value);
  const subjects = (ref: string, name: string): string[] =>
    having(byObject.get(ref), [name]).map((one) => one.ref);

  /** SKOS-XL puts the text of a label on a resource of its own. */
  const labels = (ref: string, kind: string): Triple[] => [
    ...said(ref, `skos:${kind}`),
    ...objects(ref, SKOS_XL + kind).flatMap((label) => said(label, `${SKOS_XL}literalForm`)),
  ];
  function namesOf(ref: string): Label[] {
    const all = [...labels(ref, 'prefLabel'), ...said(ref, 'rdfs:label', 'dct:title')];
    return [...groupBy(all, ({ lang }) => lang).values()].flatMap((same) => same.slice(0, 1));
  }
  const above = (ref: string): string[] => [
    ...new Set([...objects(ref, 'skos:broader'), ...subjects(ref, 'skos:narrower')]),
  ];
  const below = (ref: string): string[] => [
    ...objects(ref, 'skos:narrower'),
    ...subjects(ref, 'skos:broader'),
  ];
  const listedIn = (ref: string): string[] => [
    ...objects(ref, 'skos:inScheme', 'skos:topConceptOf'),
    ...subjects(ref, 'skos:hasTopConcept'),
  ];
  const typed = (type: string): string[] => subjects(expand(type), 'rdf:type');

  const [concepts, collections] = [
    new Set(typed('skos:Concept')),
    new Set(typed('skos:Collection')),
  ];
  const refs = [...bySubject.keys()].filter(
    (ref) =>
      concepts.has(ref) ||
      (!collections.has(ref) && [listedIn, above, below].some((links) => links(ref).length > 0)),
  );
  const declared = [...new Set([...typed('skos:ConceptScheme'), ...refs.flatMap(listedIn)])];
  if (refs.length === 0)
    throw unreadable({ file }, 'it has no skos:Concept, so it is no classification.');

  function membersOf(scheme: string): Set<string> {
    if (declared.length <= 1) return new Set(refs.filter((ref) => ref !== scheme));
    // A concept that names no scheme is in that of the concept above it.
    const found = new Set(refs.filter((ref) => listedIn(ref).includes(scheme)));
    for (const ref of found)
      for (const child of below(ref)) if (listedIn(child).length === 0) found.add(child);
    return found;
  }
  const schemes = (declared.length > 0 ? declared : [own]).map((iri): Scheme => {
    const members = membersOf(iri);
    const conceptOf = (ref: string): SchemeConcept => ({
      iri: ref,
      codes: objects(ref, 'skos:notation'),
      names: namesOf(ref),
      aliases: [
        [...labels(ref, 'altLabel'), ...labels(ref, 'hiddenLabel')].map(({ value }) => value),
      ],
      broader: above(ref).filter((one) => members.has(one) && bySubject.has(one)),
    });
    const [code] = objects(iri, 'skos:notation');
    const listed = refs.filter((ref) => members.has(ref)).map(conceptOf);
    return { file, iri, code, names: namesOf(iri), concepts: listed, isOrdered: true };
  });
  return schemes.filter((scheme) => scheme.concepts.length > 0);
}

const SKOS_XL = 'http://www.w3.org/2008/05/skos-xl#';
