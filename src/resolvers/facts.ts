import { openCube } from '../catalogue/view.js';
import { DEFAULT_FACTS, factOf, factsOf, type FactPage } from '../query/facts.js';
import { builder } from './builder.js';
import { DirectionEnum, pagingArgs, SelectionInput } from './inputs.js';

const FactPageType = builder.objectRef<FactPage>('FactPage').implement({
  description: "Some of a cube's underlying rows.",
  fields: (t) => ({
    total: t.int({
      description: 'How many rows `where` keeps, on all pages.',
      resolve: (page) => page.total(),
    }),
    rows: t.field({
      type: ['JSON'],
      description:
        'An object for each row. A number with more digits than a double holds is given as text.',
      resolve: (page) => page.rows(),
    }),
  }),
});

builder.objectFields('Cube', (t) => ({
  facts: t.field({
    type: FactPageType,
    nullable: true,
    description:
      'The underlying rows: all their attributes or those in `fields`, by key or by the attribute `orderBy`.',
    args: {
      where: t.arg({ type: [SelectionInput], description: 'Only the rows under these nodes.' }),
      fields: t.arg.stringList({ description: 'The attributes to give, as a row names them.' }),
      orderBy: t.arg.string({ description: 'The attribute to sort by. Nulls come last.' }),
      order: t.arg({ type: DirectionEnum, defaultValue: 'ASC', description: 'Which way to sort.' }),
      first: t.arg.int({ defaultValue: DEFAULT_FACTS, description: 'The most to give.' }),
      offset: pagingArgs.offset,
    },
    resolve: async (entry, options) => factsOf(await openCube(entry), options),
  }),
  fact: t.field({
    type: 'JSON',
    nullable: true,
    description: 'One underlying row.',
    args: { key: t.arg.string({ required: true, description: "The row's key." }) },
    resolve: async (entry, { key }) => factOf(await openCube(entry), key),
  }),
}));
