import type { JSX } from 'preact';
import { creditsOf } from '../chart/image/credits.js';
import { MapChart } from '../chart/pivot/map-chart.js';
import { SeriesChart } from '../chart/pivot/series-chart.js';
import { usePage } from '../shell/page.js';
import type { Head, Table } from '../table/table.js';
import type { Cube } from './cube.js';
import type { Layer } from './layer.js';
import type { View } from './view.js';

export interface PivotChartProps {
  readonly cube: Cube;
  readonly view: View<Layer>;
  readonly table: Table;
  /** What all the figures are of. */
  readonly label: string;
  readonly drillHref: (head: Head) => string | undefined;
}

export function PivotChart(props: PivotChartProps): JSX.Element {
  const { cube, view, label } = props;
  const { words } = usePage();
  const held = view.filters.flatMap(({ nodes }) => nodes);
  const caption = {
    title: cube.name,
    subtitle: label === cube.name ? '' : label,
    credits: creditsOf(cube, held, words),
  };
  return view.places ? (
    <MapChart {...props} caption={caption} places={view.places} />
  ) : (
    <SeriesChart {...props} caption={caption} />
  );
}
