import { withCube } from '../catalogue/view.js';
import { required } from '../model/errors.js';
import { isLatest, namedTotalOf, type Layer } from '../query/pivot/layer.js';
import { pivotOf, type Pivot } from '../query/pivot/pivot.js';
import { builder, IN_MEMORY } from './builder.js';

const PivotPick = builder.enumType('PivotPick', {
  description: 'What the nodes that an address names stand for.',
  values: {
    NODE: { value: 'node', description: 'Its children and itself. In a filter, itself alone.' },
    LEVEL: { value: 'level', description: 'All the nodes of its level.' },
    LIST: { value: 'list', description: 'Just these, in this order.' },
  } as const,
});

const PivotLayer = builder.objectRef<Layer>('PivotLayer').implement({
  extensions: IN_MEMORY,
  description: "One dimension's nodes in the rows, the columns or the filters of a pivot table.",
  fields: (t) => ({
    kind: t.expose('kind', { type: PivotPick, description: 'How `picked` gives `nodes`.' }),
    picked: t.field({
      type: ['HierarchyNode'],
      description: 'The nodes that an address names it by. Only a list has several.',
      resolve: ({ view, picked }) => picked.map((node) => ({ view, node })),
    }),
    anchor: t.field({
      type: 'HierarchyNode',
      description: 'The first of `picked`.',
      resolve: ({ view, picked }) => ({ view, node: required(picked[0]) }),
    }),
    nodes: t.field({
      type: ['HierarchyNode'],
      description: 'Its nodes, in the order that they are shown in.',
      resolve: ({ view, nodes }) => nodes.map((node) => ({ view, node })),
    }),
    selection: t.expose('selection', {
      type: 'JSON',
      description: 'The `Selection` of `nodes`, to send in `by` or `where`.',
    }),
    isImplied: t.boolean({
      description: 'Whether it is a filter at the default node, which an address need not name.',
      resolve: ({ isImplied }) => isImplied ?? false,
    }),
    isLatest: t.boolean({
      description: 'Whether `nodes` are the latest periods of their level.',
      resolve: isLatest,
    }),
    namedTotal: t.field({
      type: 'HierarchyNode',
      nullable: true,
      description:
        'Where the dimension has no `totalNode`, the only top node with a name such as "Total", shown or not.',
      resolve(layer) {
        const node = namedTotalOf(layer);
        return node && { view: layer.view, node };
      },
    }),
    size: t.int({
      description: 'How many nodes it stands for. Of too many to list, `nodes` has only the first.',
      resolve: ({ nodes, clippedFrom }) => clippedFrom ?? nodes.length,
    }),
  }),
});

const PivotType = builder.objectRef<Pivot>('Pivot').implement({
  extensions: IN_MEMORY,
  description: 'The layout of a pivot table. `Cube.slice` gives its figures.',
  fields: (t) => ({
    parameters: t.exposeString('parameters', {
      description: 'Those that were given, followed by those of the saved view if one was used.',
    }),
    isAutomatic: t.exposeBoolean('isAutomatic', {
      description: 'Whether its rows and columns were chosen for want of any in `parameters`.',
    }),
    rows: t.expose('rows', { type: [PivotLayer], description: 'Outermost first.' }),
    columns: t.expose('columns', { type: [PivotLayer], description: 'Outermost first.' }),
    filters: t.expose('filters', {
      type: [PivotLayer],
      description: 'One for each other dimension, and for any that is shown only under some nodes.',
    }),
  }),
});

builder.objectField('Cube', 'pivot', (t) =>
  t.field({
    type: PivotType,
    nullable: true,
    description:
      'What its page shows at an address. Without a selector, that is its default saved view, or else time across, at the latest periods that have figures.',
    args: {
      parameters: t.arg.string({
        description:
          'The query string: `row`, `column` and `filter`, `hierarchy-<dimension>=<key>`, and `open-<dimension>=<key>` for a node to have in sight. Others are passed over.',
      }),
    },
    resolve: async (entry, { parameters }) =>
      pivotOf(await withCube(entry, (view) => view), parameters ?? ''),
  }),
);
