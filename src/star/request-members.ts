import { KuutioError, required } from '../model/errors.js';
import type { MemberQuery } from '../model/live.js';
import type { Restarts } from '../model/restart.js';
import { keyOfPath, ROOT_KEY, type Path, type StarDimension } from '../model/star.js';
import { quote } from '../model/suggest.js';
import type { StarCut } from '../sql/star/conditions.js';
import { findCollation } from '../sql/star/member-source.js';
import { countMembers, readMembers } from '../sql/star/members.js';
import type { Star } from '../sql/star/terms.js';
import type { Snapshot } from './dimensions.js';
import { MAX_MEMBERS, NO_MEMBERS, type Listing, type Listings } from './listings.js';
import { arrangeMembers } from './members.js';

/** More members than this are not built for one request. Their level is read whole, and shared. */
const MAX_FOUND = 20_000;
/** Each lookup may scan the facts. After so many, reading the level whole is quicker. */
const MAX_LOOKUPS = 8;
const MAX_LOOKUPS_IN_ALL = 64;
/** Roughly what a member takes, and what it takes with a node of its own. */
const [ROW_BYTES, NODE_BYTES] = [700, 2500];
const YEAR = /(?<!\d)[12]\d{3}/;

type Found = Awaited<ReturnType<typeof arrangeMembers>>;

/** What one request has of a hierarchy's members. It grows from one attempt to the next. */
export class RequestMembers {
  listing: Listing;
  /** Whether the request has made use of `listing`, which it may only have found at hand. */
  #isUsed = false;
  readonly #asked = new Set<string>();
  /** Null where there were too many. */
  readonly #found = new Map<string, Found | null>();
  readonly #counts = new Map<number, ReadonlyMap<string, number>>();

  constructor(
    readonly star: Star,
    readonly dimension: StarDimension,
    readonly listings: Listings,
    readonly restarts: Restarts,
    /** Turns the database's refusal into an error that a caller may see. */
    readonly explain: <T>(work: Promise<T>) => Promise<T>,
  ) {
    this.listing = listings.kept;
  }

  /** What the next attempt's hierarchy is built of: a listing, and the members found beside it. */
  snapshot(): Snapshot {
    const all = [...this.#found.values()].flatMap((found) => found?.members ?? []);
    if (all.length === 0) return { listing: this.listing, found: [] };
    const listing = this.#isUsed ? this.listing : NO_MEMBERS;
    const found = new Map(all.map((member) => [member.key, member]));
    for (const { key } of listing.members) found.delete(key);
    return { listing, found: [...found.values()] };
  }

  /** Makes sure that the attempt's listing, which is `built`, goes as deep as it can. */
  need(built: Listing, depth: number, limit: 'smallDepth' | 'greatestDepth'): void {
    const { listings } = this;
    if (Math.min(depth, listings[limit]) === 0) return;
    // An old listing serves this request, while the next one is read.
    if (!this.#isUsed && built.depth > 0) listings.read(built.depth, 'smallDepth').catch(() => {});
    this.#isUsed = true;
    if (built.depth >= Math.min(depth, listings[limit])) return;
    this.restarts.after(this.#keyOf('levels', depth, limit), () => this.#read(depth, limit));
  }

  /** Whether a member that a listing lacks may have come after it was read. */
  mayBeOld({ depth, readAt }: Listing): boolean {
    return depth > 0 && depth <= this.listings.smallDepth && readAt < this.restarts.startedAt;
  }

  refresh(built: Listing): void {
    if (!this.mayBeOld(built)) return;
    this.#isUsed = true;
    this.restarts.after(this.#keyOf('refresh'), () =>
      this.#read(this.listing.depth, 'smallDepth', this.restarts.startedAt),
    );
  }

  async #read(depth: number, limit: 'smallDepth' | 'greatestDepth', since?: number): Promise<void> {
    if (since === undefined && this.listing.depth >= depth) return;
    let listing = await this.explain(this.listings.read(depth, limit, since));
    // Whether years are time may show only from the levels below them.
    const mayBeTime =
      this.dimension.role === null &&
      listing.members[0]?.about.some(({ value }) => YEAR.test(value));
    if (mayBeTime && listing.depth < this.listings.smallDepth) {
      listing = await this.explain(this.listings.read(Infinity, 'smallDepth', since));
    }
    // A level that has grown large is given up, but not one that the request has had read whole.
    if (listing.depth >= this.listing.depth || this.mayBeOld(this.listing)) this.listing = listing;
  }

  /** The keys of the members that the database finds. `cuts` has the query's own condition too. */
  find(built: Listing, query: MemberQuery, cuts: readonly StarCut[]): readonly string[] {
    const { depth, from, to, first, last, offset, language, haveFacts } = query;
    const { star, listings } = this;
    const isHeld = built.depth >= depth;
    const most = isHeld ? MAX_MEMBERS : MAX_FOUND;
    const conditions = cuts.map((cut) => [cut.dimension, cut.hierarchy.key, cut.condition]);
    const key = this.#keyOf(
      depth,
      conditions,
      from,
      to,
      first,
      last,
      offset,
      language,
      haveFacts,
      most,
    );
    const known = this.#found.get(key);
    if (known) return known.lowest;
    const lookups = this.#asked.add(key).size;
    if (known === null || lookups > MAX_LOOKUPS) this.need(built, depth, 'greatestDepth');
    if (known === null) throw this.tooMany(depth, most);
    if (lookups > MAX_LOOKUPS_IN_ALL) {
      const what = `One request may look for members of ${quote(this.dimension.key)}`;
      throw new KuutioError('LIMIT_EXCEEDED', `${what} ${MAX_LOOKUPS_IN_ALL} times.`);
    }

    return this.restarts.after(key, async (statement, hold) => {
      if (!isHeld && this.#asked.size > MAX_LOOKUPS && depth <= listings.greatestDepth) {
        return this.#read(depth, 'greatestDepth');
      }
      const hierarchy = listings.downTo(depth);
      const isReversed = last != null;
      const limit = Math.min(first ?? last ?? Infinity, most + 1);
      const { columns, rows } = await statement(async (signal) => {
        const isByName = hierarchy.levels.some(({ order }) => order.length === 0);
        const collation = isByName ? await findCollation(star, language, signal) : undefined;
        const page = {
          cuts,
          from,
          to,
          offset: offset ?? 0,
          isReversed,
          language,
          collation,
          haveFacts,
        };
        return this.explain(readMembers(star, hierarchy, limit, page, signal));
      });
      await hold(rows.length > most ? 0 : rows.length * (isHeld ? ROW_BYTES : NODE_BYTES));
      const inOrder = { columns, rows: isReversed ? rows.toReversed() : rows };
      this.#found.set(
        key,
        rows.length > most
          ? null
          : await arrangeMembers(hierarchy.levels, inOrder, listings.naming),
      );
    });
  }

  childCounts(depth: number): ReadonlyMap<string, number> {
    return (
      this.#counts.get(depth) ??
      this.restarts.after(this.#keyOf('counts', depth), async (statement) => {
        const hierarchy = this.listings.downTo(depth);
        const rows = await statement((signal) =>
          this.explain(countMembers(this.star, hierarchy, signal)),
        );
        const keyOf = (path: Path): string => (path.length === 0 ? ROOT_KEY : keyOfPath(path));
        this.#counts.set(depth, new Map(rows.map(({ parent, count }) => [keyOf(parent), count])));
      })
    );
  }

  tooMany(depth: number, most = MAX_MEMBERS): KuutioError {
    const level = required(this.listings.hierarchy.levels[depth - 1]).key;
    return new KuutioError(
      'LIMIT_EXCEEDED',
      `This selects over ${most.toLocaleString('en')} members of level ${quote(level)} of dimension ` +
        `${quote(this.dimension.key)}. Page them with \`first\`, or select a node above them.`,
    );
  }

  #keyOf(...parts: unknown[]): string {
    return JSON.stringify([this.star.cube.key, this.listings.naming.prefix, ...parts]);
  }
}
