import { GRID, INK, MUTED } from '../colours.js';
import { fullLabelOf } from '../period-label.js';
import { isHorizontal, numberFormat } from '../plot.js';
import type { Option, Scene } from './scene.js';
import { CHARACTER, ticksOf } from './time-ticks.js';

/** The categories along one side and the values along the other. `room` is kept after the bars. */
export function axesOf(scene: Scene, room = 0): Pick<Option, 'grid' | 'xAxis' | 'yAxis'> {
  const { plot, width, lang } = scene;
  const isShare = plot.kind === 'BAR' && plot.stacking === 'STACK100';
  const percent = new Intl.NumberFormat([lang, 'en'], { style: 'percent' });
  const largest = plot.table.figures
    .flat()
    .reduce((most, { value }) => Math.max(most, Math.abs(value ?? 0)), 0);
  const values = {
    type: 'value',
    min: plot.min ?? undefined,
    max: plot.max ?? (isShare ? 100 : undefined),
    // A bar's length must start from zero, but a line's height need not.
    scale: plot.kind === 'LINE',
    splitNumber: isHorizontal(plot) && width < 640 ? 3 : 5,
    splitLine: { lineStyle: { color: GRID } },
    axisLabel: {
      color: MUTED,
      fontSize: 13,
      hideOverlap: true,
      formatter: isShare
        ? (value: number) => percent.format(value / 100)
        : numberFormat(lang, largest),
    },
  } as const;
  const names = plot.timeline ? [] : plot.table.columns.map((line) => fullLabelOf(line, scene));
  const categories = {
    type: 'category',
    data: names,
    axisTick: { show: false },
    axisLine: { lineStyle: { color: '#7d8996' } },
  } as const;
  const text = { color: INK, fontSize: 13, lineHeight: 15 };
  const grid = { left: 2, right: 8, top: 12, bottom: 2, outerBoundsMode: 'same' } as const;

  if (isHorizontal(plot)) {
    const overflow = names.length > 12 ? 'truncate' : 'break';
    const axisLabel = {
      ...text,
      interval: 0,
      width: Math.min(240, width * 0.36),
      overflow,
    } as const;
    return {
      grid: { ...grid, top: 2, right: 8 + room },
      // The end of a long list is out of sight.
      xAxis: { ...values, position: names.length > 20 ? 'top' : 'bottom' },
      yAxis: { ...categories, inverse: true, axisLabel },
    };
  }
  if (plot.timeline) {
    const { days, step } = plot.timeline;
    const [first = 0, last = 0] = [days[0], days.at(-1)];
    const margin = plot.kind === 'BAR' || first === last ? step / 2 : (last - first) / 50;
    const ticks = ticksOf(scene, plot.timeline, (width - 70) / (last - first + 2 * margin));
    const customValues = [...ticks.keys()];
    const time = {
      type: 'value',
      min: first - margin,
      max: last + margin,
      splitLine: { show: false },
      axisLine: { ...categories.axisLine, show: true, onZero: plot.kind === 'BAR' },
      axisTick: { show: plot.kind === 'LINE', customValues },
      axisLabel: { ...text, customValues, formatter: (day: number) => ticks.get(day) ?? '' },
    } as const;
    const bare = { ...values, axisLine: { show: false }, axisTick: { show: false } };
    return { grid: { ...grid, top: 12 + room }, xAxis: time, yAxis: bare };
  }
  const axisLabel = { ...text, ...labelLayout(names, (width - 60) / names.length) };
  return { grid: { ...grid, top: 12 + room }, xAxis: { ...categories, axisLabel }, yAxis: values };
}

/**
 * Fits an axis's labels. Overlapping periods are hidden, as they can be inferred; other names wrap
 * or tilt.
 */
function labelLayout(names: readonly string[], band: number): object {
  if (names.every((name) => /\d/.test(name) && name.length <= 12)) return { hideOverlap: true };
  const words = names.flatMap((name) => name.split(/\s/));
  return words.every((word) => word.length * CHARACTER < band)
    ? { interval: 0, width: band - 6, overflow: 'break' }
    : { rotate: 40, width: 120, overflow: 'truncate' };
}
