// The members that a selection names, in a hierarchy that may not have them yet.
import { unescape } from 'node:querystring';
import { depthOf, under, type Condition } from '../../model/condition.js';
import { findLevel, matchNodes, nodesOfPeriod, periodNamed } from '../../model/find-nodes.js';
import type { LevelKeys } from '../../model/live.js';
import { PICKS, type Selection } from '../../model/selection.js';
import { pathOfKey, ROOT_KEY, type Path } from '../../model/star.js';
import { isoOf } from '../../model/time/period.js';
import type { Identifier, Tree } from '../../model/tree.js';
import { calendarOf, needsLargePeriods, periodIn, periodsAt } from './periods.js';
import { isMember, type Scope } from './scope.js';

/** The keys that a range may end at without a member there: numbers and dates, in their order. */
export function openBound({ tree, live }: Scope, value: string, depth: number): Path | undefined {
  const [path, levels] = [pathOfKey(value), live.levels.slice(0, depth)];
  const fits = ({ type, isAscending }: LevelKeys, at: number): boolean =>
    isAscending && type !== 'other' && /^-?\d[\d.-]*$/.test(path[at] ?? '');
  return path.length === depth && levels.every(fits) && !isMember(tree, value) ? path : undefined;
}

/**
 * Puts the members that a selection names in the tree. Gives the selection without the periods that
 * have no facts: in `except`, and if `isCut`, among its picks. A range may end at any period.
 */
export function readNamed(scope: Scope, selection: Selection, isCut: boolean): Selection {
  const { tree, live } = scope;
  const { keys, codes, names, refs, sids, from, to, except } = selection;
  const bounds = [from, to].filter((value) => value != null);
  const ofRefs = (refs ?? []).map((ref) => keyOfRef(tree, ref));
  const paths = [...(keys ?? []), ...ofRefs, ...bounds, ...(except ?? [])].map(pathOfKey);
  paths.push(...(refs ?? []).flatMap((ref) => live.concepts.get(ref) ?? []));
  const isAnywhere = (codes ?? names ?? sids ?? except ?? from ?? to) != null;
  if (isAnywhere) live.readSmallLevels();
  const isTime = isAnywhere && calendarOf(scope).length > 0;
  const onLevel = selection.level == null ? undefined : findLevel(tree, selection.level);
  // A code may be on several levels, but one on the selection's own level wins.
  const isOpen = (by: 'code' | 'name') => (value: string) =>
    !matchNodes(tree, by, value).some(
      (node) => (isTime || node.level === onLevel) && !live.isLarge(depthOf(node)),
    );
  const ends = isTime ? [] : bounds;
  const wanted = {
    code: [...(codes ?? []), ...ends, ...(except ?? [])].filter(isOpen('code')),
    name: (names ?? []).filter(isOpen('name')),
  };

  for (let depth = 1; depth <= tree.hierarchy.levels.length; depth++) {
    // The columns do not have the names that metadata gives.
    if (wanted.name.length > 0 && !live.levels[depth - 1]?.predicates.includes('name'))
      live.readLevels(depth);
    const own = paths.filter(({ length }) => length === depth);
    const conditions: Condition[] = own.length > 0 ? [under(own)] : [];
    for (const [predicate, values] of Object.entries(wanted)) {
      if (values.length > 0)
        conditions.push({ kind: 'having', depth, predicate, values, ignoresCase: true });
    }
    if (isTime) conditions.push(...periodsAt(scope, depth, [...wanted.code, ...wanted.name]));
    if (conditions.length > 0 && live.isLarge(depth)) {
      live.find({ depth, condition: { kind: 'any', of: conditions }, language: tree.language });
    }
  }

  const depthOfRange = onLevel ? tree.hierarchy.levels.indexOf(onLevel) + 1 : 1;
  const spelt = [...bounds, ...(codes ?? []), ...(except ?? [])];
  if (needsLargePeriods(scope, spelt, onLevel ? depthOfRange : Infinity)) live.readLevels();

  const isAbsent = (value: string): boolean => {
    if (isMember(tree, value)) return false;
    const period = periodNamed(tree, value);
    return !period || nodesOfPeriod(tree, period).length === 0;
  };
  const lacks = (by: Identifier) => (value: string | number) =>
    [by, 'name' as const].every((one) => matchNodes(tree, one, String(value)).length === 0) &&
    (by === 'sid' || isAbsent(String(value)));
  const lacking = PICKS.filter((by) => selection[`${by}s`]?.some(lacks(by)));
  const isUnknown = (value: string): boolean =>
    isAbsent(value) && !periodIn(scope, value) && !openBound(scope, value, depthOfRange);
  if (lacking.includes('sid')) live.readLevels();
  if (lacking.length > 0 || except?.some(isAbsent) || bounds.some(isUnknown)) live.refresh();

  // A quarter has no member among months, though it may well have facts.
  const isEmptyPeriod = (value: string): boolean => {
    const period = isAbsent(value) ? periodIn(scope, value) : undefined;
    return !!period && calendarOf(scope).some(({ unit }) => unit === period.unit);
  };
  const present = (values: Selection['keys']): Selection['keys'] =>
    values?.filter((value) => !isEmptyPeriod(value));
  const [low, high] = [from, to].map((value) => {
    const period = value != null && !isMember(tree, value) ? periodIn(scope, value) : undefined;
    return period ? isoOf(period) : value;
  });
  const picks = isCut ? { keys: present(keys), codes: present(codes) } : {};
  return { ...selection, ...picks, from: low, to: high, except: present(except) };
}

function keyOfRef({ root }: Tree, ref: string): string {
  const start = `${root.ref}:`;
  return ref.startsWith(start) ? unescape(ref.slice(start.length)) : ROOT_KEY;
}
