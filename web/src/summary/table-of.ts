import type {
  FixedFragment,
  HeadingFragment,
  PresentationFragment,
} from '../api/operations.generated.js';
import { nameAndUnit, type Head, type Table } from '../table/table.js';

export type DataPresentation = Extract<
  PresentationFragment,
  { __typename: 'TablePresentation' | 'ChartPresentation' }
>;

/** A table as it is shown, or a chart with its series as rows. */
export function tableOf(presentation: DataPresentation): Table {
  const isTable = presentation.__typename === 'TablePresentation';
  const rows = isTable ? presentation.rows : presentation.series;
  const columns = isTable ? presentation.columns : presentation.categories.map((one) => [one]);
  return {
    rows: rows.map(({ headings }) => headings.map(headOf)),
    columns: columns.map((headings) => headings.map(headOf)),
    figures: rows.map(({ figures }) =>
      figures.map(({ cell, ...beside }) => ({ ...cell, ...beside })),
    ),
  };
}

function headOf({ total, ...heading }: HeadingFragment): Head {
  return { ...heading, dimension: heading.node.dimension, isTotal: total, indent: 0 };
}

/** The nodes at which the other dimensions are held. */
export function fixedOf(presentation: DataPresentation): readonly FixedFragment[] {
  return (presentation.__typename === 'TablePresentation' ? presentation : presentation.slice)
    .fixed;
}

/** The nodes that every one of a report's tables and charts is held at. */
export function fixedInAll(presentations: readonly PresentationFragment[]): FixedFragment[] {
  const lists = presentations.flatMap((one) =>
    'fixed' in one || 'slice' in one ? [fixedOf(one)] : [],
  );
  return (lists[0] ?? []).filter((node) => lists.every((list) => isAmong(list, node)));
}

export function isAmong(nodes: readonly FixedFragment[], node: FixedFragment): boolean {
  return nodes.some(
    ({ key, dimension }) => key === node.key && dimension.key === node.dimension.key,
  );
}

/** What all the figures are of: the measure, then the other nodes that are held, totals aside. */
export function captionOf(presentation: DataPresentation): string {
  const fixed = fixedOf(presentation);
  const measures = fixed.filter(({ measure }) => measure).map(nameAndUnit);
  const others = fixed.filter(({ parent, measure }) => parent && !measure).map(nameAndUnit);
  return [...measures, ...others].join(' · ');
}
