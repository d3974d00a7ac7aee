import type { NodeView } from '../catalogue/view.js';
import { MEASURE } from '../model/dataset.js';
import { nameOf } from '../model/language.js';
import type { Note } from '../model/notes.js';
import { digitsOf, statusOf, type Stored } from '../model/number.js';
import { decimalsOf, storedIn, type Cell } from '../query/cell.js';
import type { Table } from '../query/table.js';
import { remarkAt, type CellNotes } from './cell-notes.js';
import { categoriesAt, nameIn } from './extract.js';
import type { Extract, ExtractCategory, ExtractFrame } from './extract.js';
import { cubeNotesOf, meaningsOf, notesOf, propertyFor, sourceOf, updatedAt } from './notes.js';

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

const DETAILS = [
  ['reference_period', 'reference period'],
  ['base_period', 'base period'],
] as const;

function noted(name: string, notes: readonly Note[]): string[][] {
  return notes.map(({ text, mandatory }) => (mandatory ? [name, text, 'mandatory'] : [name, text]));
}

/** What a reader needs beside the figures: where the other dimensions stand, units and notes. */
export function aboutLines(extract: ExtractFrame): string[][] {
  const { axes, labelOf } = extract;
  const nodes = axes.flatMap(({ categories }) => categories.flatMap(({ members }) => members));
  const entries = [
    ...axes.map(({ isFixed, label, categories }) => [label, isFixed && categories[0]?.label]),
    ['Source', sourceOf(extract)],
    ['Updated', updatedAt(extract)?.replace(/T[\d:.]+$/, '')],
    ...nodes.map((one) => [`${labelOf(one)} (unit)`, propertyFor(one.view, one.node, 'unit')]),
    ...meaningsOf(extract),
    ...nodes.flatMap((one) =>
      DETAILS.map(([predicate, what]) => [
        `${labelOf(one)} (${what})`,
        propertyFor(one.view, one.node, predicate),
      ]),
    ),
  ];
  return [
    ...entries.flatMap(([name, text]) =>
      typeof name === 'string' && typeof text === 'string' ? [[name, text]] : [],
    ),
    ...noted('Note', cubeNotesOf(extract)),
    ...axes.flatMap((axis) => noted(axis.label, notesOf(axis.view, axis.dimension))),
    ...nodes.flatMap((one) => noted(labelOf(one), notesOf(one.view, one.node))),
  ];
}

/** The same as a sheet, with the notes on cells. */
export function aboutRows(extract: Extract, { placed, remarked }: CellNotes): ExportRows {
  const { axes, title } = extract;
  const placeOf = (at: readonly (ExtractCategory | undefined)[]): string =>
    at.flatMap((one, axis) => (one && !axes[axis]?.isFixed ? one.label : [])).join(', ') || 'Note';
  const lines = [
    ...aboutLines(extract),
    ...placed.flatMap((note) => noted(placeOf(note.at), [note])),
  ];
  function line(index: number): string[] {
    const cell = remarked[index - lines.length];
    if (cell === undefined) return lines[index] ?? [];
    return [placeOf(categoriesAt(extract, cell)), remarkAt(extract, cell)];
  }
  return { head: [[title]], stub: 0, length: lines.length + remarked.length, line };
}
