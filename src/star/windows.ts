import Big from 'big.js';
import type { Hierarchy, Node } from '../model/dataset.js';
import { getOrCreate } from '../model/maps.js';
import { digitsOf } from '../model/number.js';
import type { StarHierarchy, Window } from '../model/star.js';

type Timeline = ReadonlyMap<Node, { readonly level: readonly Node[]; readonly index: number }>;

const timelines = new WeakMap<Hierarchy, Timeline>();

/** A member of a time dimension and those before it on its level, the earliest first. */
export function windowAt(node: Node, origin: StarHierarchy, window: Window): readonly Node[] {
  const { hierarchy, level } = node;
  const size = window.size ?? origin.levels.find(({ key }) => key === level.key)?.windowSize ?? 1;
  const place = getOrCreate(timelines, hierarchy, () => timelineOf(hierarchy, origin)).get(node);
  return place?.level.slice(Math.max(0, place.index + 1 - size), place.index + 1) ?? [];
}

/** An unknown member has no place in time. */
function timelineOf({ root }: Hierarchy, { levels }: StarHierarchy): Timeline {
  const timeline = new Map<Node, { level: Node[]; index: number }>();
  let above = [root];
  for (const { order } of levels) {
    const level = above
      .flatMap(({ children }) => (order[0]?.descending ? children.toReversed() : children))
      .filter(({ code }) => code !== null);
    level.forEach((node, index) => timeline.set(node, { level, index }));
    above = level;
  }
  return timeline;
}

const sum = (values: readonly Big[]): Big => values.reduce((a, b) => a.plus(b), new Big(0));
const mean = (values: readonly Big[]): Big => sum(values).div(values.length);

/** That of a sample. For a single value it is 0, as in Cubes. */
function variance(values: readonly Big[]): Big {
  const { length } = values;
  const spread = sum(values.map((value) => value.pow(2)))
    .times(length)
    .minus(sum(values).pow(2));
  return length < 2 ? new Big(0) : spread.div(length * (length - 1));
}

const FUNCTIONS: Record<Window['function'], (values: readonly Big[]) => Big | null> = {
  sms: sum,
  sma: mean,
  wma: (values) =>
    sum(values.map((value, at) => value.times(at + 1))).div(
      (values.length * (values.length + 1)) / 2,
    ),
  smvar: variance,
  smstd: (values) => variance(values).sqrt(),
  smrsd: (values) => (mean(values).eq(0) ? null : variance(values).sqrt().div(mean(values).abs())),
};

/** A window's value from those of its members, the earliest first. Empty ones are passed over. */
export function windowValue(window: Window, raws: readonly (string | null)[]): string | null {
  const values = raws.flatMap((raw) => digitsOf(raw) ?? []).map((digits) => new Big(digits));
  return values.length === 0 ? null : (FUNCTIONS[window.function](values)?.toFixed() ?? null);
}
