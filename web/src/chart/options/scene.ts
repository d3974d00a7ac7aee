import type { EChartsOption } from 'echarts';
import type { Reader } from '../period-label.js';
import type { Panel } from '../plot.js';

export type Option = EChartsOption;

/** A plot, and where and for whom it is drawn. */
export interface Scene extends Reader {
  readonly plot: Panel;
  /** In pixels. */
  readonly width: number;
  readonly height: number;
  readonly fontFamily: string;
  /** What choosing the figure of a series and a category does, if anything. */
  readonly actionAt: (row: number, column: number) => (() => void) | undefined;
}

export function cursorAt({ actionAt }: Scene, row: number, column = 0): string {
  return actionAt(row, column) ? 'pointer' : 'default';
}

/** Where a category stands on its axis. */
export function placeOf({ plot }: Scene, column: number): number {
  return plot.timeline?.days[column] ?? column;
}

/** The stripes on the bar, sector or place of a flagged figure. ECharts writes to the object. */
export function hatching(colour = '#fff', thickness = 2): object {
  return {
    color: colour,
    dashArrayX: [1, 0],
    dashArrayY: [thickness, 6 - thickness],
    rotation: -Math.PI / 4,
  };
}
