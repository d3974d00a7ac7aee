import { valueOf } from '../model/number.js';
import { tabulate } from '../model/work.js';
import { storedIn, textIn } from '../query/cell.js';
import { listCells } from '../query/list-cells.js';
import { mapCells } from '../query/slice.js';
import { tableOf } from '../query/table.js';
import { builder, IN_MEMORY } from './builder.js';
import { DirectionEnum, OmitEnum, pagingArgs } from './inputs.js';

builder.objectType('Slice', {
  description: 'Cells laid out along axes.',
  fields: (t) => ({
    axes: t.expose('axes', { type: ['Axis'], description: 'The axes, outermost first.' }),
    fixed: t.expose('fixed', {
      type: ['HierarchyNode'],
      description: 'Where the other dimensions stand, with all the members of a set.',
    }),
    size: t.exposeInt('size', { description: 'The number of cells, empty ones too.' }),
    values: t.floatList({
      nullable: { list: false, items: true },
      description:
        'One entry a cell, the last axis varying fastest. The cheap way to read many cells.',
      resolve: async (slice) => {
        await slice.read();
        return mapCells(slice, (cell) => valueOf(storedIn(cell).raw));
      },
    }),
    texts: t.stringList({
      nullable: { list: false, items: true },
      description: "Each cell's `text`, in the order of `values`.",
      resolve: async (slice) => {
        await slice.read();
        return mapCells(slice, textIn);
      },
    }),
    cells: t.field({
      type: ['Cell'],
      description: 'The cells, in the order of `values` unless sorted.',
      args: {
        omit: t.arg({
          type: OmitEnum,
          defaultValue: 'NONE',
          description: 'Cells to leave out, before paging.',
        }),
        order: t.arg({
          type: DirectionEnum,
          description: 'Sorts by value, with empty cells last.',
        }),
        ...pagingArgs,
      },
      resolve: listCells,
    }),
    table: t.field({
      type: 'Table',
      description:
        'A pivot table. The dimensions named in `columns` go across, the other axes down.',
      args: {
        columns: t.arg.stringList({
          description: 'The keys of the dimensions that go across, outermost first.',
        }),
        omit: t.arg({
          type: OmitEnum,
          defaultValue: 'NONE',
          description: 'Drops the rows and columns that hold only such cells.',
        }),
        sortByColumn: t.arg.int({
          description: 'Sorts the rows by this of the columns shown, counting from 0.',
        }),
        order: t.arg({
          type: DirectionEnum,
          defaultValue: 'DESC',
          description: 'Which way `sortByColumn` sorts.',
        }),
      },
      resolve: tableOf,
    }),
  }),
});

builder.objectType('Axis', {
  extensions: IN_MEMORY,
  description: 'The nodes of one dimension that a slice runs along.',
  fields: (t) => ({
    dimension: t.field({
      type: 'Dimension',
      description: 'The dimension.',
      resolve: ({ view, dimension }) => ({ view: view.split?.whole ?? view, dimension }),
    }),
    nodes: t.expose('nodes', { type: ['HierarchyNode'], description: 'The nodes, in order.' }),
  }),
});

builder.objectType('Table', {
  extensions: IN_MEMORY,
  description: 'A pivot table.',
  fields: (t) => ({
    columns: t.field({
      type: t.listRef(t.listRef('HierarchyNode')),
      description: 'The header nodes of each column.',
      resolve: ({ columns }, _, { requestContext }) =>
        requestContext.inTurns(tabulate(columns.length, (at) => columns.nodesAt(at))),
    }),
    rows: t.field({
      type: ['TableRow'],
      description: 'The rows, from the top.',
      resolve: (table, _, { requestContext }) =>
        requestContext.inTurns(tabulate(table.rows.length, (row) => ({ table, row }))),
    }),
  }),
});

builder.objectType('TableRow', {
  extensions: IN_MEMORY,
  description: 'One row of a pivot table.',
  fields: (t) => ({
    nodes: t.field({
      type: ['HierarchyNode'],
      description: 'Its header nodes, outermost first.',
      resolve: ({ table, row }) => table.rows.nodesAt(row),
    }),
    cells: t.field({
      type: ['Cell'],
      description: 'One cell for each column.',
      resolve: ({ table, row }, _, { requestContext }) =>
        requestContext.inTurns(tabulate(table.columns.length, (at) => table.cellAt(row, at))),
    }),
  }),
});
