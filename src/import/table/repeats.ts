// Finds the rows of a table that have the same labels, in eight bytes of memory a row.
import { Fingerprints } from '../fingerprints.js';
import type { SourceRow } from './row-source.js';

/** Past this many, repeated rows are left to the check that refuses two values for one cell. */
const MAX_SUSPECTS = 1_000_000;
const MAX_CONFLICTS = 200;

export interface Repeats {
  /** The lines that repeat an earlier row in every field, each with that row's line. */
  readonly exact: ReadonlyMap<number, number>;
  /** The lines of some rows that have the same labels and differ otherwise. */
  readonly conflicting: readonly number[];
}

export class RepeatFinder {
  readonly #prints = new Fingerprints();

  constructor(readonly labelColumns: readonly number[]) {}

  add(rows: readonly SourceRow[]): void {
    for (const { cells } of rows) this.#prints.add(fingerprint(cells, this.labelColumns));
  }

  /** Reads the table again only if some labels came twice. */
  async find(body: () => AsyncIterable<SourceRow[]>): Promise<Repeats> {
    const suspects = this.#prints.repeated(MAX_SUSPECTS);
    const firsts = new Map<number, { line: number; content: number }>();
    const [exact, conflicting] = [new Map<number, number>(), new Array<number>()];
    for await (const rows of suspects.size > 0 ? body() : []) {
      for (const { cells, line } of rows) {
        const labels = fingerprint(cells, this.labelColumns);
        if (!suspects.has(labels)) continue;
        const [first, content] = [firsts.get(labels), fingerprint(cells, [...cells.keys()])];
        if (!first) firsts.set(labels, { line, content });
        else if (first.content !== content) conflicting.push(first.line, line);
        else if (exact.size < MAX_SUSPECTS) exact.set(line, first.line);
        if (conflicting.length >= MAX_CONFLICTS) return { exact, conflicting };
      }
    }
    return { exact, conflicting };
  }
}

/** A 53-bit hash of some of a row's cells. */
function fingerprint(cells: readonly string[], columns: readonly number[]): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (const column of columns) {
    const text = cells[column] ?? '';
    for (let at = 0; at <= text.length; at++) {
      const code = at < text.length ? text.charCodeAt(at) : 0x1_0000;
      low = Math.imul(low ^ (low >>> 15) ^ code, 0x85ebca6b);
      high = Math.imul(high ^ (high >>> 13) ^ code, 0xc2b2ae35);
    }
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
