import { required } from '../../../src/model/errors.js';
import { nameOf, type Footnote } from './footnotes.js';
import type { Head, Line, Table } from './table.js';

const MAX_NAMED = 4;

/**
 * Says in words what a note is on, as in `Espoo, Vantaa · 2023`. A chart has no marks, so there
 * this is all that ties a note to its figures. `andMore` ends a list that is cut short.
 */
export function placeOf(
  { names, cells }: Footnote,
  table: Table,
  andMore: (count: number) => string,
): string {
  function listOf<T>(items: readonly T[], textOf: (item: T) => string, between: string): string {
    const named = items.slice(0, MAX_NAMED).map(textOf).join(between);
    return items.length > MAX_NAMED ? `${named} ${andMore(items.length - MAX_NAMED)}` : named;
  }
  const places = [listOf([...names], String, ', ')];
  if (cells.length > 0) {
    const { rows, columns } = table;
    const rowOf = (cell: number): Line => required(rows[Math.floor(cell / columns.length)]);
    const columnOf = (cell: number): Line => required(columns[cell % columns.length]);
    const down = spanOf(rows, new Set(cells.map(rowOf)));
    const across = spanOf(columns, new Set(cells.map(columnOf)));
    const cellName = (cell: number): string =>
      [...rowOf(cell), ...columnOf(cell)].map(nameOf).join(' · ');
    const isBlock = down.size * across.size === cells.length;
    const layers = [...down.layers, ...across.layers];
    places.push(
      isBlock
        ? layers.map((layer) => listOf(layer, String, ', ')).join(' · ')
        : listOf(cells, cellName, '; '),
    );
  }
  return places.filter(Boolean).join('; ');
}

/** The names that some lines have on each layer where others differ, and how many lines fit those. */
function spanOf(
  all: readonly Line[],
  some: ReadonlySet<Line>,
): { layers: string[][]; size: number } {
  const layers = (all[0] ?? []).flatMap((_, layer) => {
    const headOf = (line: Line): Head => required(line[layer]);
    const names = new Map([...some].map(headOf).map((head) => [head.node.key, nameOf(head)]));
    const fits = (line: Line): boolean => names.has(headOf(line).node.key);
    return all.every(fits) ? [] : [{ names: [...names.values()], fits }];
  });
  return {
    layers: layers.map(({ names }) => names),
    size: all.filter((line) => layers.every(({ fits }) => fits(line))).length,
  };
}
