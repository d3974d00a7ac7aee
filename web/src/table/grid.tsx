import type { JSX } from 'preact';
import { indexesIn, type Range } from '../parts/use-window.js';
import { FigureCell } from './figure-cell.js';
import { ColumnHeads, RowHeads, type HeadOptions } from './heads.js';
import type { Metrics } from './measure.js';
import { figureAt, headerRowCount, isTotal, type Table } from './table.js';

interface Props {
  readonly table: Table;
  readonly label: string;
  readonly metrics: Metrics;
  /** Whether the rows and columns that are not drawn keep their room. */
  readonly isWindowed: boolean;
  readonly down: Range;
  readonly across: Range;
  readonly options: HeadOptions;
}

/** A range of a table's rows and columns, with their heads. */
export function Grid(props: Props): JSX.Element {
  const { table, label, metrics, isWindowed, down, across, options } = props;
  const { rows, columns } = table;
  const { rowHeight, columnWidth, headWidths } = metrics;
  const layers = headerRowCount(table);
  const gap = isWindowed ? <td class="gap" aria-hidden="true" /> : null;
  const spacer = (count: number): JSX.Element | false =>
    count > 0 && <tr aria-hidden="true" style={{ height: `${count * rowHeight}rem` }} />;
  const shown = indexesIn(across);
  const widths = [...headWidths, across.start * columnWidth, ...shown.map(() => columnWidth)];

  return (
    <table
      class={isWindowed ? 'windowed' : undefined}
      style={{
        '--row-height': `${rowHeight}rem`,
        '--name-lines': metrics.nameLines,
        '--head-lines': metrics.headLines,
      }}
      aria-rowcount={layers + rows.length}
    >
      <caption class="unseen">{label}</caption>
      {isWindowed && (
        <colgroup>
          {widths.map((width, index) => (
            <col key={index} style={{ width: `${width}rem` }} />
          ))}
        </colgroup>
      )}
      <ColumnHeads table={table} range={across} gap={gap} options={options} />
      <tbody>
        {spacer(down.start)}
        {indexesIn(down).map((row) => (
          <tr
            key={row}
            class={isTotal(rows[row] ?? []) ? 'total' : undefined}
            aria-rowindex={layers + row + 1}
          >
            <RowHeads table={table} index={row} range={down} options={options} />
            {gap}
            {shown.map((column) => {
              const figure = figureAt(table, row, column);
              return (
                <FigureCell
                  key={column}
                  figure={figure}
                  padding={(metrics.fractions[column] ?? 0) - metrics.fractionOf(figure)}
                  hasPoint={metrics.fractionOf(figure) > 0}
                  margin={metrics.margins[column] ?? 0}
                  isTotal={isTotal(columns[column] ?? [])}
                />
              );
            })}
          </tr>
        ))}
        {spacer(rows.length - down.end)}
      </tbody>
    </table>
  );
}
