import { PIECE_LENGTH, type Piece } from './pieces.js';

/** Works out the JSON of a field that had to be waited for. */
export type Finish = (source: unknown, writing: Writing) => string;

interface Gap {
  readonly at: number;
  readonly finish: Finish;
  /** By default, what the promise gives. */
  readonly source: unknown;
}

/** A node's JSON, and the view that it was seen through. */
interface Shared {
  readonly view: unknown;
  readonly text: string;
}

/** The writing of one list as JSON, and what it is waiting for. */
export class Writing {
  readonly pieces: Piece[] = [];
  /** What has been written after `pieces`. */
  text = '';
  /** For each place in the query where nodes are written, those written so far. */
  readonly shared: Map<unknown, Shared>[] = [];
  /** Set once something is waited for. It is rejected at the first error. */
  done: Promise<void> | undefined;
  #gaps: Map<Promise<unknown>, Gap[]> | undefined;
  #settle: { resolve: () => void; reject: () => void } | undefined;

  constructor(readonly context: unknown) {}

  /** Turns a long text into bytes, so that the many strings that it is made of die young. */
  trim(): void {
    if (this.text.length < PIECE_LENGTH) return;
    this.pieces.push(Buffer.from(this.text));
    this.text = '';
  }

  /** Leaves a gap, and holds the list back until a promise has settled and the gap is filled. */
  after(promise: Promise<unknown>, finish: Finish, source?: unknown): void {
    const gap = { at: this.pieces.push(this.text, '') - 1, finish, source };
    this.text = '';
    const gaps = this.#gaps?.get(promise);
    if (gaps) return void gaps.push(gap);
    (this.#gaps ??= new Map()).set(promise, [gap]);
    this.done ??= new Promise((resolve, reject) => (this.#settle = { resolve, reject }));
    promise.then(
      (value) => this.#fill(promise, value),
      () => this.abandon(),
    );
  }

  /** Drops all that is waiting. */
  abandon(): void {
    this.#gaps?.clear();
    this.done?.catch(() => {});
    this.#settle?.reject();
  }

  #fill(promise: Promise<unknown>, value: unknown): void {
    const gaps = this.#gaps?.get(promise) ?? [];
    this.#gaps?.delete(promise);
    try {
      for (const { at, finish, source = value } of gaps) this.pieces[at] = finish(source, this);
    } catch {
      // At once, or another promise could find nothing waiting and call the list complete.
      return this.abandon();
    }
    if (this.#gaps?.size === 0) this.#settle?.resolve();
  }
}
