import { required } from '../model/errors.js';

/** Numbers kept in many small arrays, so that growing one never doubles the memory in use. */
export class Fingerprints {
  readonly #buckets = Array.from({ length: 251 }, () => ({ size: 0, items: new Float64Array(16) }));

  add(print: number | undefined): void {
    if (print === undefined) return;
    const bucket = required(this.#buckets[print % this.#buckets.length]);
    if (bucket.size === bucket.items.length) {
      const grown = new Float64Array(Math.ceil(bucket.size * 1.25));
      grown.set(bucket.items);
      bucket.items = grown;
    }
    bucket.items[bucket.size++] = print;
  }

  /** The numbers that came more than once, up to `most` of them. */
  repeated(most: number): Set<number> {
    const found = new Set<number>();
    for (const { items, size } of this.#buckets) {
      const sorted = items.subarray(0, size).sort();
      sorted.forEach((print, at) => {
        if (print === sorted[at + 1] && found.size < most) found.add(print);
      });
    }
    return found;
  }
}
