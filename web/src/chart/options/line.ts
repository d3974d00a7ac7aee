import type { CustomSeriesOption, LineSeriesOption } from 'echarts';
import { figureAt, labelOf } from '../../table/table.js';
import { coloursOf, GRID, INK, MUTED, shapeOf } from '../colours.js';
import { isEmphasized, numberFormat } from '../plot.js';
import { axesOf } from './axes.js';
import { cursorAt, type Option, type Scene } from './scene.js';
import { tooltipOf } from './tooltip.js';
import { whisker } from './whisker.js';

export function lineOption(scene: Scene): Option {
  const { rows, columns, figures } = scene.plot.table;
  const isDense = columns.length > scene.width / 14;
  const lines = strokesOf(scene).map((stroke, row): LineSeriesOption => {
    const values = figures[row]?.map(({ value }) => value) ?? [];
    const data = values.map((value, column) => {
      // A figure between two gaps has no line, so its point must show however dense they are.
      const isAlone = values[column - 1] == null && values[column + 1] == null;
      const size = isEmphasized(columns[column] ?? []) ? 13 : 7;
      return { value, symbolSize: isDense && !isAlone && size < 13 ? 0 : size };
    });
    return { ...stroke, showAllSymbol: true, data };
  });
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
    series: strokesOf(scene).map((stroke, row) => ({
      ...stroke,
      coordinateSystem: 'polar',
      symbolSize: 8,
      data: round.map((column) => [figureAt(table, row, column).value, column]),
    })),
  };
}

function strokesOf(scene: Scene): LineSeriesOption[] {
  const { rows } = scene.plot.table;
  const colours = coloursOf(scene.plot, rows);
  const usual = rows.some(isEmphasized) ? 1.5 : 2.25;
  return rows.map((line, row) => ({
    type: 'line',
    color: colours[row],
    symbol: `path://${shapeOf(row)}`,
    lineStyle: { width: isEmphasized(line) ? 3.5 : usual },
    z: isEmphasized(line) ? 4 : 3,
    cursor: cursorAt(scene, row),
    emphasis: { focus: 'series' },
  }));
}

function limitsOf({ plot }: Scene, row: number): CustomSeriesOption {
  const { table } = plot;
  const colour = coloursOf(plot, table.rows)[row];
  return {
    type: 'custom',
    clip: true,
    silent: true,
    encode: { x: 0, y: [1, 2] },
    data: table.figures[row]?.map(({ lower, upper }, at) => [at, lower?.value, upper?.value]),
    renderItem({ dataIndex: column }, api) {
      const point = (value: number, aside: number): number[] => {
        const [x = 0, y = 0] = api.coord([column, value]);
        return [x + aside, y];
      };
      return { type: 'group', children: whisker(figureAt(table, row, column), point, 4, colour) };
    },
  };
}
