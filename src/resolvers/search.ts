import { page } from '../model/arrange.js';
import { openCatalogue } from '../query/catalogue.js';
import { search } from '../query/search.js';
import { builder } from './builder.js';
import { stateArg } from './inputs.js';

const SearchHit = builder.unionType('SearchHit', {
  description: 'Something that `search` found.',
  types: ['Cube', 'Measure'],
  resolveType: (hit) => ('node' in hit ? 'Measure' : 'Cube'),
});

builder.queryField('search', (t) =>
  t.field({
    type: [SearchHit],
    description:
      "Cubes and measures whose name holds the words, ignoring case and accents. Hits in the request's language come first.",
    args: {
      text: t.arg.string({ required: true, description: 'Words or parts of words, in any order.' }),
      ...stateArg,
      first: t.arg.int({ defaultValue: 20, description: 'The most to give.' }),
    },
    resolve: async (_, { text, state, first }, { visit }) =>
      page(await search(await openCatalogue(visit, state), text), { first }),
  }),
);
