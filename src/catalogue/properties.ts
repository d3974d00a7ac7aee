import type { Described, Node, Triple } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { groupBy } from '../model/maps.js';
import { parsePivotParams } from '../model/pivot-params.js';
import { quote } from '../model/suggest.js';
import { oncePerRequest } from '../request/context.js';
import { cubesOf, lockedError } from './access.js';
import { openCube, type CubeView, type DatasetView } from './view.js';

const NAMED_VIEW = /^meta:namedview\d+/;

interface Closed {
  readonly refs: ReadonlySet<string>;
  readonly keys: ReadonlySet<string>;
  readonly sids: ReadonlySet<string>;
}

const closedIn = oncePerRequest((_, view: CubeView): Closed => {
  const hierarchies = view.dimensions.flatMap((dimension) => dimension.hierarchies);
  const nodes = hierarchies.flatMap((hierarchy) => {
    const { entries } = view.tree(hierarchy);
    if (entries.size === hierarchy.nodes.size) return [];
    return [...hierarchy.nodes.values()].filter((node) => !entries.has(node));
  });
  // No tree of this cube tells whether another cube's node is open, so it counts as closed.
  const elsewhere = new Set(view.owner.dataset.guardedRefs);
  for (const { nodes: own } of hierarchies)
    for (const { ref } of own.values()) elsewhere.delete(ref);
  return {
    refs: new Set([...nodes.map((node) => node.ref), ...elsewhere]),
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
  if ('hierarchy' in thing && !thing.parent && !view.tree(thing.hierarchy).rootIsOpen) return [];
  const closed = closedIn(view.requestContext, view);
  const closedViews = new Set(
    thing.about
      .filter(
        ({ predicate, value }) =>
          NAMED_VIEW.exec(predicate)?.[0] === predicate && namesClosed(value, closed),
      )
      .map(({ predicate }) => predicate),
  );
  return thing.about.filter(
    ({ predicate, value }) =>
      !closed.refs.has(value.trim()) && !closedViews.has(NAMED_VIEW.exec(predicate)?.[0] ?? ''),
  );
}

/** The cubes that are open to the caller. A dataset with none is locked. */
export async function openViews(owner: DatasetView): Promise<CubeView[]> {
  const cubes = cubesOf(owner);
  const open = cubes.filter(({ locked }) => !locked);
  if (open.length === 0 && cubes.length > 0) {
    throw lockedError(`Dataset ${quote(owner.entry.path)}`, owner);
  }
  return Promise.all(open.map(openCube));
}

/** The metadata of the cubes and nodes that are open to the caller, each triple once. */
export async function triplesOf(owner: DatasetView): Promise<Triple[]> {
  const views = await openViews(owner);
  return owner.entry.catalogue.requestContext.timed(() => triplesIn(views));
}

function triplesIn(views: readonly CubeView[]): Triple[] {
  const byRef = new Map<string, Triple[]>();
  const add = (about: readonly Triple[]): void => {
    for (const [ref, triples] of groupBy(about, (triple) => triple.ref)) {
      // Of two cubes' views of a ref, the fuller is the one that the caller's password opens more of.
      if (triples.length > (byRef.get(ref)?.length ?? 0)) byRef.set(ref, triples);
    }
  };
  for (const view of views) {
    for (const thing of thingsIn(view)) {
      const about = aboutFor(view, thing);
      add(about);
      for (const { value } of about) {
        const linked = view.owner.dataset.otherRefs.get(value);
        if (linked) add(aboutFor(view, { key: value, about: linked }));
      }
    }
  }
  return [...byRef.values()].flat();
}

function* thingsIn(view: CubeView): Generator<Described> {
  yield view.cube;
  for (const dimension of view.dimensions) {
    yield dimension;
    for (const hierarchy of dimension.hierarchies) {
      const { entries } = view.tree(hierarchy);
      yield hierarchy;
      yield* new Set([...entries.keys()].map((node) => node.level));
      yield* entries.keys();
    }
  }
}
