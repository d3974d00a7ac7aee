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
  const parts = partOf(whole, partsOf(cube, whole.rows), partsOf(cube, whole.columns));
  const hasTime = (lines: readonly Line[]): boolean =>
    lines.length > 1 &&
    (lines[0] ?? []).some(({ dimension }) => isTime(dimensionOf(cube, dimension.key)));
  const table = hasTime(parts.columns) || parts.rows.length === 1 ? parts : transpose(parts);
  return {
    ...PLAIN,
    table: kind === 'line' ? inCalendarOrder(table) : table,
    kind: kind === 'bar' ? 'BAR' : 'LINE',
    horizontal: !hasTime(table.columns),
  };
}

function partsOf(cube: Cube, lines: readonly Line[]): number[] {
  // A declared total may stand among its parts, with no node under it.
  const isWhole = ({ dimension, node }: Head): boolean =>
    dimensionOf(cube, dimension.key).totalNode?.key === node.key;
  const varies = (lines[0] ?? []).map(({ node }, at) =>
    lines.some((line) => line[at]?.node.key !== node.key),
  );
  const parts = [...lines.entries()].flatMap(([index, line]) =>
    isTotal(line) || line.some((head, at) => isWhole(head) && varies[at]) ? [] : index,
  );
  return parts.length > 0 ? parts : [...lines.keys()];
}

/** A line that was drawn from the newest period to the oldest would show a rise as a fall. */
function inCalendarOrder(table: Table): Table {
  const ends = table.columns.map(([head, inner]) => (inner ? undefined : head?.node.period?.end));
  const dated = [...ends.keys()].filter((at) => ends[at]);
  const undated = [...ends.keys()].filter((at) => !ends[at]);
  dated.sort((a, b) => (ends[a] ?? '').localeCompare(ends[b] ?? ''));
  return partOf(table, [...table.rows.keys()], [...dated, ...undated]);
}
