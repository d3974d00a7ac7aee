import { getOrCreate } from '../../model/maps.js';
import type { NodeKeys } from '../parsed/cube.js';
import type { Edition } from './edition.js';
import { textsOf, type PxStatement } from './statements.js';
import { positionsOf, type Listing } from './values.js';

export function flagStatements({ statements }: Edition): PxStatement[] {
  return statements.filter(({ keyword }) => keyword === 'DATANOTECELL');
}

/** Gives the flag of a cell, from `DATANOTECELL("code","*",…)="flag"`, where `*` is any value. */
export function flagFinder(
  statements: readonly PxStatement[],
  listings: readonly Listing[],
  keys: NodeKeys,
): (cell: readonly string[]) => string | null {
  if (statements.length === 0) return () => null;
  const positions = listings.map((listing) => positionsOf(listing, 'codes'));
  // Statements that name the same variables are looked up together.
  const groups = new Map<string, { named: number[]; flags: Map<string, string> }>();
  for (const statement of statements) {
    const { subkeys } = statement;
    const named = subkeys.flatMap((code, at) => (code === '*' ? [] : [at]));
    const wanted = named.map((at) => keys[at]?.[positions[at]?.get(subkeys[at]) ?? -1]);
    const { flags } = getOrCreate(groups, named.join(), () => ({ named, flags: new Map() }));
    if (!wanted.includes(undefined)) flags.set(wanted.join('"'), textsOf(statement).join(''));
  }
  const all = [...groups.values()];
  return (cell) =>
    all.map(({ named, flags }) => flags.get(named.map((at) => cell[at]).join('"'))).join('') ||
    null;
}
