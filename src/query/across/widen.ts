import type { CubeView, NodeView } from '../../catalogue/view.js';
import { isSet, partOf, type NodeSet, type Position } from '../../model/box.js';
import { MEASURE, type Dimension, type Hierarchy, type Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { getOrCreate, groupBy } from '../../model/maps.js';
import type { Selection } from '../../model/selection.js';
import { badSelection, quote } from '../../model/suggest.js';
import type { Work } from '../../model/work.js';
import { correspondingDimensions } from './corresponding.js';
import { shareDimension, type SharedDimension } from './shared-dimension.js';

/** The dimensions that some selections are on, each once, however many names it goes by. */
export function* shareDimensions(
  views: readonly CubeView[],
  selections: readonly Selection[],
): Work<SharedDimension[]> {
  const found = selections.map((selection) => {
    const dimensions = correspondingDimensions(views, selection.dimension);
    return { selection, dimensions, keys: dimensions.map(({ dimension }) => dimension.key) };
  });
  for (const { selection, keys } of found) {
    if (keys.includes(MEASURE)) {
      throw badSelection(selection.dimension, 'is not needed, as `measures` makes the last axis.');
    }
    const isRival = ({ keys: other }: (typeof found)[number]): boolean =>
      other.some((key, at) => key === keys[at]) && other.some((key, at) => key !== keys[at]);
    const rival = found.find(isRival)?.selection.dimension;
    if (rival === undefined) continue;
    const problem = `and that on ${quote(rival)} are on one dimension in some of the cubes. Leave one out.`;
    throw badSelection(selection.dimension, problem);
  }
  const shared: SharedDimension[] = [];
  for (const same of groupBy(found, ({ keys }) => JSON.stringify(keys)).values()) {
    const own = same.map(({ selection }) => selection);
    shared.push(yield* shareDimension(required(same[0]).dimensions, own));
  }
  return shared;
}

/** A cube that has the other cubes' nodes too, with empty cells at those. */
export function widen(view: CubeView, shared: readonly SharedDimension[]): CubeView {
  const sharing = new Map<Hierarchy, SharedDimension>(
    shared.map((one) => [one.tree.hierarchy, one]),
  );
  const byName = new Map<string, Dimension>();
  const dimensions = view.dimensions.map((dimension) => {
    const sharedOne = shared.find((one) =>
      one.dimensions.some((own) => own.view === view && own.dimension === dimension),
    );
    if (!sharedOne) return dimension;
    const joined = sharedOne.tree.hierarchy;
    const others = dimension.hierarchies.filter(({ key }) => key !== joined.key);
    const widened: Dimension = { ...dimension, hierarchies: [joined, ...others] };
    for (const name of sharedOne.names) {
      const isAnothers = name !== dimension.key && view.dimensions.some(({ key }) => key === name);
      if (!isAnothers) byName.set(name, widened);
    }
    return widened;
  });
  const twins = (node: Node): NodeView[] =>
    sharing.get(node.hierarchy)?.twins(node) ?? [{ view, node }];
  const ownNode = (node: Node): Node | undefined =>
    twins(node).find((one) => one.view === view)?.node;
  const ownSets = new Map<NodeSet, NodeSet>();
  const ownSet = (set: NodeSet): NodeSet =>
    getOrCreate(ownSets, set, () => ({
      members: set.members.flatMap((node) => ownNode(node) ?? []),
      within: set.within && (set.within.cut ? set.within : ownSet(set.within)),
    }));
  const { live } = view;
  return {
    ...view,
    dimensions,
    live: live && {
      ...live,
      membersOf: (one) => (sharing.has(one) ? undefined : live.membersOf(one)),
    },
    tree: (hierarchy, depth) => sharing.get(hierarchy)?.tree ?? view.tree(hierarchy, depth),
    widened: {
      twins,
      shared: byName,
      areAllLive: shared.every((one) => one.dimensions.every((own) => own.view.live)),
      own(position): Position | undefined {
        if (!isSet(position)) return ownNode(position);
        if (position.cut && !sharing.has(position.cut.hierarchy)) return position;
        const { members, within } = ownSet(position);
        const own = members.length > 1 ? { members } : members[0];
        const isEmpty =
          within && (within.cut ? sharing.has(within.cut.hierarchy) : within.members.length === 0);
        return own && !isEmpty ? partOf(own, within) : undefined;
      },
    },
  };
}
