import type { ChartOptionsFragment } from '../api/operations.generated.js';
import type { Line, Table } from '../table/table.js';
import type { Atlas } from './map/atlas.js';
import type { Timeline } from './timeline.js';

/** A chart to draw. The table's rows are its series, and the columns its categories. */
export interface Plot extends ChartOptionsFragment {
  readonly table: Table;
  /** False for a summary's chart, whose author has chosen what goes together and in which order. */
  readonly isAutomatic?: boolean;
  /** Set where a calculation has given all figures one unit, whatever they are of. */
  readonly hasOneUnit?: boolean;
  /** Set on a map of all the places that the cube has. */
  readonly hasAllPlaces?: boolean;
}

/** One drawing of a chart, which has several where its figures cannot share one. */
export interface Panel extends Plot {
  readonly title: string;
  /** For each series, its number among those of all panels, which gives its colour and shape. */
  readonly slots?: readonly number[];
  readonly timeline?: Timeline;
  readonly atlas?: Atlas;
}

/** The default options, for a chart that is not from a summary. */
export const PLAIN: Omit<Plot, 'kind' | 'table'> = {
  horizontal: false,
  stacking: 'GROUP',
  min: null,
  max: null,
  palette: null,
  legend: 'ALL',
  map: null,
  isAutomatic: true,
};

export function isEmphasized(line: Line): boolean {
  return line.some(({ emphasized }) => emphasized);
}

export function isHorizontal({ kind, horizontal }: Plot): boolean {
  return kind === 'BAR' && horizontal;
}

/** In rem. Horizontal bars need a height that grows with their number. */
export function heightOfBars({ table: { rows, columns }, stacking }: Plot): number {
  const bars = stacking === 'GROUP' ? rows.length : 1;
  const band = Math.max(columns.length > 12 ? 1.75 : 2.75, 0.75 + bars * 0.625);
  return Math.min(1000, 3 + columns.length * band);
}

/** Where `largest` is tens of millions, millions are written short, with every digit that counts. */
export function numberFormat(lang: string, largest = 0): (value: number) => string {
  const options = { maximumSignificantDigits: 15, numberingSystem: 'latn' };
  const plain = new Intl.NumberFormat([lang, 'en'], options);
  const short = new Intl.NumberFormat([lang, 'en'], { ...options, notation: 'compact' });
  return (value) => (largest >= 1e7 && Math.abs(value) >= 1e6 ? short : plain).format(value);
}
