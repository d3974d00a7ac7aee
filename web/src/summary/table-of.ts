import type { HeadingFragment, PresentationFragment } from '../api/operations.generated.js';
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

/** What all the figures are of: the measure, then the other nodes that are held, totals aside. */
export function captionOf(presentation: DataPresentation): string {
  const { fixed } =
    presentation.__typename === 'TablePresentation' ? presentation : presentation.slice;
  const measures = fixed.filter(({ measure }) => measure).map(nameAndUnit);
  const others = fixed.filter(({ parent, measure }) => parent && !measure).map(({ name }) => name);
  return [...measures, ...others].join(' · ');
}
