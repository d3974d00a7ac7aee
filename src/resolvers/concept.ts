import { conceptOf, findConcept, usesOf } from '../catalogue/concepts.js';
import type { ConceptUse, ConceptView } from '../catalogue/concepts.js';
import { listedCube, type ListedCube } from '../catalogue/listed.js';
import { openCatalogue } from '../catalogue/listing.js';
import { loadNode } from '../catalogue/load-node.js';
import { page } from '../model/arrange.js';
import { builder, langArg } from './builder.js';
import { pagingArgs, catalogueArgs } from './inputs.js';
import { nameFor } from './subject.js';

const ConceptUseType = builder
  .objectRef<ConceptUse & { cube: ListedCube }>('ConceptUse')
  .implement({
    description: 'A node that stands for a concept.',
    fields: (t) => ({
      cube: t.field({
        type: 'Cube',
        description: 'The cube that has it.',
        resolve: (use) => use.cube,
      }),
      node: t.field({
        type: 'HierarchyNode',
        description: 'The node.',
        resolve: ({ cube, address }) => loadNode(cube, address),
      }),
    }),
  });

const Concept = builder.objectRef<ConceptView>('Concept');

Concept.implement({
  description: 'A thing that nodes of many datasets may stand for, known by its IRI.',
  fields: (t) => ({
    ref: t.string({ description: 'Its IRI.', resolve: ({ concept }) => concept.key }),
    code: t.string({
      nullable: true,
      description: 'Its code in its classification.',
      resolve: ({ concept }) => concept.code,
    }),
    name: t.string({
      description: 'Its label.',
      args: langArg,
      resolve: ({ catalogue, concept }, { lang }) =>
        nameFor(catalogue, concept.names, lang) ?? concept.code ?? concept.key,
    }),
    broader: t.field({
      type: [Concept],
      description: 'The concepts right above it.',
      resolve: (concept) => concept.broader(),
    }),
    uses: t.field({
      type: [ConceptUseType],
      description: 'Where it occurs, in the current runs that are open to the caller.',
      args: {
        ...pagingArgs,
        first: t.arg.int({ defaultValue: 100, description: 'The most to give.' }),
      },
      resolve: async ({ catalogue, concept }, paging, { requestContext }) =>
        page(await requestContext.track(usesOf(catalogue, concept.key)), paging).map((use) => ({
          ...use,
          cube: listedCube(catalogue, use.cube),
        })),
    }),
  }),
});

builder.objectField('HierarchyNode', 'concept', (t) =>
  t.field({
    type: Concept,
    nullable: true,
    description: 'What it stands for, where it is tied to a classification.',
    resolve: conceptOf,
  }),
);

builder.queryField('concept', (t) =>
  t.field({
    type: Concept,
    nullable: true,
    description: 'One concept, if a cube that is open to the caller has it.',
    args: { ref: t.arg.string({ required: true, description: 'Its IRI.' }), ...catalogueArgs },
    resolve: async (_, { ref, state, lang }, { requestContext }) =>
      requestContext.track(findConcept(await openCatalogue(requestContext, state, lang), ref)),
  }),
);
