import { openCatalogue } from '../catalogue/listing.js';
import { search } from '../catalogue/search.js';
import { searchableSummaries } from '../summary/entry.js';
import { builder } from './builder.js';
import { catalogueArgs } from './inputs.js';
import { SummaryType } from './summary.js';

const SearchHit = builder.unionType('SearchHit', {
  description: 'Something that `search` found.',
  types: ['Cube', SummaryType, 'Measure'],
  resolveType: (hit) => {
    if ('document' in hit) return 'Summary';
    return 'item' in hit || 'node' in hit ? 'Measure' : 'Cube';
  },
});

builder.queryField('search', (t) =>
  t.field({
    type: [SearchHit],
    description:
      "Cubes, summaries and measures whose name holds the words, ignoring case and accents. Hits in the request's language come first. The other cubes that `cubes` finds follow.",
    args: {
      text: t.arg.string({ required: true, description: 'Words or parts of words, in any order.' }),
      ...catalogueArgs,
      first: t.arg.int({ defaultValue: 20, description: 'The most to give.' }),
    },
    resolve: async (_, { text, state, lang, first }, { requestContext }) => {
      const catalogue = await openCatalogue(requestContext, state, lang);
      return requestContext.track(search(catalogue, text, { first }, searchableSummaries));
    },
  }),
);
