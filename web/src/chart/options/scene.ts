import type { EChartsOption } from 'echarts';
import type { Plot } from '../plot.js';

export type Option = EChartsOption;

/** A plot, and where and for whom it is drawn. */
export interface Scene {
  readonly plot: Plot;
  /** In pixels. */
  readonly width: number;
  readonly height: number;
  readonly fontFamily: string;
  readonly lang: string;
  readonly noData: string;
  /** What choosing the figure of a series and a category does, if anything. */
  readonly actionAt: (row: number, column: number) => (() => void) | undefined;
}

export function cursorAt({ actionAt }: Scene, row: number, column = 0): string {
  return actionAt(row, column) ? 'pointer' : 'default';
}
