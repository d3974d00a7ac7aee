import type { DraftFact } from '../draft.js';
import { enforce, type FileLimits } from '../limits.js';
import { keysAt, type NodeKeys } from '../parsed/cube.js';
import type { Report } from '../report.js';
import { readCells } from './cells.js';
import { sizeOf, type Data } from './data.js';
import { annotate, type Annotations } from './flags.js';
import { cellLookup } from './places.js';

const BATCH_SIZE = 2000;

/** The cells with their flags. A zero that KEYS leaves out is stored after all if it has one. */
export async function* annotatedCells(
  data: Data,
  keys: NodeKeys,
  { entries, defaultFlag }: Annotations,
  { omitsZeros, ...limits }: FileLimits & { readonly omitsZeros: boolean },
  report: Report,
): AsyncGenerator<DraftFact[]> {
  const saidOf = cellLookup(entries, keys);
  const rowOf = (cell: readonly string[]): string => cell.slice(0, data.keyed.length).join('\0');
  const rows = new Set<string>();
  for await (const batch of readCells(data, keys, report)) {
    if (omitsZeros) for (const fact of batch) rows.add(rowOf(fact.keys));
    yield batch.map((fact) => ({ ...fact, ...annotate(saidOf(fact.keys), defaultFlag) }));
  }
  if (!omitsZeros) return;

  const line = data.head.dataLine;
  const everywhere = keys.map(() => undefined);
  const places = [...entries.map(([place]) => place), ...(defaultFlag ? [everywhere] : [])];
  const spans = places.map((place) =>
    keys.map((own, at) => (place[at] === undefined ? own : own.slice(place[at], place[at] + 1))),
  );
  const count = spans.reduce((sum, span) => sum + sizeOf(span), 0);
  enforce(limits, 'maxSumCells', count, { file: data.file.name }, 'what the flags are on');
  // A cell that several places cover is given for the first of them.
  const placesOn = cellLookup(
    places.map((place, at) => [place, at] as const),
    keys,
  );
  let batch: DraftFact[] = [];
  for (const [at, span] of spans.entries()) {
    for (let position = 0, size = sizeOf(span); position < size; position++) {
      const cell = keysAt(span, position);
      if (rows.has(rowOf(cell)) || placesOn(cell).some((other) => other < at)) continue;
      batch.push({ keys: cell, value: '0', line, ...annotate(saidOf(cell), defaultFlag) });
      if (batch.length < BATCH_SIZE) continue;
      yield batch;
      batch = [];
    }
  }
  yield batch;
}
