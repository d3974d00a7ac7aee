import type { ObjectRef } from '@pothos/core';
import type { NodeView } from '../../catalogue/view.js';
import { membersOf } from '../../model/box.js';
import { required } from '../../model/errors.js';
import { valueOf } from '../../model/number.js';
import { notFound } from '../../model/suggest.js';
import { positionIn, storedIn, type Cell } from '../../query/cell.js';
import { IN_MEMORY } from '../builder.js';
import type { TypedBuilder } from './builder.js';
import { cellOf, type CubeRow } from './rows.js';
import { extraNames, fieldInRow, type CubeShape, type NamedPart } from './shape.js';

export function rowType(
  builder: TypedBuilder,
  cube: CubeShape,
): ObjectRef<TypedBuilder['$inferSchemaTypes'], CubeRow> {
  const cells = builder.objectRef<CubeRow>(`${cube.typeName}_Cells`).implement({
    extensions: IN_MEMORY,
    description: cube.description,
    fields: (t) =>
      rowFields(cube, cube.measures, (about, { key }) =>
        t.field({ type: 'Cell', ...about, resolve: (row) => cellOf(row, key) }),
      ),
  });
  return builder.objectRef<CubeRow>(`${cube.typeName}_Row`).implement({
    extensions: IN_MEMORY,
    description: cube.description,
    fields: (t) => ({
      ...rowFields(cube, cube.dimensions, (about, _, index) =>
        t.field({ type: 'Node', ...about, resolve: (row) => nodeOf(row, index) }),
      ),
      ...rowFields(cube, cube.measures, (about, { key }) =>
        t.float({
          nullable: true,
          ...about,
          resolve: (row) => valueOf(storedIn(cellOf(row, key)).raw),
        }),
      ),
      [extraNames(cube).computed]: t.field({
        type: 'Cell',
        description: `A measure that \`${extraNames(cube).compute}\` added.`,
        args: { key: t.arg.string({ required: true, description: 'The key that it was given.' }) },
        resolve: (row, { key }) => computedCell(row, key),
      }),
      cells: t.field({
        type: cells,
        description: 'The measures as exact text, and with their markers.',
        resolve: (row) => row,
      }),
    }),
  });
}

function rowFields<T>(
  cube: CubeShape,
  parts: readonly NamedPart[],
  make: (
    about: { description: string; deprecationReason?: string },
    part: NamedPart,
    index: number,
  ) => T,
): Record<string, T> {
  const fields: Record<string, T> = {};
  for (const [index, part] of parts.entries()) {
    const [{ description }, name] = [part, fieldInRow(cube, part)];
    fields[name] = make({ description }, part, index);
    if (name === part.name) continue;
    const deprecationReason = `Use \`${name}\`. A client's cache would merge rows that have the same \`id\`.`;
    fields[part.name] = make({ description, deprecationReason }, part, index);
  }
  return fields;
}

function computedCell(row: CubeRow, key: string): Cell {
  const added = required(row.cells[0]).grid.view.computed?.formulas.keys() ?? [];
  const keys = [...added].map((node) => node.key);
  if (keys.includes(key)) return cellOf(row, key);
  throw notFound('There is no computed measure', key, keys);
}

function nodeOf({ cells }: CubeRow, dimension: number): NodeView {
  const cell = required(cells[0]);
  const { view } = cell.grid;
  return {
    view: view.computed?.stored ?? view,
    node: required(membersOf(positionIn(cell, dimension))[0]),
  };
}
