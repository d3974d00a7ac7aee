import type { JSX } from 'preact';
import { MapChart } from '../chart/pivot/map-chart.js';
import { SeriesChart } from '../chart/pivot/series-chart.js';
import { usePage } from '../shell/page.js';
import type { Subject } from '../table/footnotes.js';
import type { Head, Table } from '../table/table.js';
import type { Cube } from './cube.js';
import type { Pivot } from './load.js';
import { cautionsOf } from './remarks.js';

interface Props {
  readonly cube: Cube;
  readonly pivot: Pivot;
  /** Sorted, and without what the reader has hidden. */
  readonly table: Table;
  readonly subjects: readonly Subject[];
  /** What all the figures are of. */
  readonly label: string;
  readonly drillHref: (head: Head) => string | undefined;
}

export function PivotChart({ pivot, table, subjects, ...props }: Props): JSX.Element {
  const { cube, label } = props;
  const { view, calculated } = pivot;
  const caption = {
    title: cube.name,
    subtitle: label === cube.name ? '' : label,
    subjects,
    cautions: cautionsOf(cube, pivot, usePage().address.lang),
    credits: cube,
  };
  const shared = { ...props, view, caption };
  return view.places ? (
    // Hiding an empty row or a row of zeros would leave a hole in a map.
    <MapChart {...shared} table={pivot.table ?? table} places={view.places} />
  ) : (
    <SeriesChart {...shared} table={table} hasOneUnit={calculated?.keepsUnit === false} />
  );
}
