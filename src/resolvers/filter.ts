import type { CubeView, NodeView } from '../catalogue/view.js';
import type { Node } from '../model/dataset.js';
import { nameOf } from '../model/language.js';
import { stepParameter, type Choice } from '../summary/choices.js';
import { drillParameter, type Drill } from '../summary/drill.js';
import { selectedIn, type Filter, type FilterStep } from '../summary/filter.js';
import { isYes } from '../summary/xml.js';
import { builder } from './builder.js';

interface FilterView {
  readonly view: CubeView;
  readonly filter: Filter;
}

interface StepView extends FilterView {
  readonly step: FilterStep;
}

function seenIn(view: CubeView, nodes: readonly Node[]): NodeView[] {
  return nodes.map((node) => ({ view, node }));
}

export const ChoiceInput = builder.inputRef<Choice>('Choice');

ChoiceInput.implement({
  description: "A filter's key and the keys of the nodes chosen in it.",
  fields: (t) => ({
    filter: t.string({ required: true, description: "The filter's key." }),
    keys: t.stringList({
      required: true,
      description: 'Options of any of its steps. One in a later step implies those above it.',
    }),
  }),
});

const FilterStep = builder.objectRef<StepView>('FilterStep').implement({
  description: 'One drop-down list.',
  fields: (t) => ({
    name: t.string({
      description: "Its label: the dimension's name, or the level's.",
      resolve: ({ view, filter: { element, steps, tree }, step: { level } }) => {
        const byLevel = steps.length > 1 || element.attributes.get('label') === 'stage';
        return nameOf((byLevel && level) || tree.hierarchy.dimension, view.language);
      },
    }),
    parameter: t.string({
      description: "Its name in a page's URL.",
      resolve: ({ filter, step }) => stepParameter(filter, filter.steps.indexOf(step)),
    }),
    options: t.field({
      type: ['HierarchyNode'],
      description: 'What it offers.',
      resolve: ({ view, step }) => seenIn(view, step.options),
    }),
    selected: t.field({
      type: ['HierarchyNode'],
      description: 'What is chosen in it. A later list may have no choice.',
      resolve: ({ view, step }) => seenIn(view, step.selected),
    }),
  }),
});

export const FilterType = builder.objectRef<FilterView>('Filter').implement({
  description: 'A choice of nodes that the presentations of a report follow.',
  fields: (t) => ({
    key: t.string({
      description: 'What a `Choice` calls it.',
      resolve: ({ filter }) => filter.key,
    }),
    dimension: t.field({
      type: 'Dimension',
      description: 'The dimension that it chooses from.',
      resolve: ({ view, filter }) => ({ view, dimension: filter.tree.hierarchy.dimension }),
    }),
    hidden: t.boolean({
      description: 'Whether it is a constant, which callers cannot change.',
      resolve: ({ filter }) => filter.hidden,
    }),
    multiple: t.boolean({
      description: 'Whether a list takes several choices.',
      resolve: ({ filter }) => filter.multiple,
    }),
    searchable: t.boolean({
      description: 'Whether its lists should have a search box.',
      resolve: ({ filter }) => isYes(filter.element, 'search'),
    }),
    steps: t.field({
      type: [FilterStep],
      description:
        "One for each drop-down list; a later one offers what lies under the earlier one's choice.",
      resolve: ({ view, filter }) => filter.steps.map((step) => ({ view, filter, step })),
    }),
    selected: t.field({
      type: ['HierarchyNode'],
      description: 'The choice in the last list that has one.',
      resolve: ({ view, filter }) => seenIn(view, selectedIn(filter.steps)),
    }),
  }),
});

export const DrillType = builder.objectRef<Drill>('Drill').implement({
  description: "A dimension whose nodes have been replaced with some nodes' children.",
  fields: (t) => ({
    dimension: t.field({
      type: 'Dimension',
      description: 'The dimension.',
      resolve: (drill) => drill,
    }),
    parameter: t.string({
      description: "Its name in a page's URL.",
      resolve: ({ dimension }) => drillParameter(dimension),
    }),
    nodes: t.field({
      type: ['HierarchyNode'],
      description: 'The nodes whose children are shown.',
      resolve: ({ view, nodes }) => seenIn(view, nodes),
    }),
    trail: t.field({
      type: ['HierarchyNode'],
      description: 'The nodes above those that can be drilled into, from the top: the way back.',
      resolve: ({ view, trail }) => seenIn(view, trail),
    }),
  }),
});
