import { JsonBuilder, type Piece } from '../../../export/json-text.js';
import { required } from '../../../model/errors.js';
import { repeat } from '../../../model/work.js';
import type { GraphQLContext } from '../../../resolvers/builder.js';

/** Writes what a resolver gave as JSON, or throws. */
export type Write = (value: unknown, writing: Writing) => void;

/** A place in the JSON that is filled once a promise has settled. */
interface Gap {
  readonly pieces: Piece[];
  readonly at: number;
  readonly write: Write;
  /** By default, what the promise gives. */
  readonly source: unknown;
}

/** A node's JSON, and the view that it was seen through. */
interface Shared {
  readonly view: unknown;
  readonly text: string;
}

/** The writing of one list as JSON, and what it is waiting for. */
export class Writing extends JsonBuilder {
  /** For each place in the query where nodes are written, those written so far. */
  readonly shared: Map<unknown, Shared>[] = [];
  /** Set once something is waited for. It is rejected at the first error. */
  done: Promise<void> | undefined;
  /** Whether all that the list needs has been waited for, so that no item need be asked. */
  isForeseen = false;
  readonly #gaps = new Map<Promise<unknown>, Gap[]>();
  #unfilled = 0;
  #bytes = 0;
  #isAbandoned = false;
  #settle: { resolve: () => void; reject: () => void } | undefined;

  constructor(readonly context: GraphQLContext) {
    super((bytes) => {
      this.#bytes += bytes;
      context.requestContext.spendBytes(bytes);
    });
  }

  /** Leaves a gap, and holds the list back until a promise has settled and the gap is filled. */
  after(promise: Promise<unknown>, write: Write, source?: unknown): void {
    const gap = { pieces: this.pieces, at: this.insert(''), write, source };
    const gaps = this.#gaps.get(promise);
    if (gaps) return void gaps.push(gap);
    this.#gaps.set(promise, [gap]);
    this.#unfilled++;
    this.done ??= new Promise((resolve, reject) => (this.#settle = { resolve, reject }));
    promise
      .then((value) => this.#fill(promise, value))
      .then(
        () => --this.#unfilled === 0 && this.#settle?.resolve(),
        () => this.abandon(),
      );
  }

  /** Leaves the rest of something for the next turn, if this one is over. */
  pausesFor(write: Write, source: unknown): boolean {
    const { requestContext } = this.context;
    if (!requestContext.turns.isOver()) return false;
    const turn = requestContext.turns.next();
    if (!this.#gaps.has(turn)) void requestContext.track(turn);
    this.after(turn, write, source);
    return true;
  }

  /** Drops all that is waiting. */
  abandon(): void {
    if (this.#isAbandoned) return;
    this.#isAbandoned = true;
    this.context.requestContext.used.bytes -= this.#bytes;
    this.#gaps.clear();
    this.done?.catch(() => {});
    this.#settle?.reject();
  }

  #fill(promise: Promise<unknown>, value: unknown): void | Promise<void> {
    const gaps = this.#gaps.get(promise) ?? [];
    this.#gaps.delete(promise);
    return this.context.requestContext.inTurns(
      repeat(gaps.length, (index) => {
        const { pieces, at, write, source = value } = required(gaps[index]);
        if (this.#isAbandoned) return;
        try {
          write(source, this);
        } catch {
          // At once, since the next gap would start from this one's half-written text.
          return this.abandon();
        }
        pieces[at] = this.take();
      }),
    );
  }
}
