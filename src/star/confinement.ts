// What keeps a caller's statements to the facts that are open to them. A stored cube gives an open
// node's figure whatever lies under it, and so does a star. Any other cut counts only open facts.
import { ALWAYS, type Cut } from '../model/condition.js';
import type { Dimension, Hierarchy, Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { keyOfPath, ROOT_KEY, type StarDimension, type StarLevel } from '../model/star.js';
import type { Opened } from '../model/tree.js';
import { openFacts, opens, type HierarchyGuard } from './guards.js';

/** A dimension in which something is closed to the caller. Its nodes have their `locks`. */
export interface Restricted {
  readonly dimension: Dimension;
  readonly origin: StarDimension;
  readonly guards: readonly HierarchyGuard[];
}

export class Confinement {
  constructor(
    readonly restricted: readonly Restricted[],
    readonly opened: Opened,
    /** A row has what a closed measure is made of, and their number may be one too. */
    readonly hasClosedMeasure: boolean,
  ) {}

  /** The cuts that keep the facts that are open in every dimension. */
  openFacts(): Cut[] {
    return this.restricted.flatMap((one) => this.#openFactsIn(one));
  }

  /**
   * The cuts to add to those of some cells. `grouped` are the hierarchies at whose open nodes they
   * stand, and `outside` is the cut of a split whose other side they count.
   */
  beside(
    cuts: readonly Cut[],
    grouped: readonly Hierarchy[] = [],
    outside: readonly Cut[] = [],
  ): Cut[] {
    return this.restricted.flatMap((one) => {
      const isOwn = ({ dimension }: Hierarchy): boolean => dimension === one.dimension;
      const own = cuts.filter(
        ({ hierarchy, condition }) => isOwn(hierarchy) && condition !== ALWAYS,
      );
      const used = [...grouped.filter(isOwn), ...own.map(({ hierarchy }) => hierarchy)];
      const isOfOpenNodes =
        !outside.some(({ hierarchy }) => isOwn(hierarchy)) &&
        own.every((cut) => this.#listsOpenNodes(cut)) &&
        (used.length > 0 || this.#isOpen(one.dimension.hierarchies[0].root));
      // A member of one hierarchy may have gained facts that are closed in another since it was read.
      return this.#openFactsIn(one).filter(
        ({ hierarchy }) => !isOfOpenNodes || used.some((other) => other !== hierarchy),
      );
    });
  }

  /** The cuts to add where members are looked for by their facts within some others. */
  narrowing(cuts: readonly Cut[]): Cut[] {
    const dimensions = new Set(cuts.map(({ hierarchy }) => hierarchy.dimension));
    return this.beside(cuts).filter(({ hierarchy }) => dimensions.has(hierarchy.dimension));
  }

  /** The levels on which a closed member stands above an open one, whose rows would describe it. */
  hiddenLevels(): StarLevel[] {
    return this.restricted.flatMap(({ dimension, origin }) =>
      dimension.hierarchies.flatMap(({ nodes }, at) => {
        const keys = new Set<string>();
        for (const node of nodes.values()) {
          const { parent } = node;
          for (let up = this.#isOpen(node) ? parent : null; up?.parent; up = up.parent)
            if (!this.#isOpen(up)) keys.add(up.level.key);
        }
        return required(origin.hierarchies[at]).levels.filter(({ key }) => keys.has(key));
      }),
    );
  }

  #openFactsIn({ dimension, origin, guards }: Restricted): Cut[] {
    return guards
      .map((guard) => ({
        hierarchy: required(dimension.hierarchies[origin.hierarchies.indexOf(guard.hierarchy)]),
        condition: openFacts(guard, this.opened),
      }))
      .filter(({ condition }) => condition !== ALWAYS);
  }

  #listsOpenNodes({ hierarchy, condition }: Cut): boolean {
    if (condition.kind !== 'under' || condition.isLoose) return false;
    return condition.paths.every((path) => {
      const node = hierarchy.nodes.get(path.length > 0 ? keyOfPath(path) : ROOT_KEY);
      return node !== undefined && this.#isOpen(node);
    });
  }

  #isOpen({ locks = [] }: Node): boolean {
    return locks.every((lock) => lock.length > 0 && opens(this.opened, lock));
  }
}
