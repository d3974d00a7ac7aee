import type { PropertyIs, Selection } from '../model/selection.js';
import type { Computed } from '../query/computed/measures.js';
import { builder } from './builder.js';
import { PERIOD_UNIT_ENUM } from './period.js';

export const StateEnum = builder.enumType('State', {
  description:
    "Where a run stands on its way to publication. An omitted `state` is the endpoint's, by default PROD.",
  values: {
    DEVE: { value: 'deve', description: 'Imported, and being worked on.' },
    TEST: { value: 'test', description: 'Being checked.' },
    BETA: { value: 'beta', description: 'Ready for a trial audience.' },
    PROD: { value: 'prod', description: 'Published.' },
  } as const,
});

export const OMIT_ENUM = {
  description:
    'Which cells to leave out. One with a marker such as `..` is neither empty nor zero.',
  values: {
    NONE: { description: 'Keep every cell.' },
    EMPTY: { description: 'Leave out cells that hold nothing.' },
    ZERO: { description: 'Leave out cells whose value is 0.' },
    EMPTY_AND_ZERO: { description: 'Leave out both.' },
  } as const,
};

export const OmitEnum = builder.enumType('Omit', OMIT_ENUM);

export const DIRECTION_ENUM = {
  description: 'Which way to sort.',
  values: {
    ASC: { description: 'Smallest first.' },
    DESC: { description: 'Largest first.' },
  } as const,
};

export const DirectionEnum = builder.enumType('Direction', DIRECTION_ENUM);

export const PROPERTY_IS = {
  description: 'A property that a node must have.',
  predicate: { required: true, description: 'Such as `unit` or `skos:exactMatch`.' },
  values: { required: true, description: 'It must be exactly one of these, in any language.' },
} as const;

/** The descriptions of the fields that a selection has in a dataset's own schema too. */
export const SELECTION_FIELDS = {
  children: {
    description: 'The children of each starting node. `false` stays on the starting nodes.',
  },
  leaves: { description: 'Moves to the nodes that have no children, on whatever level.' },
  search: {
    description: 'Keeps the nodes whose name holds these words, ignoring case and accents.',
  },
  having: {
    description: 'Keeps the nodes with all such properties, or such attributes in a star schema.',
  },
  from: {
    description:
      'The first node to keep. Like `to` and `except`, it takes a code, or a key where no code matches. On periods it goes by the calendar, and may be any period or day.',
  },
  to: {
    description:
      'The last node to keep. A node higher up keeps all that is under it, and a period is kept if it lies wholly inside the bounds.',
  },
  except: { description: 'Nodes to drop. A node higher up drops all that is under it.' },
  first: { description: 'Keep this many from the start.' },
  last: { description: 'Keep this many from the end; of periods, the latest.' },
  total: { description: 'Append the starting nodes, as totals. For the root, its `totalNode`.' },
};

export const PeriodUnitEnum = builder.enumType('PeriodUnit', PERIOD_UNIT_ENUM);

const PropertyIsInput = builder.inputRef<PropertyIs>('PropertyIs').implement({
  description: PROPERTY_IS.description,
  fields: (t) => ({
    predicate: t.string(PROPERTY_IS.predicate),
    values: t.stringList(PROPERTY_IS.values),
  }),
});

export const SelectionInput = builder.inputRef<Selection>('Selection');

SelectionInput.implement({
  description: `Nodes of one dimension, found in four steps.
1. Start from the nodes picked by one of \`keys\`, \`codes\`, \`names\`, \`refs\` or \`sids\`, in the order given; with none picked, from the node that an enclosing selection gave this dimension, else from the root.
2. Move to \`level\`, \`children\` or \`leaves\`. A selection that neither picks nor moves means \`children\`.
3. Narrow by \`having\` and \`search\`, then \`from\` and \`to\`, then \`except\`, then \`first\` or \`last\`.
4. With \`total\`, append the nodes of step 1.

A value that matches no node is an error. So is one that matches several, unless exactly one is on \`level\`. Each node is listed once.`,
  fields: (t) => ({
    dimension: t.string({
      required: true,
      description: "The dimension's key or label, or `time` for the one of time.",
    }),
    hierarchy: t.string({ description: "The hierarchy's key, if not the default one." }),
    keys: t.stringList({ description: 'Pick nodes by `key`.' }),
    codes: t.stringList({ description: 'Pick nodes by `code`. A period may be spelt in any way.' }),
    names: t.stringList({
      description:
        "Pick nodes by name: in the request's language, else in any; letter case is ignored.",
    }),
    refs: t.stringList({ description: "Pick nodes by `ref`, or by their concept's." }),
    sids: t.intList({ description: 'Pick nodes by surrogate id.' }),
    level: t.string({
      description: 'The nodes on this level below, or the one above, each starting node.',
    }),
    children: t.boolean(SELECTION_FIELDS.children),
    leaves: t.boolean(SELECTION_FIELDS.leaves),
    search: t.string(SELECTION_FIELDS.search),
    having: t.field({ type: [PropertyIsInput], ...SELECTION_FIELDS.having }),
    from: t.string(SELECTION_FIELDS.from),
    to: t.string(SELECTION_FIELDS.to),
    except: t.stringList(SELECTION_FIELDS.except),
    first: t.int(SELECTION_FIELDS.first),
    last: t.int(SELECTION_FIELDS.last),
    total: t.boolean(SELECTION_FIELDS.total),
  }),
});

export const stateArg = builder.args((t) => ({
  state: t.field({ type: StateEnum, description: "The state to look in, if not the endpoint's." }),
}));

/** A client's cache tells answers apart by their arguments, and knows nothing of headers or paths. */
export const ROOT_LANG = {
  description: "The language of everything under this field, in place of the request's.",
};

export const catalogueArgs = builder.args((t) => ({
  ...stateArg,
  lang: t.field({ type: 'Locale', ...ROOT_LANG }),
}));

export const runArgs = builder.args((t) => ({
  ...catalogueArgs,
  runId: t.string({ description: 'One of `Dataset.runs`, in place of the newest.' }),
}));

export const atArg = builder.args((t) => ({
  at: t.field({
    type: [SelectionInput],
    description: 'Where the cell stands, one selection a dimension.',
  }),
}));

export const pagingArgs = builder.args((t) => ({
  first: t.int({ description: 'The most to give.' }),
  offset: t.int({ defaultValue: 0, description: 'How many to skip.' }),
}));

export const ComputedInput = builder.inputRef<Computed>('Computed');

export const COMPUTED = {
  description: 'A measure worked out from others, cell by cell.',
  key: { required: true, description: 'What selections and other formulas call it.' },
  formula: {
    required: true,
    description:
      'Measures, numbers, `+ - * /`, comparisons and brackets, with functions such as `previous`, `change`, `growth`, `cumulative`, `moving_sum`, `moving_mean`, `share`, `at`, `if`, `coalesce`, `round` and `abs`. For example `100 * growth(visits, 1, "year")`. `measure("…")` names any measure.',
  },
  name: { description: 'Its label, if not the key.' },
  unit: { description: 'Its unit, such as per cent.' },
  decimals: { description: 'What `text` and `formatted` round to.' },
} as const;

ComputedInput.implement({
  description: COMPUTED.description,
  fields: (t) => ({
    key: t.string(COMPUTED.key),
    formula: t.string(COMPUTED.formula),
    name: t.string(COMPUTED.name),
    unit: t.string(COMPUTED.unit),
    decimals: t.int(COMPUTED.decimals),
  }),
});
