import { required } from '../model/errors.js';

const BUCKETS = 251;
const PAGE = 1024;

/** Numbers kept in pages of one size, since arrays that grow would leave as much again as garbage. */
export class Fingerprints {
  readonly #buckets = Array.from({ length: BUCKETS }, () => ({
    size: 0,
    pages: new Array<Float64Array>(),
  }));

  add(print: number | undefined): void {
    if (print === undefined) return;
    const bucket = required(this.#buckets[(print >>> 0) % BUCKETS]);
    const at = bucket.size++ % PAGE;
    if (at === 0) bucket.pages.push(new Float64Array(PAGE));
    required(bucket.pages[bucket.pages.length - 1])[at] = print;
  }

  /** The numbers that came more than once, up to `most` of them. */
  repeated(most: number): Set<number> {
    const found = new Set<number>();
    const joined = new Float64Array(
      Math.max(...this.#buckets.map(({ pages }) => pages.length)) * PAGE,
    );
    for (const { pages, size } of this.#buckets) {
      pages.forEach((page, at) => joined.set(page, at * PAGE));
      const sorted = joined.subarray(0, size).sort();
      sorted.forEach((print, at) => {
        if (print === sorted[at + 1] && found.size < most) found.add(print);
      });
    }
    return found;
  }
}
