// What a line or bar chart of a pivot table draws.
import type { View } from '../../pivot/view.js';
import { transpose, type Table } from '../../table/table.js';
import { PLAIN, type Plot } from '../plot.js';
import { dimensionsWithUnits, unitKey } from '../units.js';
import { chosenOf, partsOf, type Breakdown, type Option } from './breakdowns.js';
import { along, narrowed } from './reshape.js';

/** Of more series than `most` in a drawing, a chart starts with `some`. So too for its drawings. */
const READABLE = {
  LINE: { most: 8, some: 6 },
  BAR: { most: 6, some: 4 },
  panels: { most: 6, some: 4 },
};
/** So few periods are told apart by colour, and leave the axis to a longer list. */
const FEW_PERIODS = 3;

/** A dimension, and those of its nodes that are drawn. */
export interface Drawn extends Breakdown {
  readonly shown: readonly Option[];
  /** Whether it runs along the axis, so that its nodes are not series. */
  readonly isAxis: boolean;
}

export function seriesPlot(
  view: View,
  table: Table,
  breakdowns: readonly Breakdown[],
  hasOneUnit: boolean,
): { plot: Plot; drawn: Drawn[] } {
  const kind = view.chart === 'bar' ? 'BAR' : 'LINE';
  const sizeOf = (one: Breakdown): number => partsOf(one).length;
  const bySize = breakdowns.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  const longest = bySize.find((one) => one.isTime && sizeOf(one) > 1);
  const yields =
    kind === 'BAR' &&
    longest &&
    sizeOf(longest) <= FEW_PERIODS &&
    longest !== bySize[0] &&
    sizeOf(bySize[0] ?? longest) > READABLE.BAR.most;
  const time = yields ? undefined : longest;
  const isOn =
    (lines: Table['rows']) =>
    (one: Breakdown): boolean =>
      lines[0]?.some(({ dimension }) => dimension.key === one.dimension.key) ?? false;
  const goesDown = bySize.filter(isOn(table.rows)).some((one) => sizeOf(one) > 1);
  const single = time ?? (yields ? bySize[0] : undefined);
  const axis = single ? [single] : bySize.filter(isOn(goesDown ? table.rows : table.columns));

  const series = bySize.filter((one) => !axis.includes(one)).reverse();
  const apart = hasOneUnit ? [] : series.filter(hasPanelForEach);
  const together = series.filter((one) => !apart.includes(one));
  const starting = new Map([
    ...startingSeries(view, apart, READABLE.panels),
    ...startingSeries(view, together, READABLE[kind]),
  ]);
  const drawn = breakdowns.map((one): Drawn => {
    // The periods of a time axis are the table's to choose, and a map's period is not meant for it.
    const chosen = one === time ? undefined : chosenOf(view, one);
    const shown = chosen ?? starting.get(one) ?? partsOf(one);
    return { ...one, shown, isAxis: axis.includes(one) };
  });
  const part = narrowed(table, new Map(drawn.map((one) => [one.dimension.key, one.shown])));
  const turned = single ? along(part, single.dimension.key) : goesDown ? transpose(part) : part;
  return { plot: { ...PLAIN, kind, hasOneUnit, horizontal: !time, table: turned }, drawn };
}

/** Shares a readable number of series out among dimensions, which come smallest first. */
function startingSeries(
  view: View,
  breakdowns: readonly Breakdown[],
  { most, some }: { most: number; some: number },
): Map<Breakdown, readonly Option[]> {
  const starting = new Map<Breakdown, readonly Option[]>();
  const count = breakdowns.reduce((product, one) => product * partsOf(one).length, 1);
  if (count <= most) return starting;
  let room = some;
  for (const [done, one] of breakdowns.entries()) {
    const share = Math.max(1, Math.floor(room ** (1 / (breakdowns.length - done))));
    const shown = chosenOf(view, one) ?? ranked(view, one).slice(0, share);
    starting.set(one, shown);
    room /= shown.length;
  }
  return starting;
}

function hasPanelForEach(breakdown: Breakdown): boolean {
  const lines = partsOf(breakdown).map(({ head }) => [head]);
  const withUnits = dimensionsWithUnits(lines);
  return new Set(lines.map((line) => unitKey(line, withUnits))).size === lines.length;
}

/** A picked total, then the latest or the largest. Measures and a sorted table keep their order. */
function ranked(view: View, breakdown: Breakdown): Option[] {
  const parts = partsOf(breakdown);
  const keepsOrder =
    view.sort !== null || dimensionsWithUnits(parts.map(({ head }) => [head])).size > 0;
  const endOf = ({ head }: Option): string => head.node.period?.end ?? '';
  return parts.toSorted(
    (a, b) =>
      Number(b.count > 0) - Number(a.count > 0) ||
      Number(b.isTotal) - Number(a.isTotal) ||
      endOf(b).localeCompare(endOf(a)) ||
      (keepsOrder ? 0 : b.size - a.size),
  );
}
