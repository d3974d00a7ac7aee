import { quote } from '../../model/suggest.js';
import { unreadable, type Spot } from '../report.js';
import { JsonObject, objectAt, type Json } from './json.js';

/** The values or the statuses of a dataset, by the position of the cell. */
export interface Entries {
  positions(): Iterable<number>;
  at(position: number): string | null;
}

export interface JsonStatCell {
  readonly position: number;
  readonly value: string | null;
  readonly status: string | null;
  readonly note: string | null;
}

const textOf = (value: Json | undefined): string | null =>
  (typeof value === 'string' && value.trim()) || null;

/** Reads `value` or `status`: an array with an entry for each cell, or an object with some. */
export function readEntries(holder: JsonObject, name: string, size: number, spot: Spot): Entries {
  // Some servers put the statuses under `value`, beside a `label` that explains them.
  const wrapper = objectAt(holder, name);
  const isWrapped = name === 'status' && (wrapper?.has('value') || wrapper?.has('label'));
  const given = (isWrapped ? wrapper?.get('value') : holder.get(name)) ?? [];
  const listed = typeof given === 'string' ? [given] : given;
  for (const entry of listed.values()) {
    if (entry !== null && typeof entry !== 'string')
      throw unreadable(spot, `${name} should hold only numbers, texts and nulls.`);
  }
  if (listed instanceof JsonObject) {
    for (const key of listed.keys()) {
      if (/^(0|[1-9]\d*)$/.test(key) && Number(key) < size) continue;
      throw unreadable(
        { ...spot, line: listed.line },
        `${name} has the position ${quote(key)}, but the cells go from 0 to ${size - 1}.`,
      );
    }
    return {
      positions: () => Float64Array.from(listed.keys(), Number).sort(),
      at: (position) => textOf(listed.get(String(position))),
    };
  }
  if (name === 'status' && listed.length === 1)
    return { positions: () => [], at: () => textOf(listed[0]) };
  if (listed.length !== size && listed.some((entry) => entry !== null)) {
    throw unreadable(
      spot,
      `${name} has ${listed.length} entries, but the sizes of the dimensions give ${size} cells.`,
    );
  }
  return { positions: () => listed.keys(), at: (position) => textOf(listed[position]) };
}

/** The cells that have a value, a status or a remark. */
export function* cellsWithEntries(
  values: Entries,
  statuses: Entries,
  remarks: Entries,
): Generator<JsonStatCell> {
  const all = [values, statuses, remarks];
  for (const [at, entries] of all.entries()) {
    const earlier = all.slice(0, at);
    for (const position of entries.positions()) {
      if (entries.at(position) === null || earlier.some((one) => one.at(position) !== null))
        continue;
      const [value, status] = [values.at(position), statuses.at(position)];
      yield { position, value, status, note: remarks.at(position) };
    }
  }
}
