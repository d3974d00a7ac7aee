import type { ObjectRef } from '@pothos/core';
import type { GraphQLSchema } from 'graphql';
import type { NodeView } from '../../catalogue/view.js';
import { membersOf } from '../../model/box.js';
import { required } from '../../model/errors.js';
import { valueOf } from '../../model/number.js';
import { positionIn, storedIn } from '../../query/cell.js';
import { IN_MEMORY } from '../builder.js';
import { DIRECTION_ENUM, OMIT_ENUM } from '../inputs.js';
import { askedMeasures } from './asked-measures.js';
import { createBuilder, type TypedBuilder } from './builder.js';
import { cellOf, readCubeRows, type CubeRow } from './rows.js';
import { axisOf, enumOf, selectionInput } from './selection.js';
import type { CubeShape, DimensionShape, NamedPart } from './shape.js';

/** A schema with a field for each cube. */
export function typedSchema(cubes: readonly CubeShape[]): GraphQLSchema {
  const builder = createBuilder();
  const omit = builder.enumType('Omit', OMIT_ENUM);
  const direction = builder.enumType('Direction', DIRECTION_ENUM);
  builder.queryType({ description: 'The cubes of this dataset.' });

  for (const cube of cubes) {
    const row = rowType(builder, cube);
    const measure = enumOf(builder, `${cube.typeName}_Measure`, cube.description, cube.measures);
    builder.queryField(cube.name, (t) =>
      t.field({
        type: [row],
        description: cube.description,
        args: {
          ...byName(cube.dimensions, (dimension) =>
            t.arg({
              type: selectionInput(builder, dimension),
              description: describeArgument(dimension),
            }),
          ),
          omit: t.arg({
            type: omit,
            defaultValue: 'NONE',
            description: 'Drops the rows whose measures, of those asked for, are all such.',
          }),
          orderBy: t.arg({ type: measure, description: 'Sorts the rows, with empty cells last.' }),
          order: t.arg({
            type: direction,
            defaultValue: 'DESC',
            description: 'Which way `orderBy` sorts.',
          }),
          first: t.arg.int({ description: 'The most rows to give.' }),
          offset: t.arg.int({ defaultValue: 0, description: 'How many rows to skip.' }),
        },
        resolve: (_, args, context, info) => {
          const view = required(context.cubes.find((one) => one.cube.key === cube.key));
          const given = new Map<string, unknown>(Object.entries(args));
          const by = cube.dimensions.flatMap((dimension) =>
            axisOf(dimension, given.get(dimension.name)),
          );
          return readCubeRows(view, by, askedMeasures(info, cube.measures), args);
        },
      }),
    );
  }
  return builder.toSchema({ sortSchema: false });
}

function describeArgument({ description, defaultLabel }: DimensionShape): string {
  return `${description}\n\nIf left out: ${defaultLabel ?? 'a row for each node under the root'}.`;
}

function rowType(
  builder: TypedBuilder,
  cube: CubeShape,
): ObjectRef<TypedBuilder['$inferSchemaTypes'], CubeRow> {
  const cells = builder.objectRef<CubeRow>(`${cube.typeName}_Cells`).implement({
    extensions: IN_MEMORY,
    description: cube.description,
    fields: (t) =>
      byName(cube.measures, ({ key, description }) =>
        t.field({ type: 'Cell', description, resolve: (row) => cellOf(row, key) }),
      ),
  });
  return builder.objectRef<CubeRow>(`${cube.typeName}_Row`).implement({
    extensions: IN_MEMORY,
    description: cube.description,
    fields: (t) => ({
      ...byName(cube.dimensions, ({ description }, index) =>
        t.field({ type: 'Node', description, resolve: (row) => nodeOf(row, index) }),
      ),
      ...byName(cube.measures, ({ key, description }) =>
        t.float({
          nullable: true,
          description,
          resolve: (row) => valueOf(storedIn(cellOf(row, key)).raw),
        }),
      ),
      cells: t.field({
        type: cells,
        description: 'The measures as exact text, and with their markers.',
        resolve: (row) => row,
      }),
    }),
  });
}

function nodeOf({ cells }: CubeRow, dimension: number): NodeView {
  const cell = required(cells[0]);
  return { view: cell.grid.view, node: required(membersOf(positionIn(cell, dimension))[0]) };
}

function byName<E extends NamedPart, T>(
  entries: readonly E[],
  make: (entry: E, index: number) => T,
): Record<string, T> {
  return Object.fromEntries(entries.map((entry, index) => [entry.name, make(entry, index)]));
}
