import { builder } from './builder.js';
import { findById, lookUp } from './find-by-id.js';
import { ID_DESCRIPTION } from './ids.js';

builder.interfaceType('Node', {
  description: 'Every type that has an `id` implements it.',
  fields: (t) => ({ id: t.id({ description: ID_DESCRIPTION }) }),
});

builder.queryField('node', (t) =>
  t.field({
    type: 'Node',
    nullable: true,
    description:
      "The object that had an id, in the same run, state and language, as far as this caller's credentials open it.",
    args: { id: t.arg.id({ required: true, description: 'The `id` of any object.' }) },
    resolve: (_, { id }, { requestContext }) =>
      lookUp(id, (parsed) => findById(requestContext, parsed)),
  }),
);
