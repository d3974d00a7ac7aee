// A star's members are only the periods that have facts. So a cut is shifted by the periods that it
// names: a day without sales this year may have had some a year earlier.
import { treeSoFar, type CubeView } from '../../catalogue/view.js';
import { hierarchyOf, isSet, type NodeSet, type Position } from '../../model/box.js';
import { depthOf } from '../../model/condition.js';
import type { Hierarchy, Node } from '../../model/dataset.js';
import { matchNodes, nodesOfPeriod, periodNamed } from '../../model/find-nodes.js';
import { hasPicks, picksOf, type Selection } from '../../model/selection.js';
import { badSelection } from '../../model/suggest.js';
import { periodAt } from '../../model/time/key-calendar.js';
import { isoOf, type Period, type PeriodUnit } from '../../model/time/period.js';
import { shiftPeriod } from '../../model/time/shift.js';
import { refreshFor } from './held.js';
import { periodIn } from './periods.js';
import { scopeOf } from './scope.js';

/** Whether a selection is no more than a range or a list, which may be of periods without members. */
function isRangeOrList(selection: Selection): boolean {
  const { keys, codes, from, to, except, level, children, leaves } = selection;
  const { search, having, first, last, total } = selection;
  if (total || (search ?? having ?? first ?? last) != null) return false;
  if (!hasPicks(selection)) return (from ?? to) != null;
  const hasOtherPicks = hasPicks({ ...selection, keys: null, codes: null });
  const goesOn = (from ?? to ?? except ?? level ?? children ?? leaves) != null;
  return !hasOtherPicks && !goesOn && !(keys && codes);
}

/**
 * A position that remembers its selection, with the nodes that enclosed it as its picks. Several
 * periods are a set, though only one has facts.
 */
export function madeFrom(position: Position, given: Selection, start: readonly Node[]): Position {
  const isEnclosed = start.some(({ parent }) => parent);
  const selection = isEnclosed
    ? {
        ...given,
        keys: start.map(({ key }) => key),
        children: given.level == null && !given.leaves,
      }
    : given;
  if (isSet(position)) return Object.assign(position, { selection });
  const { keys, codes, from, to } = selection;
  const isSeveral = new Set(keys ?? codes ?? [from ?? to, to ?? from]).size > 1;
  return position.period && isSeveral && isRangeOrList(selection)
    ? { members: [position], selection }
    : position;
}

/**
 * A set's selection as a range or a list. Undefined where it is just its members. It is an error if
 * it may have meant periods without facts, and those cannot be told.
 */
function asRangeOrList(view: CubeView, set: NodeSet): Selection | undefined {
  const { selection } = set;
  if (!selection || isRangeOrList(selection)) return selection;
  const { dimension, from, to, except, search, having, first, last, total } = selection;
  const members = set.cut?.currentMembers() ?? set.members;
  if (total || !members.some(({ period }) => period)) return undefined;
  const picks = picksOf(treeSoFar(view, hierarchyOf(set)), selection) ?? [];
  if (
    picks.length > 0 &&
    members.every((node) => picks.some((pick) => depthOf(pick) >= depthOf(node)))
  )
    return undefined;
  const [pick, second] = picks;
  if (!second && (except ?? search ?? having) == null) {
    // The latest thirty days with facts are all the days from the first of them to the last.
    if (!pick || (first ?? last) != null) return { dimension };
    const level = members[0]?.level.key;
    if ((from ?? to) == null) return { dimension, level, from: pick.key, to: pick.key };
  }
  throw badSelection(
    dimension,
    'cannot be shifted in time. Give its periods as a range or a list.',
  );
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
  const selection = asRangeOrList(view, set);
  if (!selection) return undefined;
  const { dimension, keys, codes, except, level } = selection;
  const hierarchy = hierarchyOf(set);
  const listed = (keys ?? codes ?? except ?? []).map((text) => periodOf(view, hierarchy, text));
  const ends = hasPicks(selection) ? [] : endsOf(view, set, selection, unit);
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
