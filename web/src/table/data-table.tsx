import type { JSX, RefObject } from 'preact';
import { useContext, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { indexesIn, useWindow, type Range } from '../parts/use-window.js';
import { usePage } from '../shell/page.js';
import { FigureCell } from './figure-cell.js';
import { ColumnHeads, RowHeads, type HeadOptions } from './heads.js';
import { measure } from './measure.js';
import { NoteContext } from './note-marks.js';
import { Symbols } from './symbols.js';
import { figureAt, headerRowCount, isTotal, type Table } from './table.js';
import { useIsPrinting } from './use-is-printing.js';
import { useStartColumn } from './use-start-column.js';
import './data-table.css';
import './heads.css';

interface Props extends HeadOptions {
  readonly table: Table;
  /** What a screen reader calls the table. */
  readonly label: string;
  /** The index of a column that is to be in view at first. */
  readonly startColumn?: number | undefined;
}

/** A larger table is drawn only where it is in view, at the price of rows of one height. */
const MAX_WHOLE = 2000;
const MAX_PRINTED = 50_000;

export function DataTable({ table, label, startColumn, ...options }: Props): JSX.Element {
  const {
    address: { lang },
    words,
  } = usePage();
  const { rows, columns } = table;
  const { showCodes = false } = options;
  const { footnotes } = useContext(NoteContext);
  const metrics = useMemo(
    () => measure(table, lang, showCodes, footnotes),
    [table, lang, showCodes, footnotes],
  );
  const { rowHeight, columnWidth, headWidths } = metrics;
  const headWidth = headWidths.reduce((a, b) => a + b, 0);

  const scroller = useRef<HTMLDivElement>(null);
  const limit = useIsPrinting() ? MAX_PRINTED : MAX_WHOLE;
  const isWindowed = rows.length * (columns.length + headWidths.length) > limit;
  const nearRows = useWindow(scroller, 'down', rows.length, rowHeight);
  const nearColumns = useWindow(scroller, 'across', columns.length, columnWidth, headWidth);
  const down: Range = isWindowed ? nearRows : { start: 0, end: rows.length };
  const across: Range = isWindowed ? nearColumns : { start: 0, end: columns.length };
  useStickyOffsets(scroller, table);
  useStartColumn(scroller, columns, startColumn, isWindowed ? columnWidth : undefined);

  const layers = headerRowCount(table);
  const gap = isWindowed ? <td class="gap" aria-hidden="true" /> : null;
  const spacer = (count: number): JSX.Element | false =>
    count > 0 && <tr aria-hidden="true" style={{ height: `${count * rowHeight}rem` }} />;
  const shown = indexesIn(across);
  const widths = [...headWidths, across.start * columnWidth, ...shown.map(() => columnWidth)];

  return (
    <div class="data-table">
      <div ref={scroller} class="scroller" role="group" aria-label={label} tabIndex={0}>
        <div style={isWindowed ? { width: `${headWidth + columns.length * columnWidth}rem` } : {}}>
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
        </div>
      </div>
      {isWindowed && <p class="print-only">{words.partPrinted}</p>}
      <Symbols table={table} />
    </div>
  );
}

/** Tells the style sheet where the headers end, so that each sticks beside the one before it. */
function useStickyOffsets(scroller: RefObject<HTMLElement>, table: Table): void {
  useLayoutEffect(() => {
    const element = scroller.current;
    const head = element?.querySelector('thead');
    if (!element || !head) return undefined;
    const observer = new ResizeObserver(() => {
      const widths = [...head.querySelectorAll('.title')].map((title) => title.clientWidth);
      // Where the headers would leave no room for figures, the innermost slides over the others.
      const fits = widths.reduce((a, b) => a + b, 0) < element.clientWidth * 0.6;
      let left = 0;
      for (const [layer, width] of widths.entries()) {
        element.style.setProperty(`--left-${layer}`, `${fits ? left : 0}px`);
        left = fits ? left + width : width;
      }
      element.parentElement?.style.setProperty('--heads-width', `${left}px`);
      element.style.setProperty('--heads-height', `${head.clientHeight}px`);
    });
    observer.observe(element);
    observer.observe(head);
    return () => observer.disconnect();
  }, [table]);
}
