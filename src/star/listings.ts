import { hash } from 'node:crypto';
import { required } from '../model/errors.js';
import { plainValue } from '../model/language.js';
import { getOrCreate } from '../model/maps.js';
import type { StarHierarchy } from '../model/star.js';
import { readMembers } from '../sql/star/members.js';
import type { Star } from '../sql/star/terms.js';
import { arrangeMembers, type Naming, type StarMember } from './members.js';
import { Refreshing } from './refreshing.js';

/** All the members of a hierarchy down to one level, parents first. */
export interface Listing {
  readonly depth: number;
  readonly members: readonly StarMember[];
  /** When its reading began. */
  readonly readAt: number;
  /** Of its rows. A listing that has not changed keeps its `members`, and so its nodes and trees. */
  readonly digest?: string;
}

export const NO_MEMBERS: Listing = { depth: 0, members: [], readAt: -Infinity };

/** A level with more members than this is paged and searched in the database. */
export const MAX_SMALL = 10_000;
/** A level with more than this is never held in memory. */
export const MAX_MEMBERS = 500_000;

/** What all requests share of a hierarchy: its listings, and which of its levels are large. */
export class Listings {
  /** The deepest level that is not known to be large. */
  smallDepth: number;
  /** The deepest level that is not known to be too large for memory. */
  greatestDepth: number;
  /** The cube as it was last inspected, with a database whose statements no one request can stop. */
  star: Star | undefined;
  readonly #byDepth = new Map<number, Refreshing<Listing | null>>();

  constructor(
    readonly hierarchy: StarHierarchy,
    readonly naming: Naming,
    readonly lifetimeMs: number,
  ) {
    const { levels } = hierarchy;
    const high = levels.findIndex(({ notes }) => plainValue(notes, 'cardinality') === 'high');
    this.smallDepth = high < 0 ? levels.length : high;
    this.greatestDepth = levels.length;
  }

  /** The deepest listing of small levels that is at hand. */
  get kept(): Listing {
    for (let depth = this.smallDepth; depth > 0; depth--) {
      const listing = this.#byDepth.get(depth)?.kept;
      if (listing) return listing;
    }
    return NO_MEMBERS;
  }

  /** Goes as deep as it can, and no deeper than `limit` says by then. */
  async read(
    depth: number,
    limit: 'smallDepth' | 'greatestDepth',
    since?: number,
  ): Promise<Listing> {
    const reach = Math.min(depth, this[limit]);
    if (reach === 0) return NO_MEMBERS;
    const level = getOrCreate(
      this.#byDepth,
      reach,
      () => new Refreshing(() => this.#list(reach), this.lifetimeMs),
    );
    const listing = await level.get(since);
    if (listing) return listing;
    if (this.#byDepth.get(reach) === level) this.#byDepth.delete(reach);
    return this.read(depth, limit, since);
  }

  /** The hierarchy without the levels below one. Their joins stay, as they decide which facts count. */
  downTo(depth: number): StarHierarchy {
    return { ...this.hierarchy, levels: this.hierarchy.levels.slice(0, depth) };
  }

  /** Null if the level turns out larger than was thought. */
  async #list(depth: number): Promise<Listing | null> {
    const readAt = performance.now();
    const hierarchy = this.downTo(depth);
    const isSmall = depth <= this.smallDepth;
    const most = isSmall ? MAX_SMALL : MAX_MEMBERS;
    const found = await readMembers(required(this.star), hierarchy, most + 1);
    if (found.rows.length > most) {
      const limit = isSmall ? 'smallDepth' : 'greatestDepth';
      this[limit] = Math.min(this[limit], depth - 1);
      return null;
    }
    const digest = isSmall ? hash('sha256', JSON.stringify(found.rows), 'base64') : undefined;
    const earlier = this.#byDepth.get(depth)?.kept;
    if (digest && earlier?.digest === digest) return { ...earlier, readAt };
    const { members } = await arrangeMembers(hierarchy.levels, found, this.naming);
    return { depth, members, readAt, digest };
  }
}
