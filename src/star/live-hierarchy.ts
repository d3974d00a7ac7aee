import type { Condition, Cut } from '../model/condition.js';
import type { Hierarchy, Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import type { LevelKeys, LevelQuery, LiveMembers, MemberQuery } from '../model/live.js';
import { attributePredicate } from '../model/star.js';
import { isSecret } from '../rdf/vocabulary.js';
import { keyTypeOf } from '../sql/star/key-types.js';
import type { DescribedMembers } from './described-members.js';
import type { Listing } from './listings.js';
import { starCut, type Origins } from './positions.js';
import type { RequestMembers } from './request-members.js';

/** A drill from each of many nodes must not give a statement as many conditions. */
const MAX_WATCHED = 8;

/** A hierarchy as one attempt at a request has it, and the way to its other members. */
export class LiveHierarchy implements LiveMembers {
  readonly #watched = new Map<string, LevelQuery & { readonly nodes: readonly Node[] }>();

  constructor(
    readonly hierarchy: Hierarchy,
    readonly members: RequestMembers,
    /** What the hierarchy was built of. */
    readonly listing: Listing,
    readonly origins: Origins,
    readonly described: DescribedMembers,
    readonly confine: (cuts: readonly Cut[]) => Cut[],
  ) {}

  get concepts(): LiveMembers['concepts'] {
    return this.described.concepts;
  }

  get levels(): LevelKeys[] {
    const { star, dimension, listings } = this.members;
    return listings.hierarchy.levels.map(({ term, order: [by], properties }, at) => ({
      type: keyTypeOf(star, term),
      isAscending: by?.term.sql === term.sql && !by.descending,
      predicates: [
        'name',
        'code',
        ...properties
          .filter(({ key }) => !isSecret(key))
          .map((one) => attributePredicate(dimension.key, one.key)),
      ].filter((predicate) => !this.described.states(at + 1, predicate)),
    }));
  }

  isLarge(depth: number): boolean {
    if (depth > this.listing.depth && depth > this.members.listings.smallDepth) return true;
    return this.readSmallLevels(depth) < depth;
  }

  readLevels(depth?: number): void {
    this.members.need(this.listing, depth ?? Infinity, 'greatestDepth');
    if (depth !== undefined && this.listing.depth < depth) throw this.members.tooMany(depth);
  }

  readSmallLevels(depth = Infinity): number {
    this.members.need(this.listing, depth, 'smallDepth');
    return Math.min(depth, this.listing.depth);
  }

  refresh(): void {
    this.members.refresh(this.listing);
  }

  find(query: MemberQuery): Node[] {
    const own = { hierarchy: this.hierarchy, condition: query.condition };
    const others = query.cuts ?? [];
    const cuts = [own, ...others, ...this.confine(others)].map((cut) => starCut(this.origins, cut));
    return this.members
      .find(this.listing, query, cuts)
      .map((key) => required(this.hierarchy.nodes.get(key)));
  }

  childCounts(depth: number): ReadonlyMap<string, number> {
    return this.members.childCounts(depth);
  }

  watch({ depth, condition }: LevelQuery, nodes: readonly Node[], name?: string): void {
    if (name === undefined && this.#watched.size >= MAX_WATCHED) return;
    this.#watched.set(JSON.stringify([depth, name ?? condition]), { depth, condition, nodes });
  }

  /** The conditions that some of these nodes were selected by. */
  conditionsFor(depth: number, wanted: ReadonlySet<Node>): Condition[] {
    return [...this.#watched.values()]
      .filter((one) => one.depth === depth && one.nodes.every((node) => wanted.has(node)))
      .map(({ condition }) => condition);
  }

  /** Hears of a member that has facts. If it is new, the request starts again with it. */
  meet(depth: number, key: string): void {
    if (depth <= this.listing.depth && !this.hierarchy.nodes.has(key)) this.refresh();
  }
}
