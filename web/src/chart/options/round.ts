import { figureAt } from '../../table/table.js';
import { coloursOf, INK, MUTED, ramp } from '../colours.js';
import { figureText, isFlagged } from '../flags.js';
import { isEmphasized, numberFormat, type Plot } from '../plot.js';
import { cursorAt, hatching, type Option, type Scene } from './scene.js';
import { tooltipOf } from './tooltip.js';

export function pieOption(scene: Scene): Option {
  const { plot, lang } = scene;
  const { table } = plot;
  const colours = coloursOf(plot, table.columns);
  const share = new Intl.NumberFormat([lang, 'en'], { style: 'percent' });
  return {
    tooltip: tooltipOf(scene),
    series: {
      type: 'pie',
      radius: ['42%', '76%'],
      stillShowZeroSum: false,
      percentPrecision: 6,
      minShowLabelAngle: 6,
      selectedMode: 'multiple',
      itemStyle: { borderColor: '#fff', borderWidth: 1.5 },
      labelLine: { length: 8, length2: 6 },
      label: {
        color: INK,
        fontSize: 13,
        formatter: ({ percent = 0 }) => share.format(percent / 100),
      },
      data: table.columns.map((line, column) => ({
        name: String(column),
        value: figureAt(table, 0, column).value ?? NaN,
        selected: isEmphasized(line),
        cursor: cursorAt(scene, 0, column),
        itemStyle: {
          color: colours[column],
          ...(isFlagged(figureAt(table, 0, column)) && { decal: hatching() }),
        },
      })),
    },
  };
}

const BANDS = 30;

export function gaugeOption(scene: Scene): Option {
  const { plot, lang, width, height } = scene;
  const { columns, figures } = plot.table;
  const isAlone = columns.length === 1;
  const colours = coloursOf(plot, columns);
  const bands = ramp(plot.palette, BANDS);
  const [min, max] = scaleOf(plot);
  const needles = (figures[0] ?? []).map((figure, column) => ({
    value: figure.value ?? min,
    itemStyle: { color: colours[column], opacity: figure.value === null ? 0 : 1 },
    detail: { formatter: () => figureText(figure) ?? scene.words.empty },
  }));
  return {
    tooltip: tooltipOf(scene),
    series: {
      type: 'gauge',
      min,
      max,
      startAngle: 180,
      endAngle: 0,
      center: ['50%', isAlone ? '72%' : '92%'],
      radius: Math.min(width / 2 - 8, height * 0.68),
      splitNumber: [5, 4, 7, 6, 3].find((parts) => isRound((max - min) / parts)) ?? 2,
      axisLine: {
        lineStyle: { width: 24, color: bands.map((colour, at) => [(at + 1) / BANDS, colour]) },
      },
      axisTick: { show: false },
      splitLine: { distance: -24, length: 24, lineStyle: { color: '#fff', width: 2 } },
      axisLabel: { distance: 32, color: MUTED, fontSize: 13, formatter: numberFormat(lang) },
      pointer: { length: '92%', width: 5 },
      anchor: { show: true, showAbove: true, size: 14, itemStyle: { color: INK } },
      title: { show: false },
      detail: {
        show: isAlone,
        offsetCenter: [0, 42],
        color: '#12304f',
        fontSize: 36,
        fontWeight: 600,
      },
      data: needles,
    },
  };
}

/** A gauge's range: the summary's, or from zero to a round number that all the needles fit under. */
function scaleOf({ min, max, table }: Plot): [number, number] {
  const values = table.figures.flat().map(({ value }) => value ?? 0);
  const reach = (value: number): number => {
    if (value <= 0) return 0;
    const power = 10 ** Math.floor(Math.log10(value));
    return power * ([1, 2, 5].find((step) => step * power >= value) ?? 10);
  };
  const low = min ?? 0 - reach(-Math.min(...values));
  const high = max ?? reach(Math.max(...values));
  return [low, high > low ? high : low + 1];
}

/** Whether a number has just one digit other than zero, or is 25 times a power of ten. */
function isRound(value: number): boolean {
  return /^(\d|2\.5)e/.test(Number(value.toPrecision(12)).toExponential());
}
