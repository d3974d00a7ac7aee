import type { Property } from '../../model/dataset.js';
import { MAX_DIMENSIONS, type DraftCube } from '../draft.js';
import { unreadable, type Report, type Spot } from '../report.js';

/** A cube as a single file describes it, before anything in it has a key or a ref. */
export interface ParsedCube extends Omit<DraftCube, 'key' | 'dimensions' | 'facts'> {
  /** What tells it from the other cubes of the file. */
  readonly id: string;
  /**
   * Its notes are made by `noteProperties`, and the meanings of its statuses by `statusProperties`.
   * `updated` is when its figures changed, in any form that `parseInstant` reads.
   */
  readonly about: readonly Property[];
  /**
   * Notes that are known before the facts, and may be mandatory, translated or on many cells. They
   * are kept in memory. A remark on each row is the fact's own `note`, with `hasNotes` set.
   */
  readonly cellNotes?: readonly ParsedCellNote[];
  /** Exactly one has the role `measure`. */
  readonly variables: readonly Variable[];
  /** `keys` holds the node key of each category of each variable. */
  facts(keys: NodeKeys, report: Report): ReturnType<DraftCube['facts']>;
}

export interface ParsedCellNote {
  /** The id of a category of each variable, or undefined for all of them. */
  readonly at: readonly (string | undefined)[];
  /** Made by `noteProperties`. */
  readonly about: readonly Property[];
}

export type NodeKeys = readonly (readonly string[])[];

/** What becomes a dimension, a level or a node. */
interface Part {
  /** The same in each version of the file, since keys and refs are made from it. */
  readonly id: string;
  /** Its `name` and notes. A category of any variable may have a `unit`, which is its cells'. */
  readonly about: readonly Property[];
}

export interface Variable extends Part, Spot {
  /** What its publisher calls it, where the file is an export that has its key for `id`. */
  readonly sourceId?: string;
  readonly role?: 'measure' | 'time' | 'geo';
  readonly categories: readonly Category[];
  /** The category that stands for the whole, and is used where a query names none. */
  readonly defaultId?: string;
  /** Whether the root that is made up for it holds the sum of the top categories. */
  readonly isSummed?: boolean;
  /** From the top categories down. Without them, the levels are numbered. */
  readonly levels?: readonly Part[];
  readonly groupings?: readonly Grouping[];
}

/** A further hierarchy. Its groups may overlap, and need not cover the categories. */
export interface Grouping extends Part {
  readonly isSummed: boolean;
  readonly groups: readonly (Part & { readonly memberIds: readonly string[] })[];
}

export interface Category extends Part {
  readonly parentId?: string;
}

/** Properties from an object of predicates and values, without those that have no value. */
export function properties(
  lang: string | null,
  values: Readonly<Record<string, string | null | undefined>>,
): Property[] {
  const given: Property[] = [];
  for (const predicate in values) {
    const value = values[predicate]?.trim();
    if (value) given.push({ predicate, lang, value });
  }
  return given;
}

/** The measure of a file that has no variable of measures. */
export function singleMeasure(spot: Spot, about: readonly Property[]): Variable {
  const isNamed = about.some(({ predicate }) => predicate === 'name');
  const name = isNamed ? [] : properties(null, { name: 'Value' });
  const value = { id: 'value', about: [...name, ...properties(null, { code: 'value' }), ...about] };
  return { ...spot, id: 'measure', role: 'measure', about: [], categories: [value] };
}

/** Stops a file that has more variables than a cube can have, before they are read. */
export function refuseTooMany(variables: number, spot: Spot, advice = ''): void {
  if (variables <= MAX_DIMENSIONS) return;
  const problem = `there would be ${variables} dimensions, and ${MAX_DIMENSIONS} is the most.`;
  throw unreadable(spot, `${problem} ${advice}`.trim());
}

/** The keys of the cell at a position, where the last variable varies fastest. */
export function keysAt(keys: NodeKeys, position: number): string[] {
  const found = new Array<string>(keys.length);
  let rest = position;
  for (let at = keys.length - 1; at >= 0; at--) {
    const own = keys[at] ?? [];
    found[at] = own[rest % own.length] ?? '';
    rest = Math.floor(rest / own.length);
  }
  return found;
}

export function cellCount(variables: readonly Variable[]): number {
  return variables.reduce((product, { categories }) => product * categories.length, 1);
}
