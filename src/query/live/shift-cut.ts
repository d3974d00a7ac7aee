// A star's members are only the periods that have facts. So a cut is shifted by the periods that it
// names: a day without sales this year may have had some a year earlier.
import { treeSoFar, type CubeView } from '../../catalogue/view.js';
import { hierarchyOf, isSet, type NodeSet, type Position } from '../../model/box.js';
import type { Hierarchy } from '../../model/dataset.js';
import { matchNodes, nodesOfPeriod, periodNamed } from '../../model/find-nodes.js';
import { hasPicks, type Selection } from '../../model/selection.js';
import { periodAt } from '../../model/time/key-calendar.js';
import { isoOf, type Period, type PeriodUnit } from '../../model/time/period.js';
import { shiftPeriod } from '../../model/time/shift.js';
import { refreshFor } from './held.js';
import { periodIn } from './periods.js';
import { scopeOf } from './scope.js';

/** Whether a selection is no more than a range or a list, which may be of periods without members. */
export function isRangeOrList(selection: Selection): boolean {
  const { keys, codes, from, to, except, level, children, leaves } = selection;
  const { search, having, first, last, total } = selection;
  if (total || (search ?? having ?? first ?? last) != null) return false;
  if (!hasPicks(selection)) return (from ?? to) != null;
  const hasOtherPicks = hasPicks({ ...selection, keys: null, codes: null });
  const goesOn = (from ?? to ?? except ?? level ?? children ?? leaves) != null;
  return !hasOtherPicks && !goesOn && !(keys && codes);
}

/** A position that remembers its selection. Several periods are a set, though only one has facts. */
export function madeFrom(position: Position, selection: Selection): Position {
  if (isSet(position)) return Object.assign(position, { selection });
  const { keys, codes, from, to } = selection;
  const isSeveral = new Set(keys ?? codes ?? [from ?? to, to ?? from]).size > 1;
  return position.period && isSeveral ? { members: [position], selection } : position;
}

/**
 * The selection of a set, so many periods later. Null where the calendar has no such periods, and
 * undefined where the set is not one of periods.
 */
export function shiftedSelection(
  view: CubeView,
  set: NodeSet,
  by: number,
  unit?: PeriodUnit | null,
): Selection | null | undefined {
  if (!set.selection) return undefined;
  const { dimension, keys, codes, except, level } = set.selection;
  const hierarchy = hierarchyOf(set);
  const listed = (keys ?? codes ?? except ?? []).map((text) => periodOf(view, hierarchy, text));
  const ends = hasPicks(set.selection) ? [] : endsOf(view, set, set.selection, unit);
  if (!ends || !listed.every((period) => period !== undefined)) return undefined;
  const tree = treeSoFar(view, hierarchy);
  const shifted = [...ends, ...listed].map((period) => shiftPeriod(tree, period, by, unit));
  if (!shifted.every((period) => period !== null)) return null;
  const texts = shifted.map(isoOf);
  const named = nameable(view, hierarchy, texts.slice(ends.length));
  const place = { dimension, hierarchy: hierarchy.key };
  if (ends.length === 0) return named.length > 0 ? { ...place, codes: named } : null;
  return { ...place, level, from: texts[0], to: texts[1], except: except && named };
}

/** In a hierarchy that is held whole, it is an error to name a period that has no member. */
function nameable(view: CubeView, hierarchy: Hierarchy, codes: string[]): string[] {
  if (scopeOf(view, hierarchy)) return codes;
  refreshFor(view, hierarchy, { dimension: hierarchy.dimension.key, codes });
  const tree = view.tree(hierarchy);
  return codes.filter((code) => {
    const period = periodNamed(tree, code);
    return period && nodesOfPeriod(tree, period).length > 0;
  });
}

function periodOf(view: CubeView, hierarchy: Hierarchy, text: string): Period | undefined {
  const [tree, scope] = [treeSoFar(view, hierarchy), scopeOf(view, hierarchy)];
  const byKey = matchNodes(tree, 'key', text);
  const [node, rival] = byKey.length > 0 ? byKey : matchNodes(tree, 'code', text);
  const period = node ? node.period : scope ? periodIn(scope, text) : periodNamed(tree, text);
  return period && !rival && period.unit !== 'OTHER' ? period : undefined;
}

/** The ends of a range, as written if they can take the step, else on its members' level. */
function endsOf(
  view: CubeView,
  set: NodeSet,
  { from, to, level }: Selection,
  step?: PeriodUnit | null,
): Period[] | undefined {
  const bounds = [from, to].map((text) =>
    text == null ? null : periodOf(view, hierarchyOf(set), text),
  );
  const [low, high] = bounds;
  if (low && high && level == null && (step || low.unit === high.unit)) return [low, high];
  const members = (set.cut?.currentMembers() ?? set.members).map(({ period }) => period);
  if (!members.every((period) => period != null) || bounds.includes(undefined)) return undefined;
  const unit = (members[0] ?? (low?.unit === high?.unit ? low : undefined))?.unit;
  if (!unit || unit === 'OTHER') return undefined;
  // A range keeps the periods that lie wholly within it. An open end is at a member.
  const start = members.reduce(
    (day, period) => Math.min(day, period.start),
    low ? periodAt(unit, low.start - 1).end + 1 : Infinity,
  );
  const end = members.reduce(
    (day, period) => Math.max(day, period.end),
    high ? periodAt(unit, high.end + 1).start - 1 : -Infinity,
  );
  return start <= end ? [periodAt(unit, start), periodAt(unit, end)] : undefined;
}
