// The chart's part of a pivot page's address.

const KINDS = ['bar', 'line', 'map'] as const;
const SERIES = 'series-';

/** The dimension that a map is of, and its nodes' shapes as a GeoJSON feature collection. */
export interface Places {
  readonly dimension: string;
  readonly shapes: object;
  /** Whether they are all the cube's places, rather than some that were picked. */
  readonly isWhole: boolean;
}

export interface ChartSettings {
  readonly chart: (typeof KINDS)[number] | null;
  /** By dimension, the keys of the table's nodes that the reader has chosen to have drawn. */
  readonly drawn: ReadonlyMap<string, readonly string[]>;
  /** Not in the address: set on a map once its shapes have been fetched. */
  readonly places?: Places;
}

export function parseChartSettings(query: string): ChartSettings {
  const params = new URLSearchParams(query);
  const names = [...params.keys()].filter((name) => name.startsWith(SERIES));
  return {
    chart: KINDS.find((kind) => kind === params.get('chart')) ?? null,
    drawn: new Map(names.map((name) => [name.slice(SERIES.length), params.getAll(name)])),
  };
}

export function writeChartSettings({ chart, drawn }: ChartSettings, params: URLSearchParams): void {
  if (!chart) return;
  params.set('chart', chart);
  for (const [dimension, keys] of drawn) {
    for (const key of keys) params.append(SERIES + dimension, key);
  }
}

/** With no keys, the chart chooses for itself again. */
export function withDrawn<View extends ChartSettings>(
  view: View,
  dimension: string,
  keys: readonly string[],
): View {
  return { ...view, drawn: new Map(view.drawn).set(dimension, keys) };
}
