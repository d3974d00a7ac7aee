// The periods that a selection spells, in a hierarchy that may have no member for them.
import type { CubeView } from '../../catalogue/view.js';
import { allConditions, type Condition } from '../../model/condition.js';
import type { Hierarchy } from '../../model/dataset.js';
import { periodNamed } from '../../model/find-nodes.js';
import { hasPicks, type Selection } from '../../model/selection.js';
import { pathOfKey } from '../../model/star.js';
import { boundAt, isMadeOf, keyCalendar, periodOfPath } from '../../model/time/key-calendar.js';
import type { KeyCalendar } from '../../model/time/key-calendar.js';
import type { Period } from '../../model/time/period.js';
import { isMember, scopeOf, type Scope } from './scope.js';

export function calendarOf({ tree, live }: Scope): KeyCalendar {
  const known = live.readSmallLevels();
  return tree.hierarchy.dimension.role === 'time' ? keyCalendar(tree, live.levels, known) : [];
}

/** The period that a text stands for, be it spelt as a date or as a member's key. */
export function periodIn(scope: Scope, value: string): Period | undefined {
  const calendar = calendarOf(scope);
  if (calendar.length === 0) return undefined;
  return periodOfPath(calendar, pathOfKey(value)) ?? periodNamed(scope.tree, value);
}

/** Conditions for the members of a large level that some texts spell as periods, and not by key. */
export function periodsAt(scope: Scope, depth: number, texts: readonly string[]): Condition[] {
  const calendar = calendarOf(scope);
  return texts.flatMap((text) => {
    const period = periodNamed(scope.tree, text);
    if (!period || period.unit !== calendar[depth - 1]?.unit) return [];
    const from = boundAt(calendar, depth, 'from', period.start);
    const to = boundAt(calendar, depth, 'to', period.end);
    if (from && to) return [allConditions([from, to])];
    scope.live.readLevels(depth);
    return [];
  });
}

/**
 * Whether some texts are periods that only the members of a large level can place, as where days have
 * surrogate keys. `depth` is the deepest level that the selection may go to.
 */
export function needsLargePeriods(scope: Scope, texts: readonly string[], depth: number): boolean {
  const { tree, live } = scope;
  const periods = texts.flatMap((text) =>
    isMember(tree, text) ? [] : (periodNamed(tree, text) ?? []),
  );
  if (periods.length === 0) return false;
  const calendar = calendarOf(scope);
  const next = calendar.length + 1;
  return (
    next <= Math.min(depth, tree.hierarchy.levels.length) &&
    periods.some((period) => !calendar.some(({ unit }) => isMadeOf(period, unit))) &&
    live.isLarge(next)
  );
}

/**
 * The hierarchy for a cut that names only periods. Weeks cannot follow a month, nor months a week,
 * so where `usual` cannot follow them it is the first of the dimension's that can.
 */
export function hierarchyOfPeriods(view: CubeView, usual: Hierarchy, cut: Selection): Hierarchy {
  const { hierarchy, level, children, leaves, codes, except, from, to } = cut;
  const { hierarchies } = usual.dimension;
  const whole = [...(codes ?? []), ...(except ?? [])];
  const texts = [...whole, ...[from, to].filter((text) => text != null)];
  const isFree = (hierarchy ?? level ?? children ?? leaves) == null && (codes ?? !hasPicks(cut));
  const own = isFree && texts.length > 0 && hierarchies.length > 1 && scopeOf(view, usual);
  if (!own || calendarOf(own).length === 0) return usual;
  // A text with a comma is a key, which belongs to one hierarchy.
  const periods = texts.flatMap((text) =>
    text.includes(',') ? [] : (periodNamed(own.tree, text) ?? []),
  );
  if (periods.length < texts.length) return usual;

  const canFollow = (one: Hierarchy): boolean => {
    const scope = scopeOf(view, one);
    const units = scope ? calendarOf(scope).map(({ unit }) => unit) : [];
    return periods.every((period, at) =>
      at < whole.length
        ? units.some((unit) => unit === period.unit)
        : units.some((unit) => isMadeOf(period, unit)),
    );
  };
  return [usual, ...hierarchies].find(canFollow) ?? usual;
}
