import { aboutFor } from '../catalogue/properties.js';
import { readRoles, treeSoFar } from '../catalogue/view.js';
import { totalNodeOf } from '../model/find-nodes.js';
import { nameOf, propertyOf } from '../model/language.js';
import { defaultPosition, hierarchyFor } from '../query/coordinate.js';
import { listNodes, sizeOfLevel } from '../query/live/members.js';
import { builder, IN_MEMORY, langArg, languageOf, propertyArgs } from './builder.js';
import { ID_DESCRIPTION, idIn } from './ids.js';
import type { HierarchyView, LevelView } from './builder.js';
import { pagingArgs } from './inputs.js';

function levelsOf({ view, hierarchy }: HierarchyView): LevelView[] {
  return treeSoFar(view, hierarchy).levels.map((level) => ({ view, hierarchy, level }));
}

builder.objectType('Dimension', {
  interfaces: ['Node'],
  extensions: IN_MEMORY,
  description: 'One way in which a cube is broken down, such as area or time.',
  fields: (t) => ({
    id: t.id({
      description: ID_DESCRIPTION,
      resolve: ({ view, dimension }) => idIn(view, 'Dimension', dimension.key),
    }),
    key: t.string({
      description: 'What a selection calls it.',
      resolve: ({ dimension }) => dimension.key,
    }),
    name: t.string({
      description: 'Its label.',
      args: langArg,
      resolve: ({ view, dimension }, { lang }) => nameOf(dimension, languageOf(view, lang)),
    }),
    role: t.string({
      nullable: true,
      description: '`time`, `geo` or `measure`, where known.',
      resolve: ({ view, dimension }) => {
        readRoles(view, [dimension]);
        return dimension.role;
      },
    }),
    property: t.string({
      nullable: true,
      description: 'Any other metadata that it has.',
      args: propertyArgs,
      resolve: ({ view, dimension }, { predicate, lang }) =>
        propertyOf(aboutFor(view, dimension), predicate, languageOf(view, lang)),
    }),
    hierarchies: t.field({
      type: ['Hierarchy'],
      description: 'The default hierarchy first. `root`, `levels` and `nodes` speak of that one.',
      resolve: ({ view, dimension }) =>
        dimension.hierarchies.map((hierarchy) => ({ view, hierarchy })),
    }),
    root: t.field({
      type: 'HierarchyNode',
      description: 'The node at the top, which is usually the total.',
      resolve: ({ view, dimension }) => ({ view, node: dimension.hierarchies[0].root }),
    }),
    levels: t.field({
      type: ['Level'],
      description: "From the top down, without the root's.",
      resolve: ({ view, dimension }) => levelsOf({ view, hierarchy: dimension.hierarchies[0] }),
    }),
    nodes: t.field({
      type: ['HierarchyNode'],
      description:
        "Depth first from the root, which is included; siblings in the request language's order.",
      args: {
        level: t.arg.string({ description: 'Only the nodes on this level.' }),
        search: t.arg.string({
          description:
            'Only the nodes whose name and code hold these words, ignoring case and accents.',
        }),
        ...pagingArgs,
        hierarchy: t.arg.string({ description: "The hierarchy's key, if not the default one." }),
      },
      resolve: ({ view, dimension }, { hierarchy, ...listing }) =>
        listNodes(
          view,
          hierarchyFor(view, { dimension: dimension.key, hierarchy, level: listing.level }),
          listing,
        ).map((node) => ({ view, node })),
    }),
    totalNode: t.field({
      type: 'HierarchyNode',
      nullable: true,
      description:
        'The node that stands for the whole, be it the root or one of its children. Null if there is none.',
      resolve: ({ view, dimension }) => {
        const node = totalNodeOf(treeSoFar(view, dimension.hierarchies[0]));
        return node && { view, node };
      },
    }),
    defaultNode: t.field({
      type: 'HierarchyNode',
      nullable: true,
      description:
        'Where a cell stands if this dimension is left out: the declared default, else the total, else the only node; for `measure`, the first measure. Null where there is none: reading a value is then an error.',
      resolve: ({ view, dimension }) => {
        const node = defaultPosition(view, dimension);
        return node && { view, node };
      },
    }),
  }),
});

builder.objectType('Hierarchy', {
  interfaces: ['Node'],
  extensions: IN_MEMORY,
  description: "One way to arrange a dimension's nodes as a tree.",
  fields: (t) => ({
    id: t.id({
      description: ID_DESCRIPTION,
      resolve: ({ view, hierarchy }) =>
        idIn(view, 'Hierarchy', hierarchy.dimension.key, hierarchy.key),
    }),
    key: t.string({
      description: 'What a selection calls it.',
      resolve: ({ hierarchy }) => hierarchy.key,
    }),
    name: t.string({
      description: 'Its label.',
      args: langArg,
      resolve: ({ view, hierarchy }, { lang }) => nameOf(hierarchy, languageOf(view, lang)),
    }),
    root: t.field({
      type: 'HierarchyNode',
      description: 'The node at the top.',
      resolve: ({ view, hierarchy }) => ({ view, node: hierarchy.root }),
    }),
    levels: t.field({
      type: ['Level'],
      description: "From the top down, without the root's.",
      resolve: levelsOf,
    }),
  }),
});

builder.objectType('Level', {
  interfaces: ['Node'],
  extensions: IN_MEMORY,
  description: 'The nodes of one kind in a hierarchy, such as its regions or its years.',
  fields: (t) => ({
    id: t.id({
      description: ID_DESCRIPTION,
      resolve: ({ view, hierarchy, level }) =>
        idIn(view, 'Level', hierarchy.dimension.key, hierarchy.key, level.key),
    }),
    key: t.string({ description: 'What a selection calls it.', resolve: ({ level }) => level.key }),
    name: t.string({
      description: 'Its label.',
      args: langArg,
      resolve: ({ view, level }, { lang }) => nameOf(level, languageOf(view, lang)),
    }),
    size: t.int({
      description: 'How many of its nodes this caller can list.',
      resolve: ({ view, hierarchy, level }) => sizeOfLevel(view, hierarchy, level),
    }),
  }),
});
