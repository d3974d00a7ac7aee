import type { Top } from '../query/judge.js';
import { topOf } from '../query/top.js';
import { builder } from './builder.js';
import { dimensionArg } from './cell.js';
import { DirectionEnum, SelectionInput } from './inputs.js';

const TopType = builder.objectRef<Top>('Top').implement({
  description: 'The nodes of an axis that have the highest or the lowest values, and the rest.',
  fields: (t) => ({
    slice: t.expose('slice', {
      type: 'Slice',
      description: 'The slice, with those nodes in order.',
    }),
    others: t.field({
      type: 'Slice',
      nullable: true,
      description:
        'The nodes left out, taken together, so that it lacks their axis. Null where there are none, or the cube cannot add them up.',
      resolve: (top) => top.others(),
    }),
  }),
});

builder.objectField('Slice', 'top', (t) =>
  t.field({
    type: TopType,
    description:
      'Narrows one axis by its values, and sorts it. A node is judged by its cell at `at`; other axes stand at their default node, or at their only one.',
    args: {
      ...dimensionArg,
      first: t.arg.int({ description: 'The most nodes to keep.' }),
      order: t.arg({
        type: DirectionEnum,
        defaultValue: 'DESC',
        description: 'Which way to sort. Nodes without a value come last.',
      }),
      min: t.arg.float({ description: 'Keeps only the nodes with at least this value.' }),
      max: t.arg.float({ description: 'Keeps only the nodes with at most this value.' }),
      at: t.arg({
        type: [SelectionInput],
        description: 'Where the cells that are compared stand on the other dimensions.',
      }),
    },
    resolve: topOf,
  }),
);
