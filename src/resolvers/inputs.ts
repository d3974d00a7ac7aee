import type { Selection } from '../model/selection.js';
import { builder } from './builder.js';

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

export const SelectionInput = builder.inputRef<Selection>('Selection');

SelectionInput.implement({
  description: `Nodes of one dimension, found in four steps.
1. Start from the nodes picked by one of \`keys\`, \`codes\`, \`names\`, \`refs\` or \`sids\`, in the order given; with none picked, from the node that an enclosing selection gave this dimension, else from the root.
2. Move to \`level\` or to \`children\`. A selection that neither picks nor moves means \`children\`.
3. Narrow by \`from\` and \`to\`, then \`except\`, then \`first\` or \`last\`.
4. With \`total\`, append the nodes of step 1.

A value that matches no node is an error. So is one that matches several, unless exactly one is on \`level\`. Each node is listed once.`,
  fields: (t) => ({
    dimension: t.string({ required: true, description: "The dimension's key." }),
    hierarchy: t.string({ description: "The hierarchy's key, if not the default one." }),
    keys: t.stringList({ description: 'Pick nodes by `key`.' }),
    codes: t.stringList({ description: 'Pick nodes by `code`.' }),
    names: t.stringList({
      description:
        "Pick nodes by name: in the request's language, else in any; letter case is ignored.",
    }),
    refs: t.stringList({ description: 'Pick nodes by `ref`.' }),
    sids: t.intList({ description: 'Pick nodes by surrogate id.' }),
    level: t.string({
      description: 'The nodes on this level below, or the one above, each starting node.',
    }),
    children: t.boolean({
      description: 'The children of each starting node. `false` stays on the starting nodes.',
    }),
    from: t.string({
      description:
        'The first node to keep, in hierarchy order. Like `to` and `except`, it takes a code, or a key where no code matches.',
    }),
    to: t.string({
      description: 'The last node to keep. A node higher up keeps all that is under it.',
    }),
    except: t.stringList({
      description: 'Nodes to drop. A node higher up drops all that is under it.',
    }),
    first: t.int({ description: 'Keep this many from the start.' }),
    last: t.int({ description: 'Keep this many from the end.' }),
    total: t.boolean({ description: 'Append the starting nodes, as totals.' }),
  }),
});

export const stateArg = builder.args((t) => ({
  state: t.field({ type: StateEnum, description: "The state to look in, if not the endpoint's." }),
}));

export const runArgs = builder.args((t) => ({
  ...stateArg,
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
