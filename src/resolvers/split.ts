import type { Slice } from '../query/slice.js';
import { sideOf } from '../query/split.js';
import { builder } from './builder.js';
import { SelectionInput } from './inputs.js';

const Split = builder.objectRef<{ inside: Slice; outside: Slice }>('Split').implement({
  description:
    'A slice twice over. Each fact counts on one side, and cells moved from a side stay on it.',
  fields: (t) => ({
    inside: t.expose('inside', {
      type: 'Slice',
      description: 'Over the facts that lie within all the selections.',
    }),
    outside: t.expose('outside', {
      type: 'Slice',
      description: 'Over all other facts, those that have no member too.',
    }),
  }),
});

builder.objectField('Slice', 'split', (t) =>
  t.field({
    type: Split,
    nullable: true,
    description: 'Divides the facts in two, in a cube that aggregates them.',
    args: {
      by: t.arg({
        type: [SelectionInput],
        required: true,
        description: 'What is inside, one selection a dimension, as in `where`.',
      }),
    },
    resolve: (slice, { by }) => ({
      inside: sideOf(slice, by, true),
      outside: sideOf(slice, by, false),
    }),
  }),
);
