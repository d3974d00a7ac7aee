import type { RefObject } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { remInPixels } from '../parts/use-window.js';
import type { Line } from './table.js';

/**
 * Scrolls sideways until a column is in view, whenever the columns change. It stops at a column's
 * edge, since a figure that is partly under the rows' heads would read as a smaller one.
 */
export function useStartColumn(
  scroller: RefObject<HTMLElement>,
  columns: readonly Line[],
  start: number | undefined,
  /** In rem, where only a window of the table is drawn. */
  columnWidth: number | undefined,
): void {
  const identity = columns.map((line) => line.map(({ node }) => node.key).join()).join();
  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element) return;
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
    while (first > 0 && room >= (widths[first - 1] ?? 0)) room -= widths[--first] ?? 0;
    const left = widths.slice(0, first).reduce((sum, width) => sum + width, 0);
    const lacking = left - (element.scrollWidth - element.clientWidth);
    // To scroll that far takes more room. The heads get it, unless their width is fixed.
    const head = columnWidth ? undefined : heads.at(-1);
    if (lacking > 0 && head) element.style.setProperty('--last-head-width', `${head + lacking}px`);
    else if (lacking > 0) element.style.setProperty('--room-after', `${lacking}px`);
    element.scrollLeft = left;
  }, [identity, start, columnWidth]);
}
