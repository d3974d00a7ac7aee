// Bars are a custom series: ECharts' own can have neither widths of their own nor error bars.
import type { CustomSeriesOption, CustomSeriesRenderItemAPI } from 'echarts';
import { figureAt, type Figure } from '../../table/table.js';
import { ACCENT, coloursOf, INK } from '../colours.js';
import { figureText, isFlagged } from '../flags.js';
import { isEmphasized, isHorizontal, type Plot } from '../plot.js';
import { axesOf } from './axes.js';
import { cursorAt, hatching, placeOf, type Option, type Scene } from './scene.js';
import { tooltipOf } from './tooltip.js';
import { whisker } from './whisker.js';

const MAX_THICKNESS = 64;
const CHARACTER = 7;

export function barOption(scene: Scene): Option {
  const { plot, width } = scene;
  const { rows, columns, figures } = plot.table;
  const longest = figures
    .flat()
    .reduce((most, one) => Math.max(most, figureText(one)?.length ?? 0), 0);
  const label = longest * CHARACTER;
  const isLying = isHorizontal(plot);
  const { days = [], step = 1 } = plot.timeline ?? {};
  const bands = plot.timeline ? ((days.at(-1) ?? 0) - (days[0] ?? 0)) / step + 1 : columns.length;
  const isLabelled =
    rows.length === 1 && plot.stacking !== 'STACK100' && (isLying || label < (width - 80) / bands);
  const extents = extentsOf(plot);
  return {
    ...axesOf(scene, isLabelled ? (isLying ? label : 10) : 0),
    tooltip: tooltipOf(scene),
    series: rows.map((_, row) => seriesOf(scene, row, extents[row] ?? [], isLabelled)),
  };
}

/** Where each bar starts and ends. Stacks grow away from zero, each sign on its own side. */
function extentsOf({ table, stacking }: Plot): (readonly [number, number])[][] {
  const tops = table.columns.map((_, column) => ({
    up: 0,
    down: 0,
    sum: table.figures.reduce((sum, row) => sum + Math.abs(row[column]?.value ?? 0), 0),
  }));
  return table.rows.map((_, row) =>
    tops.map((top, column) => {
      const value = figureAt(table, row, column).value ?? 0;
      if (stacking === 'GROUP') return [0, value];
      const side = value < 0 ? 'down' : 'up';
      const from = top[side];
      top[side] += stacking === 'STACK100' ? (value / (top.sum || 1)) * 100 : value;
      return [from, top[side]];
    }),
  );
}

function seriesOf(
  scene: Scene,
  row: number,
  extents: readonly (readonly [number, number])[],
  isLabelled: boolean,
): CustomSeriesOption {
  const { plot } = scene;
  const { table } = plot;
  const isLying = isHorizontal(plot);
  const lanes = plot.stacking === 'GROUP' ? table.rows.length : 1;
  const hasWhiskers =
    plot.stacking === 'GROUP' || (table.rows.length === 1 && plot.stacking === 'STACK');
  const widest = table.figures
    .flat()
    .reduce((most, one) => Math.max(most, one.width?.value ?? 0), 0);
  const colour = coloursOf(plot, table.rows)[row];
  const hasEmphasis = table.rows.length > 1 && [...table.rows, ...table.columns].some(isEmphasized);

  /** Where a bar lies across its category's band, in pixels from the band's middle. */
  function laneOf(
    api: CustomSeriesRenderItemAPI,
    { width }: Figure,
  ): [middle: number, thickness: number] {
    const band = [api.size?.([plot.timeline?.step ?? 1, 1]) ?? 0].flat()[isLying ? 1 : 0] ?? 0;
    const lane = Math.min((band * 0.72) / lanes, widest > 0 ? Infinity : MAX_THICKNESS);
    const share = widest > 0 ? Math.max(0, width?.value ?? 0) / widest : 1;
    return [lanes === 1 ? 0 : (row - (lanes - 1) / 2) * lane, Math.max(1, lane * share)];
  }

  return {
    type: 'custom',
    clip: plot.min !== null || plot.max !== null,
    encode: isLying ? { y: 0, x: [1, 2, 3, 4] } : { x: 0, y: [1, 2, 3, 4] },
    data: extents.map(([from, to], column) => {
      const { lower, upper } = hasWhiskers ? figureAt(table, row, column) : {};
      return [placeOf(scene, column), from, to, lower?.value ?? to, upper?.value ?? to];
    }),
    renderItem({ dataIndex: column }, api) {
      const figure = figureAt(table, row, column);
      const [middle, thickness] = laneOf(api, figure);
      const point = (value: number, aside = 0): number[] => {
        const [x = 0, y = 0] = api.coord(
          isLying ? [value, column] : [placeOf(scene, column), value],
        );
        return isLying ? [x, y + middle + aside] : [x + middle + aside, y];
      };
      const [from = 0, to = 0] = extents[column] ?? [];
      const half = thickness / 2;
      const corners = [point(from, -half), point(to, -half), point(to, half), point(from, half)];
      const stands = figure.emphasized === true;
      const bar = {
        type: 'polygon',
        shape: { points: corners },
        cursor: cursorAt(scene, row, column),
        style: {
          fill: stands && table.rows.length === 1 ? ACCENT : colour,
          opacity: hasEmphasis && !stands ? 0.55 : 1,
          stroke: '#fff',
          ...(isFlagged(figure) && { decal: hatching() }),
          lineWidth: thickness > 4 ? 0.75 : 0,
        },
      } as const;
      const [x = 0, y = 0] = point(Math.max(0, to, figure.upper?.value ?? to));
      const text = {
        type: 'text',
        style: {
          text: figureText(figure) ?? '',
          ...(isLying
            ? ({ x: x + 5, y, align: 'left', verticalAlign: 'middle' } as const)
            : ({ x, y: y - 3, align: 'center', verticalAlign: 'bottom' } as const)),
          fill: INK,
          font: `13px ${scene.fontFamily}`,
        },
      } as const;
      const limits = hasWhiskers ? whisker(figure, point, Math.min(4, half), INK) : [];
      return { type: 'group', children: [bar, ...limits, ...(isLabelled ? [text] : [])] };
    },
  };
}
