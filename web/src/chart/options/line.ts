import type { CustomSeriesOption } from 'echarts';
import { figureAt, labelOf } from '../../table/table.js';
import { coloursOf, GRID, INK, MUTED } from '../colours.js';
import { numberFormat } from '../plot.js';
import { axesOf } from './axes.js';
import { placeOf, type Option, type Scene } from './scene.js';
import { linesOf } from './strokes.js';
import { tooltipOf } from './tooltip.js';
import { whisker } from './whisker.js';

export function lineOption(scene: Scene): Option {
  const { rows, columns, figures } = scene.plot.table;
  const lines = linesOf(scene, [...columns.keys()], (column, value) => [
    placeOf(scene, column),
    value,
  ]);
  const hasLimits = figures.flat().some(({ lower }) => lower);
  const limits = hasLimits ? rows.map((_, row) => limitsOf(scene, row)) : [];
  return { ...axesOf(scene), tooltip: tooltipOf(scene), series: [...lines, ...limits] };
}

/** Lines round a circle. ECharts' own radar would draw a missing figure as zero. */
export function radarOption(scene: Scene): Option {
  const { plot, width, height, lang } = scene;
  const { table } = plot;
  const radius = Math.max(40, Math.min(width / 2 - 104, height / 2 - 44));
  const round = [...table.columns.keys(), 0];
  const lineStyle = { color: GRID };
  return {
    tooltip: tooltipOf(scene),
    polar: { radius },
    angleAxis: {
      type: 'category',
      data: table.columns.map(labelOf),
      boundaryGap: false,
      axisTick: { show: false },
      axisLine: { lineStyle },
      splitLine: { show: true, lineStyle },
      axisLabel: {
        color: INK,
        fontSize: 13,
        lineHeight: 15,
        width: width / 2 - radius * 0.87 - 10,
        overflow: 'break',
      },
    },
    radiusAxis: {
      min: plot.min ?? undefined,
      max: plot.max ?? undefined,
      splitNumber: 4,
      axisTick: { show: false },
      axisLine: { show: false },
      splitLine: { lineStyle },
      axisLabel: { color: MUTED, showMaxLabel: false, formatter: numberFormat(lang) },
    },
    series: linesOf(scene, round, (column, value) => [value, column]).map((line) => ({
      ...line,
      coordinateSystem: 'polar',
    })),
  };
}

function limitsOf(scene: Scene, row: number): CustomSeriesOption {
  const { plot } = scene;
  const { table } = plot;
  const colour = coloursOf(plot, table.rows)[row];
  return {
    type: 'custom',
    clip: true,
    silent: true,
    encode: { x: 0, y: [1, 2] },
    data: table.figures[row]?.map(({ lower, upper }, at) => [
      placeOf(scene, at),
      lower?.value,
      upper?.value,
    ]),
    renderItem({ dataIndex: column }, api) {
      const point = (value: number, aside: number): number[] => {
        const [x = 0, y = 0] = api.coord([placeOf(scene, column), value]);
        return [x + aside, y];
      };
      return { type: 'group', children: whisker(figureAt(table, row, column), point, 4, colour) };
    },
  };
}
