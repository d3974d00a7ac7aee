import type { Described, Node, Property, Triple } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import { parsePivotParams } from '../model/pivot-params.js';
import type { PropertyIs } from '../model/selection.js';
import { quote } from '../model/suggest.js';
import { predicateIri } from '../rdf/terms.js';
import { oncePerRequest } from '../request/context.js';
import { cubesOf, lockedError } from './access.js';
import { buildLargeTrees, openCube, treeSoFar, type CubeView, type DatasetView } from './view.js';

const NAMED_VIEW = /^meta:namedview\d+/;

interface Closed {
  readonly refs: ReadonlySet<string>;
  readonly keys: ReadonlySet<string>;
  readonly sids: ReadonlySet<string>;
}

const closedIn = oncePerRequest((_, view: CubeView): Closed => {
  const hierarchies = view.dimensions.flatMap((dimension) => dimension.hierarchies);
  const nodes = hierarchies.flatMap((hierarchy) => {
    const { entries } = treeSoFar(view, hierarchy);
    if (entries.size === hierarchy.nodes.size && !view.computed) return [];
    return [...hierarchy.nodes.values()].filter((node) => !entries.has(node));
  });
  // No tree of this cube tells whether another cube's node is open, so it counts as closed.
  const { guardedRefs, otherRefs } = view.owner.dataset;
  const others = new Set(guardedRefs);
  const isMatch = hasPredicate('skos:exactMatch');
  const matchesOf = ({ about }: Node): string[] => about.filter(isMatch).map(({ value }) => value);
  for (const ref of nodes.flatMap(matchesOf)) others.add(ref);
  for (const hierarchy of others.size > 0 ? hierarchies : []) {
    const { entries, root, rootIsOpen } = treeSoFar(view, hierarchy);
    for (const { ref } of hierarchy.nodes.values()) others.delete(ref);
    for (const node of entries.keys()) {
      if (!node.concept || (node === root && !rootIsOpen)) continue;
      others.delete(node.concept.key);
      for (const ref of matchesOf(node)) if (otherRefs.has(ref)) others.delete(ref);
    }
  }
  return {
    refs: new Set([...nodes.map((node) => node.ref), ...others]),
    keys: new Set(nodes.map((node) => node.key)),
    sids: new Set(nodes.map((node) => String(node.sid))),
  };
});

/** The query string of a saved view. Some are pasted in as whole addresses. */
export function queryOf(savedView: string): string {
  return savedView.trim().replace(/^[^=?]*\?/, '');
}

/** A view that cannot be read may name any node. */
function namesClosed(savedView: string, { keys, sids }: Closed): boolean {
  try {
    const { rows, columns, filters, byKey } = parsePivotParams(queryOf(savedView));
    // A key may itself end in L.
    return [...rows, ...columns, ...filters].some(({ kind, ids }) =>
      ids.some((id) => (byKey ? keys : sids).has(id) || (kind === 'level' && keys.has(`${id}L`))),
    );
  } catch (error) {
    if (error instanceof KuutioError) return keys.size > 0;
    throw error;
  }
}

/** A thing's metadata, without the links and saved views that would name a closed node. */
export function aboutFor(view: CubeView, thing: Described | Node): readonly Triple[] {
  if (view.opensAll) return thing.about;
  if ('hierarchy' in thing && !thing.parent && !treeSoFar(view, thing.hierarchy).rootIsOpen)
    return [];
  const closed = closedIn(view.requestContext, view);
  const closedViews = new Set(
    thing.about
      .filter(
        ({ predicate, value }) =>
          NAMED_VIEW.exec(predicate)?.[0] === predicate && namesClosed(value, closed),
      )
      .map(({ predicate }) => predicate),
  );
  // A publisher's formula may name any measure or node.
  const hidesFormula =
    closed.refs.size > 0 && !('hierarchy' in thing && view.computed?.formulas.has(thing));
  return thing.about.filter(
    ({ predicate, value }) =>
      !closed.refs.has(value.trim()) &&
      !(predicate === 'formula' && hidesFormula) &&
      !closedViews.has(NAMED_VIEW.exec(predicate)?.[0] ?? ''),
  );
}

/** Whether a ref is that of a closed node, or of a concept that only closed nodes stand for. */
export function isClosedRef(view: CubeView, ref: string): boolean {
  return !view.opensAll && closedIn(view.requestContext, view).refs.has(ref);
}

/** A test of whether a triple has a predicate, be either written short or in full. */
export function hasPredicate(predicate: string): (triple: Property) => boolean {
  const wanted = predicateIri(predicate);
  const seen = new Map<string, boolean>();
  return (one) => getOrCreate(seen, one.predicate, () => predicateIri(one.predicate) === wanted);
}

/** A test of whether the caller can see a node to have each property, with one of its values. */
export function hasProperties(view: CubeView, all: readonly PropertyIs[]): (node: Node) => boolean {
  const tests = all.map(({ predicate, values }) => {
    const [isAsked, wanted] = [hasPredicate(predicate), new Set(values)];
    return (triple: Triple): boolean => wanted.has(triple.value) && isAsked(triple);
  });
  return (node) => {
    const sources = view.widened?.twins(node) ?? [{ view, node }];
    const about = sources.flatMap((one) => aboutFor(one.view, one.node));
    return tests.every((test) => about.some(test));
  };
}

/** The cubes that are open to the caller. A dataset with none is locked. */
export async function openViews(owner: DatasetView): Promise<CubeView[]> {
  const cubes = cubesOf(owner);
  const open = cubes.filter(({ locked }) => !locked);
  if (open.length === 0 && cubes.length > 0) {
    throw lockedError(`Dataset ${quote(owner.entry.path)}`, owner);
  }
  const views = await Promise.all(open.map(openCube));
  for (const view of views) await buildLargeTrees(view);
  return views;
}
