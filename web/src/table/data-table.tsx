import type { JSX, RefObject } from 'preact';
import { useContext, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { useWindow, type Range } from '../parts/use-window.js';
import { usePage } from '../shell/page.js';
import { Grid } from './grid.js';
import type { HeadOptions } from './heads.js';
import { measure, printedBlocks } from './measure.js';
import { NoteContext } from './note-marks.js';
import { Symbols } from './symbols.js';
import type { Table } from './table.js';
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
  readonly isCalculated?: boolean;
}

/** A larger table is drawn only where it is in view, at the price of rows of one height. */
const MAX_WHOLE = 2000;
const MAX_PRINTED = 50_000;

export function DataTable(props: Props): JSX.Element {
  const { table, label, startColumn, isCalculated, ...options } = props;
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
  const isPrinting = useIsPrinting();
  const limit = isPrinting ? MAX_PRINTED : MAX_WHOLE;
  const isWindowed = rows.length * (columns.length + headWidths.length) > limit;
  const nearRows = useWindow(scroller, 'down', rows.length, rowHeight);
  const nearColumns = useWindow(scroller, 'across', columns.length, columnWidth, headWidth);
  const down: Range = isWindowed ? nearRows : { start: 0, end: rows.length };
  const across: Range = isWindowed ? nearColumns : { start: 0, end: columns.length };
  useStickyOffsets(scroller, table);
  const start = isPrinting ? undefined : startColumn;
  useStartColumn(scroller, table, start, isWindowed ? columnWidth : undefined);

  const blocks = isPrinting && !isWindowed ? printedBlocks(columns.length, metrics) : [across];

  return (
    <div class="data-table">
      <div ref={scroller} class="scroller" role="group" aria-label={label} tabIndex={0}>
        <div style={isWindowed ? { width: `${headWidth + columns.length * columnWidth}rem` } : {}}>
          {blocks.map((range, index) => (
            <Grid
              key={index}
              {...{ table, label, metrics, isWindowed, down, options }}
              across={range}
            />
          ))}
        </div>
      </div>
      {isWindowed && <p class="print-only">{words.partPrinted}</p>}
      <Symbols table={table} isCalculated={isCalculated} />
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
