import { broaderOf, conceptOf, findConcept, usesOf } from '../catalogue/concepts.js';
import type { ConceptView } from '../catalogue/concepts.js';
import type { NodeView } from '../catalogue/view.js';
import { page } from '../model/arrange.js';
import { chooseLanguage, nameOf } from '../model/language.js';
import { builder, langArg, languageOf } from './builder.js';
import { pagingArgs, stateArg } from './inputs.js';

const ConceptUse = builder.objectRef<NodeView>('ConceptUse').implement({
  description: 'A node that stands for a concept.',
  fields: (t) => ({
    cube: t.field({
      type: 'Cube',
      description: 'The cube that has it.',
      resolve: (use) => use.view,
    }),
    node: t.field({ type: 'HierarchyNode', description: 'The node.', resolve: (use) => use }),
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
      resolve: ({ concept }, { lang }, { requestContext: { caller, service } }) => {
        const offered = concept.about.flatMap((triple) => triple.lang ?? []);
        const language = chooseLanguage(caller.languages, offered, service.lang);
        return nameOf(concept, languageOf({ language }, lang));
      },
    }),
    broader: t.field({
      type: [Concept],
      description: 'The concepts right above it.',
      resolve: broaderOf,
    }),
    uses: t.field({
      type: [ConceptUse],
      description: 'Where it occurs, in the current runs that are open to the caller.',
      args: {
        ...pagingArgs,
        first: t.arg.int({ defaultValue: 100, description: 'The most to give.' }),
      },
      resolve: async (concept, paging, { requestContext }) =>
        page(await requestContext.track(usesOf(concept)), paging),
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
    args: { ref: t.arg.string({ required: true, description: 'Its IRI.' }), ...stateArg },
    resolve: (_, { ref, state }, { requestContext }) =>
      requestContext.track(findConcept(requestContext, ref, state)),
  }),
);
