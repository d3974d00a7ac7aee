import { countBySubject, findCubes, type FoundCubes } from '../catalogue/find-cubes.js';
import { dimensionsIn, indexOfCube } from '../catalogue/indexed-cube.js';
import { listedCube, type KnownCube } from '../catalogue/listed.js';
import { openCatalogue, type SubjectEntry } from '../catalogue/listing.js';
import { loadNode } from '../catalogue/load-node.js';
import { matchesIn } from '../catalogue/matches.js';
import { correctedText } from '../catalogue/rank.js';
import type { Match } from '../catalogue/rate-items.js';
import { page } from '../model/arrange.js';
import { itemName } from '../model/catalogue-index.js';
import { oncePerRequest } from '../request/context.js';
import { builder, langArg, languageOf } from './builder.js';
import { pagingArgs, catalogueArgs } from './inputs.js';

interface CubePage {
  readonly found: FoundCubes;
  readonly cubes: readonly KnownCube[];
}

const MatchKind = builder.enumType('MatchKind', {
  description: 'The parts of a cube that a search looks in, the weightiest first.',
  values: {
    TITLE: { description: "Its name, or its dataset's." },
    ID: { description: "Its key, its dataset's key, or the publisher's number for the table." },
    DESCRIPTION: { description: 'Its description.' },
    TOPIC: { description: 'A subject or topic that it stands under.' },
    DIMENSION: { description: "A dimension's name." },
    MEASURE: { description: "A measure's name or code." },
    NODE: { description: "Another node's name or code." },
  } as const,
});

export const MatchType = builder.objectRef<Match>('Match').implement({
  description: 'Something in a cube that a search found.',
  fields: (t) => ({
    kind: t.expose('field', { type: MatchKind, description: 'What it is.' }),
    text: t.exposeString('text', {
      description: 'The name, code or text that has the words, in whatever language.',
    }),
    name: t.string({
      description: "What it is called in the request's language.",
      args: langArg,
      resolve: ({ item, cube }, { lang }) => itemName(item, languageOf(cube.owner, lang)),
    }),
    dimension: t.string({
      nullable: true,
      description: 'The key of the dimension that it is, or is a node of.',
      resolve: ({ field, item, dimension }) => (field === 'DIMENSION' ? item.key : dimension),
    }),
    dimensionName: t.string({
      nullable: true,
      description: "The label of a node's dimension. Null for a measure.",
      args: langArg,
      resolve: async ({ cube, dimension }, { lang }) => {
        const found = dimensionsIn(await indexOfCube(cube)).find(({ key }) => key === dimension);
        return found && itemName(found, languageOf(cube.owner, lang));
      },
    }),
    hierarchy: t.exposeString('hierarchy', {
      nullable: true,
      description: "The key of a node's hierarchy.",
    }),
    key: t.string({
      nullable: true,
      description: "A node's key, which a selection takes in `keys`.",
      resolve: ({ item, dimension }) => (dimension === undefined ? null : item.key),
    }),
    node: t.field({
      type: 'HierarchyNode',
      nullable: true,
      description: 'The node itself. Unlike the other fields, this loads the dataset.',
      resolve: ({ cube, dimension, hierarchy, item: { key } }) =>
        dimension === undefined ? null : loadNode(cube, { dimension, hierarchy, key }),
    }),
  }),
});

const matchesOn = oncePerRequest((requestContext, { found, cubes }: CubePage) =>
  requestContext.track(matchesIn(found, cubes)),
);

const CubeHit = builder.objectRef<{ on: CubePage; cube: KnownCube }>('CubeHit').implement({
  description: 'A cube, and why it was found.',
  fields: (t) => ({
    cube: t.field({
      type: 'Cube',
      description: 'The cube.',
      resolve: ({ on, cube }) => listedCube(on.found.catalogue, cube),
    }),
    matches: t.field({
      type: [MatchType],
      description:
        'What `text` and `concept` found in it: the best few of each kind, for each word.',
      resolve: async ({ on, cube }, _, { requestContext }) =>
        (await matchesOn(requestContext, on)).get(cube) ?? [],
    }),
  }),
});

export const SubjectCount = builder
  .objectRef<{ subject: SubjectEntry; count: number }>('SubjectCount')
  .implement({
    description: "A subject's share of the hits.",
    fields: (t) => ({
      subject: t.expose('subject', { type: 'Subject', description: 'The subject.' }),
      count: t.exposeInt('count', { description: 'How many hits, on all pages.' }),
    }),
  });

export const CORRECTED_TEXT =
  'The words that were searched for, if some were taken to be mistyped. They have no case or accents.';

const CubePageType = builder.objectRef<CubePage>('CubePage').implement({
  description: 'Some of the cubes that were found.',
  fields: (t) => ({
    total: t.int({
      description: 'How many there are, on all pages.',
      resolve: ({ found }) => found.cubes.length,
    }),
    cubes: t.field({
      type: ['Cube'],
      description: 'Those on this page.',
      resolve: ({ found, cubes }) => cubes.map((cube) => listedCube(found.catalogue, cube)),
    }),
    hits: t.field({
      type: [CubeHit],
      description: 'The same cubes, each with what matched in it.',
      resolve: (on) => on.cubes.map((cube) => ({ on, cube })),
    }),
    subjects: t.field({
      type: [SubjectCount],
      description: 'How many of the hits each subject has, the most first.',
      resolve: ({ found }) => countBySubject(found.catalogue, found.cubes),
    }),
    correctedText: t.string({
      nullable: true,
      description: CORRECTED_TEXT,
      resolve: ({ found }) => correctedText(found.terms),
    }),
  }),
});

builder.queryField('cubes', (t) =>
  t.field({
    type: CubePageType,
    description:
      'The best hits first; without `text`, the most lately updated. `from` and `to` keep cubes that have periods there.',
    args: {
      text: t.arg.string({
        description:
          'Words or their beginnings, in any language. Each must be somewhere in the cube.',
      }),
      subject: t.arg.string({ description: "Only this subject's cubes." }),
      topic: t.arg.stringList({
        description: 'Only the cubes within a topic, given by its keys from the top down.',
      }),
      concept: t.arg.string({
        description: 'Only the cubes with a node that stands for this IRI.',
      }),
      from: t.arg.string({
        description: 'The earliest period or day, such as `2020` or `2020-Q3`.',
      }),
      to: t.arg.string({ description: 'The latest period or day.' }),
      ...catalogueArgs,
      ...pagingArgs,
      first: t.arg.int({ defaultValue: 20, description: 'The most to give.' }),
    },
    resolve: async (_, { state, lang, first, offset, ...criteria }, { requestContext }) => {
      const catalogue = await openCatalogue(requestContext, state, lang);
      const found = await requestContext.track(findCubes(catalogue, criteria));
      return { found, cubes: page(found.cubes, { first, offset }) };
    },
  }),
);
