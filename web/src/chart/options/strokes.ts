// An ECharts line has one style, so each series is two: the solid part and the dashed part.
import type { LineSeriesOption } from 'echarts';
import { figureAt } from '../../table/table.js';
import { coloursOf, shapeOf } from '../colours.js';
import { isFlagged } from '../flags.js';
import { isEmphasized } from '../plot.js';
import { cursorAt, type Scene } from './scene.js';

type Point = (column: number, value: number | null) => (number | null)[];
type Stroke = 'solid' | 'dashed' | 'none';

/** The lines through some columns in turn. An item's third value is its column. */
export function linesOf(scene: Scene, path: readonly number[], point: Point): LineSeriesOption[] {
  const { plot } = scene;
  const { table, timeline } = plot;
  const colours = coloursOf(plot, table.rows);
  const usual = table.rows.some(isEmphasized) ? 1.5 : 2.25;
  const isDense = plot.kind === 'LINE' && path.length > scene.width / 14;

  const parts = table.rows.map((line, row) => {
    const figures = path.map((column) => figureAt(table, row, column));
    const flags = figures.map(isFlagged);
    /** How each point is reached from the one before it. */
    const strokes = figures.map(({ value }, at): Stroke => {
      if (value === null || figures[at - 1]?.value == null || timeline?.followsGap[at])
        return 'none';
      return flags[at] || flags[at - 1] ? 'dashed' : 'solid';
    });
    const sizeAt = (column: number, at: number): number => {
      if (isEmphasized(table.columns[column] ?? [])) return 13;
      if (!isDense) return flags[at] ? 8 : 7;
      // However dense they are, a point shows if it has no line, or too short a one for dashes.
      const isAlone = strokes[at] === 'none' && (strokes[at + 1] ?? 'none') === 'none';
      return isAlone || (flags[at] && !flags[at - 1]) ? 6 : 0;
    };
    const hollow = { color: '#fff', borderColor: colours[row], borderWidth: 1.75 };

    const part = (stroke: Exclude<Stroke, 'none'>): LineSeriesOption => ({
      type: 'line',
      // ECharts highlights the series of one name together.
      name: String(row),
      color: colours[row],
      symbol: `path://${shapeOf(plot, row)}`,
      showSymbol: stroke === 'solid',
      showAllSymbol: true,
      silent: stroke === 'dashed',
      lineStyle: {
        width: isEmphasized(line) ? 3.5 : usual,
        type: stroke === 'solid' ? stroke : [5, 4],
      },
      z: (isEmphasized(line) ? 5 : 3) - Number(stroke === 'dashed'),
      cursor: cursorAt(scene, row),
      ...(stroke === 'solid'
        ? { emphasis: { focus: 'series' } }
        : { symbol: 'none', blur: { lineStyle: { opacity: 0.4 } } }),
      data: path.flatMap((column, at) => [
        // An empty item lifts the pen.
        ...(at > 0 && strokes[at] !== stroke ? [{ value: [...point(column, null), column] }] : []),
        {
          value: [...point(column, figures[at]?.value ?? null), column],
          symbolSize: sizeAt(column, at),
          ...(flags[at] && { itemStyle: hollow }),
        },
      ]),
    });
    return { solid: part('solid'), dashed: strokes.includes('dashed') ? [part('dashed')] : [] };
  });
  return [...parts.map(({ solid }) => solid), ...parts.flatMap(({ dashed }) => dashed)];
}
