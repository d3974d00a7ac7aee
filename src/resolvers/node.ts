import { aboutFor } from '../catalogue/properties.js';
import { treeSoFar } from '../catalogue/view.js';
import { limitCardinality } from '../model/cardinality.js';
import { nameOf, propertyOf } from '../model/language.js';
import type { Period } from '../model/time/period.js';
import { ancestorsOf, entryOf } from '../model/tree.js';
import { childrenOf, countChildren } from '../query/live/members.js';
import { cellOfNode } from '../query/select-from-cell.js';
import { builder, langArg, languageOf, OF_NODE, propertyArgs } from './builder.js';
import { ID_DESCRIPTION, nodeId } from './ids.js';
import { atArg, PeriodUnitEnum } from './inputs.js';
import { NODE_PERIOD, PERIOD_DESCRIPTION, PERIOD_FIELDS } from './period.js';

export const PeriodType = builder.objectRef<Period>('Period').implement({
  extensions: OF_NODE,
  description: PERIOD_DESCRIPTION,
  fields: (t) => ({
    start: t.field({ type: 'Date', ...PERIOD_FIELDS.start }),
    end: t.field({ type: 'Date', ...PERIOD_FIELDS.end }),
    unit: t.field({ type: PeriodUnitEnum, ...PERIOD_FIELDS.unit }),
    iso: t.string(PERIOD_FIELDS.iso),
  }),
});

builder.objectType('HierarchyNode', {
  interfaces: ['Node'],
  extensions: OF_NODE,
  description: 'One member of a dimension, such as a country, a year or a total.',
  fields: (t) => ({
    id: t.id({ description: ID_DESCRIPTION, resolve: nodeId }),
    key: t.string({
      description: 'The identifier used in the data.',
      resolve: ({ node }) => node.key,
    }),
    sid: t.int({
      nullable: true,
      description: 'The surrogate id, which a `ref` keeps from run to run.',
      resolve: ({ node }) => node.sid,
    }),
    ref: t.string({
      description: 'The URI that its metadata is about.',
      resolve: ({ node }) => node.ref,
    }),
    code: t.string({
      nullable: true,
      description: 'Its classification code.',
      resolve: ({ node }) => node.code,
    }),
    name: t.string({
      description: 'Its label.',
      args: langArg,
      resolve: ({ view, node }, { lang }) => nameOf(node, languageOf(view, lang)),
    }),
    property: t.string({
      nullable: true,
      description: 'Any other metadata that it has.',
      args: propertyArgs,
      resolve: ({ view, node }, { predicate, lang }) =>
        propertyOf(aboutFor(view, node), predicate, languageOf(view, lang)),
    }),
    period: t.field({ type: PeriodType, ...NODE_PERIOD }),
    dimension: t.field({
      type: 'Dimension',
      description: 'The dimension that it belongs to.',
      resolve: ({ view, node }) => ({ view, dimension: node.hierarchy.dimension }),
    }),
    level: t.field({
      type: 'Level',
      description: 'The level that it is on.',
      resolve: ({ view, node: { hierarchy, level } }) => ({ view, hierarchy, level }),
    }),
    parent: t.field({
      type: 'HierarchyNode',
      nullable: true,
      description: 'The node above it. Null on the root.',
      resolve: ({ view, node }) => {
        const { parent } = entryOf(treeSoFar(view, node.hierarchy), node);
        return parent && { view, node: parent };
      },
    }),
    ancestors: t.field({
      type: ['HierarchyNode'],
      description: 'From the root down.',
      resolve: ({ view, node }) =>
        ancestorsOf(treeSoFar(view, node.hierarchy), node).map((above) => ({ view, node: above })),
    }),
    children: t.field({
      type: ['HierarchyNode'],
      description: "The nodes right under it, in the request language's order.",
      resolve: ({ view, node }) =>
        limitCardinality(childrenOf({ view, node }), node.parent !== null).map((child) => ({
          view,
          node: child,
        })),
    }),
    childCount: t.int({
      description: 'How many `children` it has.',
      resolve: countChildren,
    }),
    measure: t.field({
      type: 'Measure',
      nullable: true,
      description: 'Set on the leaves of the `measure` dimension.',
      resolve: (parent) => parent.node.measure && parent,
    }),
    cell: t.field({
      type: 'Cell',
      nullable: true,
      description:
        "The cell at this node, in the cube that it was reached through. It ignores the `where` and the other axes of a slice around it: the other dimensions stand at `at`, or else at their defaults. For a slice's own cells, ask for its `cells` or `table`.",
      args: atArg,
      resolve: (node, { at }) => cellOfNode(node, at ?? []),
    }),
  }),
});
