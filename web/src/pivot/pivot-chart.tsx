import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { Chart } from '../chart/chart.js';
import { PLAIN, type Plot } from '../chart/plot.js';
import { usePage } from '../shell/page.js';
import { isTotal, partOf, transpose, type Head, type Line, type Table } from '../table/table.js';
import { dimensionOf, isTime, type Cube } from './cube.js';

interface Props {
  readonly cube: Cube;
  readonly table: Table;
  readonly kind: 'bar' | 'line';
  readonly label: string;
  readonly drillHref: (head: Head) => string | undefined;
}

export function PivotChart({ cube, table, kind, label, drillHref }: Props): JSX.Element {
  const { words } = usePage();
  const plot = useMemo(() => plotOf(cube, table, kind), [table, kind]);
  const hasDropped = plot.table.figures.flat().length < table.figures.flat().length;
  return (
    <>
      <Chart plot={plot} label={label} drillHref={drillHref} />
      {hasDropped && <p class="muted">{words.totalsLeftOut}</p>}
    </>
  );
}

/** Time runs along the axis, wherever the table has it. Totals would dwarf their parts. */
function plotOf(cube: Cube, whole: Table, kind: Props['kind']): Plot {
  const parts = partOf(whole, partsOf(whole.rows), partsOf(whole.columns));
  const hasTime = (lines: readonly Line[]): boolean =>
    lines.length > 1 &&
    (lines[0] ?? []).some(({ dimension }) => isTime(dimensionOf(cube, dimension.key)));
  const table = hasTime(parts.columns) || parts.rows.length === 1 ? parts : transpose(parts);
  return {
    ...PLAIN,
    table,
    kind: kind === 'bar' ? 'BAR' : 'LINE',
    horizontal: !hasTime(table.columns),
  };
}

function partsOf(lines: readonly Line[]): number[] {
  const parts = [...lines.entries()].flatMap(([index, line]) => (isTotal(line) ? [] : index));
  return parts.length > 0 ? parts : [...lines.keys()];
}
