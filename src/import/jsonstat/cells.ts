import { quote } from '../../model/suggest.js';
import { unreadable, type Spot } from '../report.js';
import { JsonObject, type Json } from './json.js';

/** The values or the statuses of a dataset, by the position of the cell. */
export interface Entries {
  positions(): Iterable<number>;
  at(position: number): string | null;
}

export interface JsonStatCell {
  readonly position: number;
  readonly value: string | null;
  readonly status: string | null;
}

const textOf = (value: Json | undefined): string | null =>
  (typeof value === 'string' && value.trim()) || null;

/** Reads `value` or `status`: an array with an entry for each cell, or an object with some. */
export function readEntries(dataset: JsonObject, name: string, size: number, spot: Spot): Entries {
  const given = dataset.get(name) ?? [];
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

/** The cells that have a value or a status. */
export function* cellsWithEntries(values: Entries, statuses: Entries): Generator<JsonStatCell> {
  for (const position of values.positions()) {
    const value = values.at(position);
    if (value !== null) yield { position, value, status: statuses.at(position) };
  }
  for (const position of statuses.positions()) {
    const status = statuses.at(position);
    if (status !== null && values.at(position) === null) yield { position, value: null, status };
  }
}
