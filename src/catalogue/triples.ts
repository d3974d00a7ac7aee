import type { Described, Triple } from '../model/dataset.js';
import { groupBy } from '../model/maps.js';
import { each, type Work } from '../model/work.js';
import { aboutFor, hasPredicate, openViews } from './properties.js';
import type { CubeView, DatasetView } from './view.js';

/** A part that is left out matches anything. */
export interface TriplePattern {
  readonly ref?: string | null;
  readonly predicate?: string | null;
  readonly value?: string | null;
}

/** The metadata of the cubes and nodes that are open to the caller, each triple once. */
export async function triplesOf(owner: DatasetView, pattern: TriplePattern): Promise<Triple[]> {
  const views = await openViews(owner);
  const { ref, predicate, value } = pattern;
  const hasAsked = predicate == null ? () => true : hasPredicate(predicate);
  const isAsked = (one: Triple): boolean =>
    one.ref === (ref ?? one.ref) && one.value === (value ?? one.value) && hasAsked(one);
  return owner.entry.catalogue.requestContext.timedInTurns(triplesIn(views, isAsked));
}

function* triplesIn(
  views: readonly CubeView[],
  isAsked: (triple: Triple) => boolean,
): Work<Triple[]> {
  const byRef = new Map<string, Triple[]>();
  const add = (about: readonly Triple[]): void => {
    for (const [ref, triples] of groupBy(about, (triple) => triple.ref)) {
      // Of two cubes' views of a ref, the fuller is the one that the caller's password opens more of.
      if (triples.length > (byRef.get(ref)?.length ?? 0)) byRef.set(ref, triples);
    }
  };
  for (const view of views) {
    const reached = new Set<string>();
    yield* each([...thingsIn(view)], (thing) => {
      const about = aboutFor(view, thing);
      add(about);
      for (const linked of linkedFrom(view, about, reached)) add(linked.about);
    });
  }
  const triples: Triple[] = [];
  yield* each([...byRef.values()], (about) => {
    for (const one of about) if (isAsked(one)) triples.push(one);
  });
  return triples;
}

/**
 * What the dataset says of the refs that some triples lead to and that are no nodes, such as
 * concepts and class bounds. It passes over those in `reached`, and adds to them.
 */
export function linkedFrom(
  view: CubeView,
  about: readonly Triple[],
  reached: Set<string>,
): Described[] {
  const found: Described[] = [];
  const follow = (triples: readonly Triple[]): void => {
    for (const { value: key } of triples) {
      const linked = view.owner.dataset.otherRefs.get(key);
      if (!linked || reached.has(key)) continue;
      reached.add(key);
      found.push({ key, about: aboutFor(view, { key, about: linked }) });
    }
  };
  follow(about);
  for (const one of found) follow(one.about.filter(({ isRef }) => isRef));
  return found;
}

export function* thingsIn(view: CubeView): Generator<Described> {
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
