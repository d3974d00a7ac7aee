import type { Cube } from '../../pivot/cube.js';
import type { Layer } from '../../pivot/layer.js';
import type { View } from '../../pivot/view.js';
import type { Table } from '../../table/table.js';
import type { ChartProps } from '../chart.js';

/** What any chart of a pivot table is made from. */
export interface PivotChartProps extends Pick<ChartProps, 'label' | 'caption' | 'drillHref'> {
  readonly cube: Cube;
  readonly view: View<Layer>;
  readonly table: Table;
}
