// Sets of concepts, small enough to keep in memory for every dataset and compare without a statement.
import { hash } from 'node:crypto';

/** A table's 1,000 concepts, among a million others, are mistaken for one in 4 tables of a million. */
const BYTES = 6;

export function conceptHash(iri: string): number {
  return hash('sha256', iri, 'buffer').readUIntBE(0, BYTES);
}

/** Equal sets give equal texts. Texts that are joined give the concepts of them all. */
export function packConcepts(hashes: readonly number[]): string {
  const inOrder = Float64Array.from(new Set(hashes)).sort();
  const bytes = Buffer.alloc(inOrder.length * BYTES);
  for (const [at, one] of inOrder.entries()) bytes.writeUIntBE(one, at * BYTES, BYTES);
  return bytes.toString('base64');
}

export interface ConceptCounter {
  readonly total: number;
  /** How many of its concepts are among some packed ones. */
  countIn(packed: string): number;
}

/** A table with open addressing, since a `Set` of numbers this large takes several times as long. */
export function conceptCounter(own: string): ConceptCounter {
  const size = 2 ** Math.ceil(Math.log2(own.length + 1));
  const hashes = new Float64Array(size).fill(-1);
  const countedIn = new Uint32Array(size);
  function eachSlot(packed: string, visit: (slot: number, hash: number) => void): void {
    const bytes = Buffer.from(packed, 'base64');
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = 0; at < bytes.length; at += BYTES) {
      const low = view.getUint32(at + 2);
      const one = view.getUint16(at) * 2 ** 32 + low;
      let slot = low & (size - 1);
      while (hashes[slot] !== one && hashes[slot] !== -1) slot = (slot + 1) & (size - 1);
      visit(slot, one);
    }
  }
  eachSlot(own, (slot, one) => (hashes[slot] = one));

  let round = 0;
  function countIn(packed: string): number {
    let count = 0;
    round++;
    eachSlot(packed, (slot) => {
      if (hashes[slot] === -1 || countedIn[slot] === round) return;
      countedIn[slot] = round;
      count++;
    });
    return count;
  }
  return { total: countIn(own), countIn };
}
