// Cuts that are given as conditions on keys. Where some nodes may be closed to the caller, the
// condition never reaches the database: it stands for the open nodes that meet it.
import { treeSoFar, type CubeView } from '../../catalogue/view.js';
import type { NodeSet, SplitSide } from '../../model/box.js';
import { pathOf, under, type Condition, type Cut } from '../../model/condition.js';
import type { Hierarchy, Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import type { Path } from '../../model/star.js';
import { compareValues, typedValue, type ValueType } from '../../model/typed-value.js';

/** Whether some of a hierarchy's nodes may be closed to the caller. */
export function isGuarded(view: CubeView, hierarchy: Hierarchy): boolean {
  return !view.opensAll && !view.live?.membersOf(hierarchy);
}

export function keyTypesOf(view: CubeView, { dimension, levels }: Hierarchy): ValueType[] {
  return levels.map(({ key: level }) => {
    const node = { dimension: dimension.key, level, predicate: null };
    return required(view.live).typeOf({ node, field: null });
  });
}

/** A cut as the backend may have it. */
export function openCut(view: CubeView, cut: Cut): Cut {
  const { hierarchy, condition } = cut;
  if (!isGuarded(view, hierarchy)) return cut;
  view.live?.refresh?.(hierarchy);
  const { root, rootIsOpen, entries } = treeSoFar(view, hierarchy);
  const types = keyTypesOf(view, hierarchy);
  const meeting = (node: Node): Path[] => {
    const path = pathOf(node);
    const isOpen = node === root ? rootIsOpen : entries.has(node);
    const verdict = verdictOn(condition, path, types);
    if (verdict === true && isOpen) return [path];
    return verdict === false || verdict === null ? [] : node.children.flatMap(meeting);
  };
  return { hierarchy, condition: under(meeting(root)) };
}

/** Some cuts, and one more for each dimension whose whole is closed, to keep to its open nodes. */
export function openCuts(view: CubeView, cuts: readonly Cut[], used: readonly Hierarchy[]): Cut[] {
  const all = [...new Set([...cuts.map(({ hierarchy }) => hierarchy), ...used])];
  const closed = view.dimensions.slice(0, -1).flatMap((dimension) => {
    const own = all.filter((hierarchy) => hierarchy.dimension === dimension);
    return (own.length > 0 ? own : [dimension.hierarchies[0]]).filter(
      (hierarchy) => !treeSoFar(view, hierarchy).rootIsOpen,
    );
  });
  const wholes = closed.map((hierarchy) => ({ hierarchy, condition: under([[]]) }));
  return [...cuts, ...wholes].map((cut) => openCut(view, cut));
}

/** A position that stands for a cut from `openCut`. Nothing moves from it, so it lists no members. */
export function positionOfCut(cut: Cut): NodeSet {
  return { members: [], cut: { ...cut, depth: 1, currentMembers: () => [] } };
}

/** The facts within some open cuts, and inside or outside all of a split's. */
export function sideWithin(
  view: CubeView,
  cuts: readonly Cut[],
  split: readonly Cut[],
  inside: boolean,
): SplitSide {
  return {
    inside,
    cut: split.map((cut) => positionOfCut(openCut(view, cut))),
    within: cuts.map(positionOfCut),
  };
}

/** SQL's three values, and a fourth where the facts under a path may differ. */
type Verdict = boolean | null | 'some';

/** What a condition on keys says of the facts under a path. It depends on no other member. */
export function verdictOn(condition: Condition, path: Path, types: readonly ValueType[]): Verdict {
  /** The sign of the first difference from a path of the condition's. */
  const compareWith = (other: Path): number | null | 'some' => {
    for (const [at, wanted] of other.entries()) {
      if (at >= path.length) return 'some';
      const [own = null, given = null] = [path[at] ?? null, wanted].map((key) =>
        typedValue(key, required(types[at])),
      );
      if (own === null && given !== null) return null;
      const sign = own === null ? 0 : given === null ? -1 : compareValues(own, given);
      if (sign !== 0) return sign;
    }
    return 0;
  };
  const test = (other: Path, passes: (sign: number) => boolean): Verdict => {
    const sign = compareWith(other);
    return typeof sign === 'number' ? passes(sign) : sign;
  };
  const combined = (verdicts: readonly Verdict[], decisive: boolean): Verdict => {
    const strongest = [decisive, 'some' as const, null].find((one) => verdicts.includes(one));
    return strongest === undefined ? !decisive : strongest;
  };
  switch (condition.kind) {
    case 'under':
      return combined(
        condition.paths.map((one) => test(one, (sign) => sign === 0)),
        true,
      );
    case 'from':
      return test(condition.path, (sign) => sign >= 0);
    case 'to':
      return test(condition.path, (sign) => sign <= 0);
    case 'not': {
      const verdict = verdictOn(condition.of, path, types);
      if (verdict === null) return condition.dropsUnknown ? null : true;
      return verdict === 'some' ? verdict : !verdict;
    }
    case 'all':
    case 'any':
      return combined(
        condition.of.map((one) => verdictOn(one, path, types)),
        condition.kind === 'any',
      );
    default:
      throw new Error(`A condition of the kind "${condition.kind}" is not on keys.`);
  }
}
