// Statements on cells name a value of each variable, where `*` is any: `CELLNOTE("Birch","*")`.
import { getOrCreate } from '../../model/maps.js';
import { quote } from '../../model/suggest.js';
import type { NodeKeys } from '../parsed/cube.js';
import type { Report } from '../report.js';
import type { Edition } from './edition.js';
import type { PxStatement } from './statements.js';
import { positionsOf, type Listing } from './values.js';

/** The position of a value of each variable, or undefined for all of its values. */
export type Place = readonly (number | undefined)[];

/** Finds the cells that a statement is on. If there are none, it warns and tells the `outcome`. */
export function placeFinder(
  listings: readonly Listing[],
  edition: Edition,
  first: 'codes' | 'values',
  report: Report,
): (statement: PxStatement, outcome: string) => Place | undefined {
  let lookups: ReadonlyMap<string | undefined, number>[] | undefined;
  const lookupFor = (listing: Listing): Map<string | undefined, number> => {
    const values = listing.wordings.find((one) => one.edition === edition)?.values ?? [];
    return new Map([...positionsOf(listing, first), ...positionsOf({ ...listing, values }, first)]);
  };
  return ({ keyword, subkeys, line }, outcome) => {
    const positions = (lookups ??= listings.map(lookupFor));
    const place = positions.map((): number | undefined => undefined);
    for (const [at, text] of subkeys.entries()) {
      if (text === '*') continue;
      // A list of the wrong length is still clear where only one variable has the value.
      const holders =
        subkeys.length === listings.length
          ? [at]
          : [...positions.keys()].filter((one) => positions[one]?.has(text));
      const [variable = -1] = holders.length === 1 ? holders : [];
      const position = positions[variable]?.get(text);
      if (position !== undefined && place[variable] === undefined) {
        place[variable] = position;
        continue;
      }
      const name = listings[variable]?.name;
      const problem = `is not a value of ${name === undefined ? 'just one variable' : quote(name)}`;
      const spot = { file: listings[0]?.file ?? '', line };
      report.warn(
        'unknown cell',
        spot,
        `${keyword} names ${quote(text)}, which ${problem}. ${outcome}`,
      );
      return undefined;
    }
    return place;
  };
}

/** Gives all that is said of a cell. */
export function cellLookup<T>(
  entries: readonly (readonly [Place, T])[],
  keys: NodeKeys,
): (cell: readonly string[]) => T[] {
  // Entries that name the same variables are looked up together.
  const groups = new Map<string, { named: number[]; found: Map<string, T[]> }>();
  for (const [place, said] of entries) {
    const named = place.flatMap((position, at) => (position === undefined ? [] : [at]));
    const { found } = getOrCreate(groups, named.join(), () => ({
      named,
      found: new Map<string, T[]>(),
    }));
    const wanted = named.map((at) => keys[at]?.[place[at] ?? -1]);
    getOrCreate(found, wanted.join('\0'), (): T[] => []).push(said);
  }
  const all = [...groups.values()];
  return (cell) =>
    all.flatMap(({ named, found }) => found.get(named.map((at) => cell[at]).join('\0')) ?? []);
}
