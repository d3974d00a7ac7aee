import type { ChartOptionsFragment } from '../api/operations.generated.js';
import type { Line, Table } from '../table/table.js';

/** A chart to draw. The table's rows are its series, and the columns its categories. */
export interface Plot extends ChartOptionsFragment {
  readonly table: Table;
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
};

export function isEmphasized(line: Line): boolean {
  return line.some(({ emphasized }) => emphasized);
}

export function isHorizontal({ kind, horizontal }: Plot): boolean {
  return kind === 'BAR' && horizontal;
}

export function numberFormat(lang: string): (value: number) => string {
  const options = { maximumSignificantDigits: 15, numberingSystem: 'latn' };
  const format = new Intl.NumberFormat([lang, 'en'], options);
  return (value) => format.format(value);
}
