import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { remInPixels } from '../parts/use-window.js';
import type { Table } from './table.js';

/**
 * Scrolls sideways until a column is in view, whenever the columns change, and whenever their widths
 * may have unless the reader has scrolled. It stops at a column's edge, since a figure that is partly
 * under the rows' heads would read as a smaller one.
 */
export function useStartColumn(
  scroller: RefObject<HTMLElement>,
  table: Table,
  start: number | undefined,
  /** In rem, where only a window of the table is drawn. */
  columnWidth: number | undefined,
): void {
  const { columns } = table;
  const identity = columns.map((line) => line.map(({ node }) => node.key).join()).join();
  const last = useRef({ identity: '', left: 0 });
  // Read before the new table is drawn, which may move it.
  const hasScrolled = Math.abs((scroller.current?.scrollLeft ?? 0) - last.current.left) > 1;
  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element || (hasScrolled && identity === last.current.identity)) return;
    for (const name of ['--room-after', '--last-head-width']) element.style.removeProperty(name);
    if (start === undefined) return;
    const widthsOf = (selector: string): number[] =>
      [...element.querySelectorAll(`thead tr:last-child > ${selector}`)].map(
        (cell) => cell.getBoundingClientRect().width,
      );
    const widths = columnWidth
      ? columns.map(() => columnWidth * remInPixels())
      : widthsOf('.inner');
    const heads = widthsOf('.title');
    let room = heads.reduce((rest, width) => rest - width, element.clientWidth);
    let first = start;
    room -= widths[start] ?? 0;
    // The columns that are nested under the same head come before earlier ones.
    const outer = columns[start]?.[0]?.node.key;
    for (let at = start + 1; columns[at]?.[0]?.node.key === outer && at < columns.length; at++) {
      if (room < (widths[at] ?? 0)) break;
      room -= widths[at] ?? 0;
    }
    while (first > 0 && room >= (widths[first - 1] ?? 0)) room -= widths[--first] ?? 0;
    const left = widths.slice(0, first).reduce((sum, width) => sum + width, 0);
    const lacking = left - (element.scrollWidth - element.clientWidth);
    // To scroll that far takes more room. The heads get it, unless their width is fixed.
    const head = columnWidth ? undefined : heads.at(-1);
    if (lacking > 0 && head) element.style.setProperty('--last-head-width', `${head + lacking}px`);
    else if (lacking > 0) element.style.setProperty('--room-after', `${lacking}px`);
    element.scrollLeft = left;
    last.current = { identity, left: element.scrollLeft };
  }, [table, start, columnWidth]);
}
