import { unlock } from '../catalogue/unlock.js';
import type { Grant } from '../request/token.js';
import { builder } from './builder.js';
import { stateArg } from './inputs.js';

const GrantType = builder.objectRef<Grant>('Grant').implement({
  description: 'Proof of having given a password.',
  fields: (t) => ({
    token: t.exposeString('token', { description: 'Send it as `Authorization: Bearer <token>`.' }),
    expiresAt: t.expose('expiresAt', { type: 'DateTime', description: 'When it stops working.' }),
  }),
});

builder.mutationField('unlock', (t) =>
  t.field({
    type: GrantType,
    nullable: true,
    description:
      "Trades a dataset's password for a token to send as `Authorization: Bearer`. A token sent along is extended.",
    args: {
      path: t.arg.string({
        required: true,
        description: "The dataset's path, or that of one of its cubes.",
      }),
      password: t.arg.string({
        required: true,
        description: "The dataset's password, or the preview password.",
      }),
      ...stateArg,
    },
    resolve: (_, { path, password, state }, { requestContext }) =>
      unlock(requestContext, path, password, state),
  }),
);
