import { findDimension } from '../catalogue/find-dimension.js';
import { isLoaded } from '../catalogue/listed.js';
import { aboutFor } from '../catalogue/properties.js';
import { findCube, measuresOf, openCube, withCube } from '../catalogue/view.js';
import { CARD_PREDICATES, openAbout } from '../model/catalogue-index.js';
import { nameOf, propertyOf } from '../model/language.js';
import { guardSlice, selectNodes } from '../query/cardinality.js';
import { cellAt } from '../query/cell.js';
import { withComputed } from '../query/computed/measures.js';
import { emptyCoordinate, moveTo } from '../query/coordinate.js';
import { selectSlice } from '../query/slice-plan.js';
import { builder, langArg, languageOf, propertyArgs } from './builder.js';
import { checkDecimals } from './decimals.js';
import { ID_DESCRIPTION, idIn } from './ids.js';
import { atArg, ComputedInput, runArgs, SelectionInput } from './inputs.js';

builder.queryField('cube', (t) =>
  t.field({
    type: 'Cube',
    nullable: true,
    description: 'One cube. Most queries start here.',
    args: {
      path: t.arg.string({
        required: true,
        description: 'subject/dataset/cube, or subject/dataset where the dataset has one cube.',
      }),
      ...runArgs,
    },
    resolve: (_, { path, ...run }, { requestContext }) => findCube(requestContext, path, run),
  }),
);

const Feature = builder.enumType('Feature', {
  description: 'Something that only some cubes do.',
  values: {
    PRECALCULATED: { description: 'Totals are stored, never computed.' },
    SET_FILTERS: {
      description:
        '`where` may hold several nodes of one dimension, which are aggregated together.',
    },
    FACTS: { description: 'The underlying rows can be read.' },
  } as const,
});

builder.objectType('Cube', {
  interfaces: ['Node'],
  description:
    "One fact table with its dimensions. While `locked`, only its own and its summaries' names can be read or found.",
  fields: (t) => ({
    id: t.id({ description: ID_DESCRIPTION, resolve: (entry) => idIn(entry, 'Cube') }),
    key: t.string({ description: 'The last part of its path.', resolve: ({ cube }) => cube.key }),
    path: t.exposeString('path', { description: 'subject/dataset/cube' }),
    name: t.string({
      description: 'Its label.',
      args: langArg,
      resolve: ({ cube, owner }, { lang }) => nameOf(cube, languageOf(owner, lang)),
    }),
    description: t.string({
      nullable: true,
      description: 'What the publisher says that it holds. Null while it is locked.',
      args: langArg,
      resolve: ({ cube, owner, locked }, { lang }) =>
        locked
          ? null
          : propertyOf(openAbout(cube, owner.dataset), 'description', languageOf(owner, lang)),
    }),
    dataset: t.field({
      type: 'Dataset',
      description: 'The run that it belongs to.',
      resolve: ({ owner }) => owner.entry,
    }),
    locked: t.exposeBoolean('locked', {
      description: 'Whether it needs a password that this caller has not given.',
    }),
    features: t.field({
      type: [Feature],
      description: 'What it can do.',
      resolve: ({ cube }) => cube.features,
    }),
    property: t.string({
      nullable: true,
      description: 'Any other metadata that it has.',
      args: propertyArgs,
      resolve: async (entry, { predicate, lang }) => {
        if (!isLoaded(entry) && !entry.locked && CARD_PREDICATES.includes(predicate))
          return propertyOf(entry.cube.about, predicate, languageOf(entry.owner, lang));
        const view = await openCube(entry);
        return propertyOf(aboutFor(view, view.cube), predicate, languageOf(view, lang));
      },
    }),
    dimensions: t.field({
      type: ['Dimension'],
      nullable: true,
      description: "In the fact table's column order, the `measure` dimension last.",
      resolve: async (entry) => {
        const view = await openCube(entry);
        return view.dimensions.map((dimension) => ({ view, dimension }));
      },
    }),
    dimension: t.field({
      type: 'Dimension',
      nullable: true,
      description: 'One dimension.',
      args: {
        key: t.arg.string({
          required: true,
          description: "The dimension's key or label, or `time`.",
        }),
      },
      resolve: (entry, { key }) =>
        withCube(entry, (view) => ({ view, dimension: findDimension(view, key) })),
    }),
    measures: t.field({
      type: ['Measure'],
      nullable: true,
      description: 'What it counts or measures, without the hidden measures.',
      resolve: async (entry) => measuresOf(await openCube(entry)),
    }),
    nodes: t.field({
      type: ['HierarchyNode'],
      nullable: true,
      description: 'The nodes that a selection stands for.',
      args: {
        select: t.arg({ type: SelectionInput, required: true, description: 'The selection.' }),
      },
      resolve: (entry, { select }) =>
        withCube(entry, (view) => selectNodes(view, select).map((node) => ({ view, node }))),
    }),
    cell: t.field({
      type: 'Cell',
      nullable: true,
      description: 'One cell. A dimension left out stands at its `defaultNode`.',
      args: atArg,
      resolve: (entry, { at }) =>
        withCube(entry, (view) => cellAt(view, moveTo(view, emptyCoordinate(view), at ?? []))),
    }),
    slice: t.field({
      type: 'Slice',
      nullable: true,
      description:
        'Every combination of the `by` selections, with the other dimensions held at `where`.',
      args: {
        by: t.arg({
          type: [SelectionInput],
          required: true,
          description: 'The axes, outermost first.',
        }),
        where: t.arg({
          type: [SelectionInput],
          description:
            'Where the other dimensions stand. One on the dimension of an axis keeps that axis under its nodes.',
        }),
        compute: t.arg({
          type: [ComputedInput],
          description:
            'Computed measures join the dimension `measure`. If no selection names a measure, they are the last axis.',
        }),
        decimals: t.arg.int({
          description:
            "How many decimals `text`, `formatted` and spreadsheets round to, in place of the measures'.",
        }),
      },
      resolve: (entry, { by, where, compute, decimals }) =>
        withCube(entry, (view) => {
          const own = withComputed(view, compute ?? []);
          const rounded = decimals == null ? own : { ...own, decimals: checkDecimals(decimals) };
          const slice = selectSlice(rounded, by, where ?? []);
          return guardSlice(slice, [...by, ...(where ?? [])]);
        }),
    }),
  }),
});
