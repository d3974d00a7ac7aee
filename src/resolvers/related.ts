import { listedCube, type ListedCube } from '../catalogue/listed.js';
import { relatedTo, type Overlap } from '../catalogue/related.js';
import { page } from '../model/arrange.js';
import { itemName } from '../model/catalogue-index.js';
import type { Language } from '../model/language.js';
import { builder, langArg, languageOf } from './builder.js';
import { pagingArgs } from './inputs.js';

type OverlapView = Overlap & { readonly language: Language };

const SharedConcepts = builder.objectRef<OverlapView>('SharedConcepts').implement({
  description:
    'A dimension of the cube that was asked about, and how much of it a related cube has.',
  fields: (t) => ({
    dimension: t.string({
      description: "The dimension's key.",
      resolve: ({ dimension }) => dimension.key,
    }),
    name: t.string({
      description: "The dimension's label.",
      args: langArg,
      resolve: (overlap, { lang }) => itemName(overlap.dimension, languageOf(overlap, lang)),
    }),
    count: t.exposeInt('count', { description: 'How many of its concepts the related cube has.' }),
    total: t.exposeInt('total', { description: 'How many concepts it has.' }),
  }),
});

const RelatedCube = builder
  .objectRef<{ cube: ListedCube; shared: OverlapView[] }>('RelatedCube')
  .implement({
    description: 'A cube that shares concepts with another.',
    fields: (t) => ({
      cube: t.expose('cube', { type: 'Cube', description: 'The cube.' }),
      shared: t.expose('shared', { type: [SharedConcepts], description: 'What is shared.' }),
    }),
  });

builder.objectField('Cube', 'related', (t) =>
  t.field({
    type: [RelatedCube],
    nullable: true,
    description:
      'The current cubes that the caller may read, whose open nodes share concepts with its own. The closest come first. Null with an error while the catalogue is being indexed.',
    args: {
      ...pagingArgs,
      first: t.arg.int({ defaultValue: 10, description: 'The most to give.' }),
    },
    resolve: async (entry, paging, { requestContext }) => {
      const { language, entry: dataset } = entry.owner;
      return page(await requestContext.track(relatedTo(entry)), paging).map(
        ({ cube, overlaps }) => ({
          cube: listedCube(dataset.catalogue, cube),
          shared: overlaps.map((overlap) => ({ ...overlap, language })),
        }),
      );
    },
  }),
);
