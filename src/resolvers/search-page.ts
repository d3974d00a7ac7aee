import { countBySubject } from '../catalogue/find-cubes.js';
import { listedCube } from '../catalogue/listed.js';
import { openCatalogue } from '../catalogue/listing.js';
import { correctedText } from '../catalogue/rank.js';
import { matchesOfResults, searchAll } from '../catalogue/search-page.js';
import type { SearchResult, SearchResults } from '../catalogue/search-page.js';
import { page } from '../model/arrange.js';
import { oncePerRequest } from '../request/context.js';
import { searchableSummaries, type ListedSummary } from '../summary/entry.js';
import { builder } from './builder.js';
import { CORRECTED_TEXT, MatchType, SubjectCount } from './cube-page.js';
import { pagingArgs, stateArg } from './inputs.js';
import { SummaryType } from './summary.js';

type Result = SearchResult<ListedSummary>;

interface SearchPage {
  readonly found: SearchResults<ListedSummary>;
  readonly total: number;
  readonly results: readonly Result[];
}

const matchesOn = oncePerRequest((requestContext, { found, results }: SearchPage) => {
  const cubes = results.flatMap(({ cube }) => cube ?? []);
  return requestContext.track(matchesOfResults(found, cubes));
});

const SearchResultType = builder.objectRef<Result & { on: SearchPage }>('SearchResult').implement({
  description: 'A cube or a summary that was found.',
  fields: (t) => ({
    cube: t.field({
      type: 'Cube',
      nullable: true,
      description: 'Null for a summary.',
      resolve: ({ on, cube }) => cube && listedCube(on.found.catalogue, cube),
    }),
    summary: t.field({
      type: SummaryType,
      nullable: true,
      description: 'Null for a cube.',
      resolve: ({ other }) => other,
    }),
    matches: t.field({
      type: [MatchType],
      description:
        'What was found in a cube: the best few of each kind for each word, and up to 100 measures whose name holds the text.',
      resolve: async ({ on, cube }, _, { requestContext }) =>
        (cube && (await matchesOn(requestContext, on)).get(cube)) ?? [],
    }),
  }),
});

const SearchPageType = builder.objectRef<SearchPage>('SearchPage').implement({
  description: 'Some of the results of a search.',
  fields: (t) => ({
    total: t.exposeInt('total', { description: 'How many there are, on all pages.' }),
    results: t.field({
      type: [SearchResultType],
      description: 'Those on this page.',
      resolve: (on) => on.results.map((result) => ({ ...result, on })),
    }),
    subjects: t.field({
      type: [SubjectCount],
      description: 'How many each subject has, the most first, whichever `subject` was asked for.',
      resolve: ({ found }) => countBySubject(found.catalogue, found.results),
    }),
    correctedText: t.string({
      nullable: true,
      description: CORRECTED_TEXT,
      resolve: ({ found }) => correctedText(found.terms),
    }),
  }),
});

builder.queryField('searchPage', (t) =>
  t.field({
    type: SearchPageType,
    description:
      'All that `cubes` and `search` find, the best first, for a page of results. A measure is a match in its cube.',
    args: {
      text: t.arg.string({ required: true, description: 'Words or parts of names, in any order.' }),
      subject: t.arg.string({ description: "Only this subject's results." }),
      from: t.arg.string({ description: 'As in `cubes`. A summary goes by its cube.' }),
      to: t.arg.string({ description: 'The latest period or day.' }),
      ...stateArg,
      ...pagingArgs,
      first: t.arg.int({ defaultValue: 20, description: 'The most to give.' }),
    },
    resolve: async (_, { state, subject, first, offset, ...criteria }, { requestContext }) => {
      const catalogue = await openCatalogue(requestContext, state);
      const found = await requestContext.track(searchAll(catalogue, criteria, searchableSummaries));
      const kept = found.results.filter(
        ({ owner }) => subject == null || owner.entry.version.subject === subject,
      );
      return { found, total: kept.length, results: page(kept, { first, offset }) };
    },
  }),
);
