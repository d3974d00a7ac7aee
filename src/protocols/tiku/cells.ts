// The JSON is written by hand: clients read its keys in order, and JavaScript would sort them.
import type { CubeView } from '../../catalogue/view.js';
import type { Dialect } from '../../export/csv.js';
import { distinct } from '../../export/extract.js';
import { headersOf, type ExportRows } from '../../export/rows.js';
import { volumeOf } from '../../model/box.js';
import type { Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { nameOf } from '../../model/language.js';
import { textOf } from '../../model/number.js';
import type { Work } from '../../model/work.js';
import type { Cell } from '../../query/cell.js';
import { figureIn } from './conventions.js';
import { dimensionKeyOf, labelOf, nodesShown, numbering } from './header-levels.js';
import type { PivotTable } from './pivot-table.js';

const json = JSON.stringify;

/** The cells in the layout of JSON-stat 1.x, line for line as tiku writes it. */
export function* cellsJson(
  view: CubeView,
  pivot: PivotTable,
  byKey: boolean,
): Work<Iterable<string>> {
  const { unsorted, down, across } = pivot;
  const lists = [
    ...(yield* nodesShown(unsorted.rows, down)),
    ...(yield* nodesShown(unsorted.columns, across)),
  ];
  return jsonText(view, pivot, lists, byKey);
}

function* jsonText(
  view: CubeView,
  pivot: PivotTable,
  lists: readonly Node[][],
  byKey: boolean,
): Generator<string> {
  const { down, across, links } = pivot;
  const headers = [...down, ...across];
  const categories = lists.map((nodes, at) => {
    const { totals } = required(headers[at]);
    const ids = nodes.map(({ sid, key }) => (byKey || sid === null ? key : String(sid)));
    const labels = nodes.map((node) => labelOf({ view, node, isTotal: totals.has(node) }));
    return { ids, labels, length: nodes.length };
  });
  const keys = headers.map(dimensionKeyOf);
  if (links.size > 0) {
    const ids = ['v', ...links.keys()];
    categories.push({ ids, labels: ids, length: ids.length });
    keys.push('tiku_vtype');
  }
  // The dimensions share an object with these two.
  const ids = distinct(['id', 'size', ...keys]).slice(2);

  yield '{\n"dataset": {\n"version": "2.0",\n"class": "dataset",\n';
  yield `"label": ${json(nameOf(view.cube, view.language))},\n"dimension": {\n`;
  yield `"id": [\n${ids.map((id) => json(id)).join()}\n],\n`;
  yield `"size": [\n${categories.map(({ length }) => length).join()}\n]`;
  for (const [at, one] of categories.entries()) {
    const index = one.ids.map((id, position) => `${json(id)}: ${position}`);
    const label = one.ids.map((id, position) => `${json(id)}: ${json(one.labels[position])}`);
    yield `,\n${json(ids[at])} : {\n"category": {\n"index": {\n${index.join(',\n')}\n},\n`;
    yield `"label": {\n${label.join(',\n')}\n}\n}\n}`;
  }
  yield '\n},\n"value": ';
  let count = 0;
  for (const [position, cell] of positioned(pivot, lists)) {
    const figure = cell && figureIn(cell);
    const text = figure && textOf(figure.stored, figure.decimals);
    if (text !== null) yield `${count++ > 0 ? ',' : '{'}\n"${position}": ${json(text)}`;
  }
  yield `${count > 0 ? '\n}' : '[]'}\n}\n}\n`;
}

/** The cells by ascending position, each followed by its limits and sample size if asked for. */
function* positioned(
  { unsorted: table, down, links }: PivotTable,
  lists: readonly Node[][],
): Generator<[number, Cell | null]> {
  const across = lists.slice(down.length);
  const [rowNumber, columnNumber] = [
    numbering(table.rows, lists.slice(0, down.length)),
    numbering(table.columns, across),
  ];
  const parts = [(cell: Cell): Cell => cell, ...links.values()];
  const columnNumbers: number[] = [];
  for (let row = 0; row < table.rows.length; row++) {
    const start = rowNumber(row) * volumeOf(across);
    for (let column = 0; column < table.columns.length; column++) {
      const position = (start + (columnNumbers[column] ??= columnNumber(column))) * parts.length;
      const cell = table.cellAt(row, column);
      for (const [at, part] of parts.entries()) yield [position + at, part(cell)];
    }
  }
}

export const TIKU_CSV: Dialect = {
  start: '',
  separator: ';',
  lineEnd: '\n',
  needsQuotes: /[";\r\n]/,
};

/** One line a cell, the columns' dimensions first and varying fastest. */
export function cellRows(view: CubeView, pivot: PivotTable, showCodes: boolean): ExportRows {
  const { table } = pivot;
  const { rows, columns } = table;
  const { labels, names } = headersOf(showCodes, labelOf);
  const levels = [...pivot.across, ...pivot.down];
  return {
    head: [[...levels.flatMap(({ tree }) => names({ view, node: tree.root })), 'val']],
    stub: 0,
    length: rows.length * columns.length,
    line(index) {
      const [row, column] = [Math.floor(index / columns.length), index % columns.length];
      const nodes = [...columns.nodesAt(column), ...rows.nodesAt(row)];
      return [...nodes.flatMap(labels), figureIn(table.cellAt(row, column))];
    },
  };
}
