import type { GraphQLSchema } from 'graphql';
import { findCube, openCube, type CubeView } from '../../catalogue/view.js';
import { required } from '../../model/errors.js';
import { withComputed } from '../../query/computed/measures.js';
import { Computations } from '../../query/computed/recipe.js';
import { DIRECTION_ENUM, OMIT_ENUM, ROOT_LANG } from '../inputs.js';
import { askedMeasures } from './asked-measures.js';
import { createBuilder } from './builder.js';
import { addNodeField } from './refetch.js';
import { rowType } from './row-type.js';
import { readCubeRows } from './rows.js';
import { axisOf, enumOf, selectionInput } from './selection.js';
import { extraNames, type CubeShape, type DimensionShape, type NamedPart } from './shape.js';

/** A schema with a field for each cube. */
export function typedSchema(cubes: readonly CubeShape[]): GraphQLSchema {
  const builder = createBuilder();
  const omit = builder.enumType('Omit', OMIT_ENUM);
  const direction = builder.enumType('Direction', DIRECTION_ENUM);
  builder.queryType({ description: 'The cubes of this dataset.' });

  for (const cube of cubes) {
    const row = rowType(builder, cube);
    const measure = enumOf(builder, `${cube.typeName}_Measure`, cube.description, cube.measures);
    const names = extraNames(cube);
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
          ...byName([{ name: names.compute }], () =>
            t.arg({
              type: ['Computed'],
              description: `Measures to work out, which \`${names.computed}\` gives.`,
            }),
          ),
          ...byName([{ name: names.lang }], () => t.arg({ type: 'Locale', ...ROOT_LANG })),
        },
        resolve: async (_, args, context, info) => {
          const own = required(context.cubes.find((one) => one.cube.key === cube.key));
          const given = new Map<string, unknown>(Object.entries(args));
          const lang = given.get(names.lang);
          const view = typeof lang === 'string' ? await inLanguage(own, lang) : own;
          const by = cube.dimensions.flatMap((dimension) =>
            axisOf(dimension, given.get(dimension.name)),
          );
          const computed = Computations.parse(given.get(names.compute) ?? []);
          const measures = [...askedMeasures(info, cube), ...computed.map(({ key }) => key)];
          return view.requestContext.timedInTurn(() =>
            readCubeRows(withComputed(view, computed), by, measures, args),
          );
        },
      }),
    );
  }
  addNodeField(builder, cubes);
  return builder.toSchema({ sortSchema: false });
}

async function inLanguage({ requestContext, path }: CubeView, lang: string): Promise<CubeView> {
  return openCube(await findCube(requestContext, path, { lang }));
}

function describeArgument({ description, defaultLabel }: DimensionShape): string {
  return `${description}\n\nIf left out: ${defaultLabel ?? 'a row for each node under the root'}.`;
}

function byName<E extends Pick<NamedPart, 'name'>, T>(
  entries: readonly E[],
  make: (entry: E, index: number) => T,
): Record<string, T> {
  return Object.fromEntries(entries.map((entry, index) => [entry.name, make(entry, index)]));
}
