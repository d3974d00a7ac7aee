// Dimensions as SKOS concept schemes, and cubes as W3C Data Cube structures.
import type { NamedNode } from 'n3';
import { updatedAt } from '../catalogue/notes.js';
import { aboutFor, openViews } from '../catalogue/properties.js';
import { linkedFrom, thingsIn } from '../catalogue/triples.js';
import { readAllMembers, treeSoFar } from '../catalogue/view.js';
import type { CubeView, DatasetView, DimensionView, NodeView } from '../catalogue/view.js';
import type { Described, Hierarchy, Node, Triple } from '../model/dataset.js';
import { nameOf } from '../model/language.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { entryOf, type Tree } from '../model/tree.js';
import { expand, predicateIri } from '../rdf/terms.js';
import { iriOf, literal, mint, term, typed, type RdfStatement } from '../rdf/turtle.js';
import { NAME_IRIS } from '../rdf/vocabulary.js';
import { DESCRIPTIONS } from './notes.js';

export const TYPE = term('rdf', 'type');
export const VALUE = term('sdmx-measure', 'obsValue');
export const STATUS = term('kuutio', 'status');
export const NOTE = term('skos', 'note');
export const MANDATORY_NOTE = term('kuutio', 'mandatory_note');

const LABEL = term('rdfs', 'label');
const PREFERRED = term('skos', 'prefLabel');

const PREDICATES = new Map([
  ['code', term('skos', 'notation')],
  ['source', term('dct', 'source')],
  ['mandatory_note', MANDATORY_NOTE],
  ...[...DESCRIPTIONS, 'note', 'meta:comment'].map((note) => [note, NOTE] as const),
]);

const ROLES = new Map([
  ['time', term('sdmx-dimension', 'refPeriod')],
  ['geo', term('sdmx-dimension', 'refArea')],
]);

/** A name for something in a cube's dataset. */
export function mintIn({ owner }: CubeView, ...parts: readonly string[]): NamedNode {
  return mint(owner.entry.version.subject, owner.entry.version.key, ...parts);
}

export function propertyIri({ view, dimension }: DimensionView): NamedNode {
  return mintIn(view, 'dimension', dimension.key);
}

export function schemeIri({ view, dimension }: DimensionView): NamedNode {
  return mintIn(view, 'scheme', dimension.key);
}

function refIri(view: CubeView, ref: string): NamedNode {
  return iriOf(ref) ?? mintIn(view, 'node', ref);
}

const nodesByIri = new WeakMap<Tree, Map<string, Node[]>>();

/** Nodes that share a ref get names of their own, or their observations could not be told apart. */
export function conceptIri({ view, node }: NodeView): NamedNode {
  const tree = treeSoFar(view, node.hierarchy);
  const iri = refIri(view, node.ref);
  const sharing = getOrCreate(nodesByIri, tree, () =>
    groupBy(tree.entries.keys(), ({ ref }) => refIri(view, ref).value),
  );
  const isShared = (sharing.get(iri.value)?.length ?? 0) > 1;
  return isShared ? mintIn(view, 'key', node.hierarchy.dimension.key, node.key) : iri;
}

/** The metadata of the cubes and nodes that are open to the caller, each statement once. */
export async function datasetStatements(owner: DatasetView): Promise<Iterable<RdfStatement>> {
  const views = await openViews(owner);
  views.forEach(readAllMembers);
  function* statements(): Generator<RdfStatement> {
    const told = new Set<unknown>();
    const reached = new Set<string>();
    const isNew = (thing: unknown): boolean => !told.has(thing) && Boolean(told.add(thing));
    for (const view of views) {
      const dimensions = view.dimensions.map((dimension) => ({ view, dimension }));
      yield* cubeStatements([view], dimensions);
      for (const one of dimensions) {
        if (isNew(one.dimension)) yield* dimensionStatements(one);
        for (const hierarchy of one.dimension.hierarchies) {
          if (isNew(view.tree(hierarchy))) yield* treeStatements(one, hierarchy);
        }
      }
      for (const thing of thingsIn(view)) {
        const links = aboutFor(view, thing).filter(({ isRef }) => isRef);
        for (const { key, about } of linkedFrom(view, links, reached)) {
          yield* properties(refIri(view, key), view, about);
        }
      }
    }
  }
  return statements();
}

/** Names a cube, or several that stand side by side. */
export function cubeParts(views: readonly CubeView[]): string[] {
  return views.flatMap(({ owner: { entry }, cube }) => [
    entry.version.subject,
    entry.version.key,
    'cube',
    cube.key,
  ]);
}

/**
 * The measures are a dimension like any other, as in SDMX: `qb:measureType` would require every
 * measure to have a value wherever one has.
 */
export function* cubeStatements(
  views: readonly CubeView[],
  dimensions: readonly DimensionView[],
  /** What its observations have besides a status. */
  moreAttributes: readonly string[] = [],
): Generator<RdfStatement> {
  const parts = cubeParts(views);
  const [cube, structure] = [mint(...parts), mint(...parts, 'structure')];
  yield [cube, TYPE, term('qb', 'DataSet')];
  yield [cube, term('qb', 'structure'), structure];
  for (const view of views) {
    const added = updatedAt(view);
    yield* describe(cube, view, view.cube, LABEL);
    if (added) yield [cube, term('dct', 'modified'), typed(added.toISOString(), 'dateTime')];
  }
  const attributes = ['status', ...moreAttributes];
  const components = [
    ...dimensions.map((one) => ['dimension', one.dimension.key, propertyIri(one)] as const),
    ['measure', 'value', VALUE] as const,
    ...attributes.map((key) => ['attribute', key, term('kuutio', key)] as const),
  ].map(([kind, key, property]) => ({ kind, property, iri: mint(...parts, kind, key) }));
  yield [structure, TYPE, term('qb', 'DataStructureDefinition')];
  for (const { iri } of components) yield [structure, term('qb', 'component'), iri];
  for (const { iri, kind, property } of components) yield [iri, term('qb', kind), property];
  yield [VALUE, TYPE, term('qb', 'MeasureProperty')];
  for (const key of attributes) yield [term('kuutio', key), TYPE, term('qb', 'AttributeProperty')];
}

export function* dimensionStatements(one: DimensionView): Generator<RdfStatement> {
  const { view, dimension } = one;
  const [property, scheme] = [propertyIri(one), schemeIri(one)];
  const role = ROLES.get(dimension.role ?? '');
  yield [property, TYPE, term('qb', 'DimensionProperty')];
  yield [property, term('rdfs', 'range'), term('skos', 'Concept')];
  yield [property, term('qb', 'codeList'), scheme];
  if (role) yield [property, term('rdfs', 'subPropertyOf'), role];
  yield* names(property, view, dimension, LABEL);
  yield [scheme, TYPE, term('skos', 'ConceptScheme')];
  yield* describe(scheme, view, dimension, PREFERRED);
}

export function* conceptStatements(scheme: NamedNode, one: NodeView): Generator<RdfStatement> {
  const concept = conceptIri(one);
  yield [concept, TYPE, term('skos', 'Concept')];
  yield [concept, term('skos', 'inScheme'), scheme];
  const ref = refIri(one.view, one.node.ref);
  if (!ref.equals(concept)) yield [concept, term('skos', 'closeMatch'), ref];
  yield* describe(concept, one.view, one.node, PREFERRED);
}

function* treeStatements(of: DimensionView, hierarchy: Hierarchy): Generator<RdfStatement> {
  const { view, dimension } = of;
  const tree = view.tree(hierarchy);
  const scheme = schemeIri(of);
  yield [scheme, term('skos', 'hasTopConcept'), conceptIri({ view, node: tree.root })];
  // Hidden measures too, as other measures link to them.
  for (const node of tree.entries.keys()) {
    const { parent } = entryOf(tree, node);
    const [relation, above] = parent
      ? ['broader', conceptIri({ view, node: parent })]
      : ['topConceptOf', scheme];
    yield* conceptStatements(scheme, { view, node });
    yield [conceptIri({ view, node }), term('skos', relation), above];
  }
  for (const level of tree.levels) {
    const collection = mintIn(view, 'level', dimension.key, hierarchy.key, level.key);
    yield [collection, TYPE, term('skos', 'Collection')];
    yield* describe(collection, view, level, PREFERRED);
    for (const node of tree.onLevel.get(level) ?? []) {
      yield [collection, term('skos', 'member'), conceptIri({ view, node })];
    }
  }
}

function* describe(
  iri: NamedNode,
  view: CubeView,
  thing: Described,
  label: NamedNode,
): Generator<RdfStatement> {
  yield* names(iri, view, thing, label);
  const about = aboutFor(view, thing);
  const isName = (one: Triple): boolean =>
    about.some(
      ({ predicate, lang, value }) =>
        predicate === 'name' && lang === one.lang && value === one.value,
    );
  for (const one of about) {
    const isLabel = NAME_IRIS.includes(predicateIri(one.predicate));
    if (one.predicate === 'is' || (isLabel && isName(one))) continue;
    // `note` has all the numbered ones as one text.
    const [, numbered] = /^(note|mandatory_note):\d+$/.exec(one.predicate) ?? [];
    if (numbered === 'mandatory_note')
      yield* properties(iri, view, [{ ...one, predicate: numbered }]);
    if (numbered === undefined)
      yield* properties(iri, view, [isLabel ? { ...one, predicate: 'skos:altLabel' } : one]);
  }
}

function properties(iri: NamedNode, view: CubeView, about: readonly Triple[]): RdfStatement[] {
  return about.map(({ predicate, value, lang, isRef }) => {
    const verb =
      PREDICATES.get(predicate) ?? iriOf(predicateIri(predicate)) ?? term('kuutio', predicate);
    if (!isRef) return [iri, verb, literal(value, lang)];
    return [iri, verb, refIri(view, verb.equals(TYPE) ? expand(value) : value)];
  });
}

/** SKOS allows one preferred label in a language. */
function names(iri: NamedNode, view: CubeView, thing: Described, label: NamedNode): RdfStatement[] {
  const stored = aboutFor(view, thing).filter(({ predicate }) => predicate === 'name');
  const fallback = { value: nameOf(thing, view.language), lang: null };
  const all: readonly Pick<Triple, 'value' | 'lang'>[] = stored.length > 0 ? stored : [fallback];
  return [...groupBy(all, ({ lang }) => lang).values()].flatMap((inLanguage) =>
    inLanguage.map(({ value, lang }, at): RdfStatement => {
      return [iri, at === 0 ? label : term('skos', 'altLabel'), literal(value, lang)];
    }),
  );
}
