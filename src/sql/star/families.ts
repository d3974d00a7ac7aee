// Which aggregations can share one pass over the facts.
import { required } from '../../model/errors.js';
import { groupBy } from '../../model/maps.js';
import { joinsOf } from '../../model/star.js';
import { compile, join, type Sql } from '../sql.js';
import type { Call } from './calls.js';
import { cutCondition, groupConditions, type Group, type StarCut } from './conditions.js';
import { callsOf, type Aggregation } from './figures.js';
import { repeats } from './once.js';
import { matchesOf } from './scope.js';
import type { Star } from './terms.js';

const ADDITIVE = ['sum', 'count', 'avg', 'min', 'max'];

/** Lists of two or more aggregations, in which the others can be added up from the first. */
export function familiesOf(star: Star, aggregations: readonly Aggregation[]): Aggregation[][] {
  const depthOf = ({ groups }: Aggregation): number =>
    groups.reduce((sum, { depth }) => sum + depth, 0);
  const candidates = aggregations.filter((one) => canRollUp(star, one));
  const families: Aggregation[][] = [];
  const alike =
    candidates.length > 1 ? groupBy(candidates, (one) => cutsIn(star, one)).values() : [];
  const conditions = new Map<Group, string>();
  for (const some of alike) {
    const own: Aggregation[][] = [];
    for (const group of some.length > 1 ? some.flatMap(({ groups }) => groups) : [])
      conditions.set(group, textOf(groupConditions(star, group)));
    for (const one of some.toSorted((a, b) => depthOf(b) - depthOf(a))) {
      const family = own.find(([finest]) => covers(required(finest), one, conditions));
      if (family) family.push(one);
      else own.push([one]);
    }
    families.push(...own.filter(({ length }) => length > 1));
  }
  return families;
}

/** A top list is left to itself, as it need never hold all its groups. */
function canRollUp(star: Star, one: Aggregation): boolean {
  const calls = callsOf(star, one);
  const isAdditive = ({ simple, nonadditive, counts }: Call): boolean =>
    ADDITIVE.includes(simple?.name ?? '') && nonadditive.length === 0 && counts.includes(null);
  const isMultiplied = repeats(star, { ...one, reads: joinsOf(calls) }, [null]);
  return one.keep?.first == null && calls.every(isAdditive) && !isMultiplied;
}

function textOf(conditions: readonly Sql[]): string {
  return conditions.length === 0 ? '' : JSON.stringify(compile(join(conditions)));
}

/** The same for aggregations whose cuts keep the same facts. */
function cutsIn(star: Star, { cuts, outside }: Aggregation): string {
  const conditionsOf = (cut: StarCut): Sql[] => [
    cutCondition(star, cut),
    ...matchesOf(cut.hierarchy.joins),
  ];
  return JSON.stringify([cuts, outside].map((some) => some && textOf(some.flatMap(conditionsOf))));
}

/** A total needs all the facts, so a group that picks some of its members cannot be added up to one. */
function covers(
  finest: Aggregation,
  { groups }: Aggregation,
  conditions: ReadonlyMap<Group, string>,
): boolean {
  const fits = (own: Group): boolean => {
    const [same, rival] = groups.filter(({ hierarchy }) => hierarchy === own.hierarchy);
    if (!same) return conditions.get(own) === '';
    return !rival && same.depth <= own.depth && conditions.get(same) === conditions.get(own);
  };
  return finest.groups.every(fits) && groups.every((group) => sameIn(finest, group));
}

export function sameIn({ groups }: Aggregation, { hierarchy }: Group): Group | undefined {
  return groups.find((one) => one.hierarchy === hierarchy);
}
