import type { NodeView } from '../catalogue/view.js';
import { MEASURE } from '../model/dataset.js';
import { nameOf } from '../model/language.js';
import { digitsOf, statusOf, type Stored } from '../model/number.js';
import { decimalsOf, storedIn, type Cell } from '../query/cell.js';
import type { Table } from '../query/table.js';
import { categoriesAt, nameIn, type Extract } from './extract.js';

export interface ExportFigure {
  readonly stored: Stored;
  readonly decimals: number | null;
}

export type ExportField = string | ExportFigure;

/** Lines of fields, as a CSV file or a worksheet holds them. The cells must have been read. */
export interface ExportRows {
  readonly head: readonly (readonly string[])[];
  /** How many of the first columns hold the rows' labels, and stay in view. */
  readonly stub: number;
  readonly length: number;
  line(index: number): readonly ExportField[];
}

export function figureOf(cell: Cell): ExportFigure {
  return { stored: storedIn(cell), decimals: decimalsOf(cell) };
}

/** One line a cell, with the same columns whatever the cells hold. */
export function sliceRows(extract: Extract): ExportRows {
  const names = extract.axes.flatMap(({ label }) => [`${label} (id)`, label]);
  return {
    head: [[...names, 'value', 'status']],
    stub: 0,
    length: extract.size,
    line(index) {
      const fields: ExportField[] = [];
      for (const { id, label } of categoriesAt(extract, index)) fields.push(id, label);
      const cell = extract.cell(index);
      if (!cell) return [...fields, '', ''];
      const { stored, decimals } = figureOf(cell);
      const number = { stored: { raw: digitsOf(stored.raw), status: null }, decimals };
      return [...fields, number, statusOf(stored) ?? ''];
    },
  };
}

/** What a header says of a node, and of its dimension: the label, after the code if asked for. */
export function headersOf(
  showCodes: boolean,
  labelOf = nameIn,
): Record<'labels' | 'names', Header> {
  return {
    labels: (one) => (showCodes ? [one.node.code ?? '', labelOf(one)] : [labelOf(one)]),
    names: ({ view, node, sharedAs }) => {
      const name = nameOf((sharedAs ?? node.hierarchy).dimension, view.language);
      return showCodes ? [`${name} (code)`, name] : [name];
    },
  };
}

type Header = (node: NodeView) => string[];

/** A table as it is shown, with the labels repeated on every row and column. */
export function tableRows(
  table: Table,
  extract: Extract,
  showCodes = false,
  figureIn = figureOf,
): ExportRows {
  const { labels, names } = headersOf(showCodes, extract.labelOf);
  const { rows, columns } = table;
  const corner = rows.length > 0 ? rows.nodesAt(0).flatMap(names) : [];
  const measure = extract.axes.find(({ isFixed, id }) => isFixed && id === MEASURE)?.categories[0];
  const headers = Array.from({ length: columns.length }, (_, at) => {
    const nodes = columns.nodesAt(at);
    return nodes.length > 0 ? nodes.flatMap(labels) : [measure?.label ?? 'value'];
  });
  const depth = headers[0]?.length ?? 1;
  return {
    head: Array.from({ length: depth }, (_, level) => [
      ...corner.map((name) => (level === depth - 1 ? name : '')),
      ...headers.map((header) => header[level] ?? ''),
    ]),
    stub: corner.length,
    length: rows.length,
    line: (index) => [
      ...rows.nodesAt(index).flatMap(labels),
      ...headers.map((_, column) => figureIn(table.cellAt(index, column))),
    ],
  };
}
