// The JSON is written by hand: clients read its keys in order, and JavaScript would sort them.
import type { CubeView, NodeView } from '../../catalogue/view.js';
import type { Dialect } from '../../export/csv.js';
import { distinct } from '../../export/extract.js';
import { headersOf, type ExportRows } from '../../export/rows.js';
import { stridesOf } from '../../model/box.js';
import type { Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { nameOf } from '../../model/language.js';
import { textOf } from '../../model/number.js';
import type { Cell } from '../../query/cell.js';
import { figureIn } from './conventions.js';
import { dimensionKeyOf, labelOf, type HeaderLevel } from './header-levels.js';
import type { PivotTable } from './pivot-table.js';

type Lines = readonly (readonly NodeView[])[];

const json = JSON.stringify;

/** The cells in the layout of JSON-stat 1.x, line for line as tiku writes it. */
export function* cellsJson(view: CubeView, pivot: PivotTable, byKey: boolean): Generator<string> {
  const { table, down, across, links } = pivot;
  const rows = table.rows.map(({ nodes }) => nodes);
  const lists = [...listsOf(down, rows), ...listsOf(across, table.columns)];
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
  for (const [position, cell] of positioned(pivot, lists, stridesOf(categories))) {
    const figure = cell && figureIn(cell);
    const text = figure && textOf(figure.stored, figure.decimals);
    if (text !== null) yield `${count++ > 0 ? ',' : '{'}\n"${position}": ${json(text)}`;
  }
  yield `${count > 0 ? '\n}' : '[]'}\n}\n}\n`;
}

/** The nodes that each header level still shows. As in tiku, `sort` does not move them. */
function listsOf(headers: readonly HeaderLevel[], lines: Lines): Node[][] {
  return headers.map(({ nodes }, at) => {
    const shown = new Set(lines.map((line) => required(line[at]).node));
    return nodes.filter((node) => shown.has(node));
  });
}

/** The cells by ascending position, each followed by its limits and sample size if asked for. */
function* positioned(
  { table, down, links }: PivotTable,
  lists: readonly Node[][],
  strides: readonly number[],
): Generator<[number, Cell | null]> {
  const offsets = lists.map(
    (nodes, header) => new Map(nodes.map((node, at) => [node, at * required(strides[header])])),
  );
  const placed = (lines: Lines, first: number): { at: number; offset: number }[] =>
    lines
      .map((line, at) => {
        const terms = line.map(({ node }, header) => required(offsets[first + header]?.get(node)));
        return { at, offset: terms.reduce((sum, term) => sum + term, 0) };
      })
      .sort((a, b) => a.offset - b.offset);
  const parts = [(cell: Cell): Cell => cell, ...links.values()];
  const columns = placed(table.columns, down.length);
  for (const row of placed(
    table.rows.map(({ nodes }) => nodes),
    0,
  )) {
    for (const column of columns) {
      const cell = required(table.rows[row.at]?.cells[column.at]);
      for (const [at, part] of parts.entries()) yield [row.offset + column.offset + at, part(cell)];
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
  const { rows, columns } = pivot.table;
  const { labels, names } = headersOf(showCodes, labelOf);
  const levels = [...pivot.across, ...pivot.down];
  const headers = columns.map((nodes) => nodes.flatMap(labels));
  return {
    head: [[...levels.flatMap(({ tree }) => names({ view, node: tree.root })), 'val']],
    stub: 0,
    length: rows.length * columns.length,
    line(index) {
      const { nodes, cells } = required(rows[Math.floor(index / columns.length)]);
      const at = index % columns.length;
      return [...required(headers[at]), ...nodes.flatMap(labels), figureIn(required(cells[at]))];
    },
  };
}
