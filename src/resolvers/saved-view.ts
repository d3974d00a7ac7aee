import { savedViewsOf, type SavedView } from '../catalogue/saved-views.js';
import { openCube } from '../catalogue/view.js';
import { builder } from './builder.js';

const SavedViewType = builder.objectRef<SavedView>('SavedView').implement({
  description: 'A pivot table that the publisher has laid out in advance.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'Its label.' }),
    query: t.exposeString('query', {
      description: "The query string for the cube's page, or for its `.json` or `.csv` address.",
    }),
    isDefault: t.exposeBoolean('isDefault', {
      description: "Whether the cube's page opens with it for this caller.",
    }),
  }),
});

builder.objectField('Cube', 'savedViews', (t) =>
  t.field({
    type: [SavedViewType],
    nullable: true,
    description: 'Its saved views, without those that name a node closed to this caller.',
    resolve: async (entry) => savedViewsOf(await openCube(entry)),
  }),
);
