// The ways to show figures other than as they are published, and which of them suit a view.
import { isRatioUnit } from '../../../src/model/additivity.js';
import { MEASURE } from '../../../src/model/dataset.js';
import { dimensionOf, hierarchyOf, holdsValues, type Cube } from './cube.js';
import type { Layer, LayerNode } from './layer.js';
import { keptBy } from './plan.js';
import type { Calculation, View } from './view.js';

/** A slice takes no more formulas. */
export const MAX_MEASURES = 100;
const DAY = 86_400_000;

type Period = NonNullable<LayerNode['period']>;

/** The layer whose nodes the cells stand at: the innermost one that is shown, else the filter. */
export function layerOn({ rows, columns, filters }: View<Layer>, key: string): Layer | undefined {
  return [...filters, ...rows, ...columns].findLast(({ dimension }) => dimension === key);
}

function isNested({ rows, columns }: View<Layer>, key: string): boolean {
  return [...rows, ...columns].filter(({ dimension }) => dimension === key).length > 1;
}

function nodesOn(view: View<Layer>, key: string): readonly LayerNode[] {
  return layerOn(view, key)?.nodes.filter(keptBy(view, key)) ?? [];
}

/** The layer that the API's formulas move along: the one with periods, or else the declared one. */
export function timeLayerOf(cube: Cube, view: View<Layer>): Layer | undefined {
  const dated = cube.dimensions.filter(({ key }) => nodesOn(view, key).some((one) => one.period));
  const [time, rival] = dated.length > 1 ? dated.filter(({ declaredRole }) => declaredRole) : dated;
  const layer = time && !rival ? layerOn(view, time.key) : undefined;
  // Several periods in a filter are added up, and then are no period.
  return layer && view.filters.includes(layer) && layer.nodes.length > 1 ? undefined : layer;
}

/** The measures in a view that a calculation makes sense for. */
export function measuresFor(view: View<Layer>, { kind }: Calculation): LayerNode[] {
  const measures = nodesOn(view, MEASURE).filter(({ measure }) => measure);
  if (!addsUp({ kind })) return measures;
  const isRatio = [...view.rows, ...view.columns, ...view.filters].some(
    ({ dimension, nodes }) =>
      dimension !== MEASURE && nodes.some(({ unit }) => unit && isRatioUnit(unit)),
  );
  return measures.filter(({ measure }) => {
    const isStock = measure?.additivity === 'SEMI_ADDITIVE' && kind.startsWith('cumulative');
    return !isRatio && !isStock && measure?.additivity !== 'NON_ADDITIVE';
  });
}

/** Whether it takes figures to be parts of a sum. */
export function addsUp({ kind }: Pick<Calculation, 'kind'>): boolean {
  return kind.startsWith('share') || kind.startsWith('cumulative');
}

/** Whether two periods are of one length, by their spellings: `2024-01` and `2015-12`. */
export function isLike(iso: string, other: string): boolean {
  return iso.replace(/\d/g, '0') === other.replace(/\d/g, '0');
}

export function offersOf(cube: Cube, view: View<Layer>): Calculation[] {
  // The computed measures would have to be nested as the stored ones are.
  if (isNested(view, MEASURE)) return [];
  const shares = cube.dimensions.flatMap(({ key }) => sharesOf(cube, view, key));
  return [...overTime(cube, view), ...shares].filter((one) => measuresFor(view, one).length > 0);
}

/** The offer that an address asks for. An index whose base does not suit gets one that does. */
export function offerFor(cube: Cube, view: View<Layer>): Calculation | undefined {
  const asked = view.calculation;
  return offersOf(cube, view).find(
    ({ kind, base }) => kind === asked?.kind && (kind === 'index' || base === asked.base),
  );
}

function overTime(cube: Cube, view: View<Layer>): Calculation[] {
  const layer = timeLayerOf(cube, view);
  if (!layer) return [];
  const all = nodesOn(view, layer.dimension).flatMap(({ period }) => period ?? []);
  // Beside its months, a year is their total.
  const periods = all
    .filter(({ unit }) => unit === all[Math.floor((all.length - 1) / 2)]?.unit)
    .sort((a, b) => a.end.localeCompare(b.end));
  const [first] = periods;
  const { levels } = hierarchyOf(dimensionOf(cube, layer.dimension), layer.hierarchy);
  const level = layer.nodes.find(({ period }) => period === first)?.level.key;
  const size = levels.find(({ key }) => key === level)?.size ?? 0;
  if (!first || size < 2) return [];
  const asked = view.calculation;
  const askedBase = (...kinds: string[]): string | null =>
    asked && kinds.includes(asked.kind) ? asked.base : null;

  // A census comes every so many years, and the year before it has nothing to compare with.
  const years = first.unit === 'YEAR' ? periods.map(({ iso }) => Number(iso)) : [];
  const gaps = years.slice(1).map((year, at) => year - (years[at] ?? year));
  const step = gaps.length > 0 ? Math.min(...gaps) : 1;
  // The gaps in a list may be the reader's own. Figures for each 31 December have none for the 30th.
  const isEveryPeriod =
    layer.kind === 'list' || first.unit === 'OTHER' || periods.length < 2 || hasNeighbours(periods);
  const kept = years.length > 0 ? Number(askedBase('change', 'growth')) : 0;
  const steps = [...new Set([step, kept])].filter((one) => Number.isInteger(one) && one > 1);
  const isWithinYear = first.unit !== 'YEAR' && first.unit !== 'OTHER';
  const isOneYear = periods.length === size && new Set(periods.map(yearOf)).size === 1;
  const base = askedBase('index');

  const offers: Calculation[] = [];
  const offer = (isApt: boolean, base: string | null, ...kinds: Calculation['kind'][]): void => {
    if (isApt) offers.push(...kinds.map((kind) => ({ kind, base })));
  };
  offer(isEveryPeriod, null, 'change', 'growth');
  for (const one of steps) offer(true, String(one), 'change', 'growth');
  offer(isWithinYear && !isOneYear, null, 'change-year', 'growth-year');
  // The totals of a nested level would be compared with a shorter period.
  offer(
    !isNested(view, layer.dimension),
    base && isLike(base, first.iso) ? base : first.iso,
    'index',
  );
  offer(isEveryPeriod, null, 'cumulative');
  offer(isWithinYear && isEveryPeriod && !isOneYear, null, 'cumulative-year');
  return offers;
}

function yearOf({ iso }: Period): string {
  return iso.slice(0, 4);
}

/** Whether any of some sorted periods starts on the day after the one before it ends. */
function hasNeighbours(periods: readonly Period[]): boolean {
  return periods
    .slice(1)
    .some(({ start }, at) => Date.parse(start) - Date.parse(periods[at]?.end ?? '') <= DAY);
}

function sharesOf(cube: Cube, view: View<Layer>, key: string): Calculation[] {
  const layer = layerOn(view, key);
  if (!layer || key === MEASURE) return [];
  const dimension = dimensionOf(cube, key);
  const { root, levels } = hierarchyOf(dimension, layer.hierarchy);
  const declared = layer.hierarchy === null ? dimension.totalNode?.key : undefined;
  const total = declared ?? (holdsValues(dimension, root.key, 1) ? root.key : undefined);
  const { namedTotal } = layer;
  const wholes = [total, root.key, namedTotal?.key];
  const parts = nodesOn(view, key).filter((node) => !wholes.includes(node.key));
  // A stock's periods are no parts of a whole.
  const isStock = nodesOn(view, MEASURE).some((one) => one.measure?.additivity === 'SEMI_ADDITIVE');
  if (parts.length === 0 || (isStock && dimension.role === 'time')) return [];
  // A formula finds the total by the root's level.
  const hasTotal = total !== undefined && !levels.some((level) => level.key === root.level.key);
  const hasNamedTotal = namedTotal && parts.every(({ unit }) => unit === namedTotal.unit);
  const hasParent = parts.some(({ ancestors }) => ancestors.length > (hasTotal || !total ? 1 : 0));
  return [
    ...(hasTotal || hasNamedTotal ? [{ kind: 'share', base: key } as const] : []),
    ...(hasParent ? [{ kind: 'share-parent', base: key } as const] : []),
  ];
}
