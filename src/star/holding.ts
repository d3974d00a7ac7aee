// How one caller gets each of a cube's dimensions: read on demand, or held whole.
import { required } from '../model/errors.js';
import { plainValue } from '../model/language.js';
import { keyOfPath, ROOT_KEY } from '../model/star.js';
import type { Breakage, StarCube, StarDimension } from '../model/star.js';
import { quote } from '../model/suggest.js';
import type { Opened } from '../model/tree.js';
import { modelRef } from './describe.js';
import { describedMembers } from './described-members.js';
import type { Holding } from './dimensions.js';
import { hierarchyGuards, measurePasswords, opens, type DimensionGuard } from './guards.js';
import { unguardable } from './locks.js';
import type { ModelContext } from './read-cube.js';

/** These decide the order of members and what a range holds, which columns then cannot tell. */
const ARRANGING = ['sort', 'period'];

/** A dimension in which nothing is closed to the caller is as live as one without passwords. */
export function holdingOf(
  cube: StarCube,
  dimension: StarDimension,
  context: ModelContext,
  opened: Opened,
): Holding {
  const { model, metadata } = context;
  const { key, hierarchies } = dimension;
  const guard = closingGuard(key, context, opened);
  if (guard) {
    const guards = hierarchyGuards(guard, dimension);
    if (guards) return guards;
    throw unguardable(cube.key, `its dimension ${quote(key)} lacks a level that has passwords`);
  }
  const about = metadata.about(modelRef(model, 'dimension', key), []);
  const isWhole = hierarchies.some((hierarchy) => {
    const described = describedMembers(metadata, dimension, hierarchy);
    return (
      hierarchy.membersQuery ??
      hierarchy.levels.some((_, at) => ARRANGING.some((one) => described.states(at + 1, one)))
    );
  });
  return isWhole || plainValue(about, 'default') !== null ? 'whole' : 'live';
}

/** A cube that is served without a dimension adds up all its members, the closed ones too. */
export function refuseUnguarded(
  cube: StarCube,
  broken: readonly Breakage[],
  context: ModelContext,
  opened: Opened,
): void {
  const lost = broken.find(
    ({ kind, key }) => kind === 'dimension' && closingGuard(key, context, opened),
  );
  if (lost) throw unguardable(cube.key, `its dimension ${quote(lost.key)} is broken`);
}

/** The keys of the measures that are closed to a caller. */
export function closedMeasures(cube: StarCube, context: ModelContext, opened: Opened): Set<string> {
  if (opened === 'all') return new Set();
  const passwords = measurePasswords(cube, context);
  const isClosed = (key: string): boolean => {
    const own = required(passwords.get(keyOfPath([key])));
    return !opens(opened, own.length > 0 ? own : required(passwords.get(ROOT_KEY)));
  };
  return new Set(cube.measures.map(({ key }) => key).filter(isClosed));
}

function closingGuard(
  dimension: string,
  { guards }: ModelContext,
  opened: Opened,
): DimensionGuard | undefined {
  const guard = guards.get(dimension);
  return guard?.lists.every((passwords) => opens(opened, passwords)) ? undefined : guard;
}
