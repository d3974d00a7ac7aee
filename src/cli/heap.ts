import { setFlagsFromString } from 'node:v8';

/** For a command that streams millions of rows. Without these, V8 takes rows to be long-lived. */
export function tuneHeapForRows(): void {
  // If one batch outlives a collection, V8 makes all later rows in the old heap, at twice the cost.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // Rows that wait for the database still get there, and V8 would let that heap grow fourfold.
  setFlagsFromString('--heap-growing-percent=30');
}
