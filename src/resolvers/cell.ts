import { nodeView } from '../catalogue/view.js';
import { isSet, membersOf } from '../model/box.js';
import { formattedOf, statusOf, valueOf } from '../model/number.js';
import {
  decimalsOf,
  drill,
  linkedCell,
  measureNodeOf,
  moveCell,
  positionIn,
  readCell,
  rollUp,
  shareOf,
  textIn,
} from '../query/cell.js';
import type { Cell } from '../query/cell.js';
import { dimensionIndex } from '../query/coordinate.js';
import { builder, IN_MEMORY, langArg, languageOf } from './builder.js';
import { SelectionInput } from './inputs.js';

const dimensionArg = builder.args((t) => ({
  dimension: t.string({ required: true, description: "The dimension's key." }),
}));

const READS = { waitsFor: ({ grid }: Cell) => (grid.isRead ? undefined : grid.read()) };

builder.objectType('Cell', {
  extensions: IN_MEMORY,
  description:
    "A place in a cube. Moving costs nothing; all values that one operation reads from one cube, at any depth, are fetched with one statement. Only a step that depends on values (`omit`, `order`) and has further moves below it takes one more. No cell's value depends on what else the operation asks for.",
  fields: (t) => ({
    value: t.float({
      extensions: READS,
      nullable: true,
      description: 'Unrounded. Null where the cell is empty or holds a marker.',
      resolve: (cell) => readCell(cell, ({ raw }) => valueOf(raw)),
    }),
    text: t.string({
      extensions: READS,
      nullable: true,
      description:
        "Exact digits with a dot, rounded half away from zero to the measure's decimals; or the marker.",
      resolve: (cell) => readCell(cell, () => textIn(cell)),
    }),
    formatted: t.string({
      extensions: READS,
      nullable: true,
      description: "`text` with the language's separators.",
      args: langArg,
      resolve: (cell, { lang }) =>
        readCell(cell, (stored) =>
          formattedOf(stored, decimalsOf(cell), languageOf(cell.grid.view, lang).asked),
        ),
    }),
    raw: t.string({
      extensions: READS,
      nullable: true,
      description: 'As stored.',
      resolve: (cell) => readCell(cell, ({ raw }) => raw),
    }),
    status: t.string({
      extensions: READS,
      nullable: true,
      description:
        'The marker that stands in place of a number (such as `..`), or a flag stored beside it.',
      resolve: (cell) => readCell(cell, statusOf),
    }),
    nodes: t.field({
      type: ['HierarchyNode'],
      description: 'One for each dimension; all the members where a set is aggregated.',
      resolve: (cell) => {
        const { view } = cell.grid;
        return view.dimensions
          .flatMap((_, dimension) => membersOf(positionIn(cell, dimension)))
          .map((node) => nodeView(view, node));
      },
    }),
    node: t.field({
      extensions: { isInstant: true },
      type: 'HierarchyNode',
      nullable: true,
      description: 'Where it stands on one dimension. Null where a set is aggregated.',
      args: dimensionArg,
      resolve: (cell, { dimension }) => {
        const { view } = cell.grid;
        const node = positionIn(cell, dimensionIndex(view, dimension));
        return isSet(node) ? null : nodeView(view, node);
      },
    }),
    measure: t.field({
      type: 'Measure',
      nullable: true,
      description: 'What its value measures. Null at a folder of measures.',
      resolve: (cell) => {
        const node = measureNodeOf(cell);
        return node.measure && nodeView(cell.grid.view, node);
      },
    }),
    at: t.field({
      type: 'Cell',
      nullable: true,
      description: 'This cell with some of its nodes replaced.',
      args: {
        where: t.arg({
          type: [SelectionInput],
          required: true,
          description: 'The new nodes, one selection a dimension.',
        }),
      },
      resolve: (cell, { where }) => moveCell(cell, where),
    }),
    drill: t.field({
      type: ['Cell'],
      description: 'The cells below this one.',
      args: {
        by: t.arg({
          type: SelectionInput,
          required: true,
          description: "The nodes to go to, starting from this cell's.",
        }),
      },
      resolve: (cell, { by }) => drill(cell, by),
    }),
    rollUp: t.field({
      type: 'Cell',
      nullable: true,
      description:
        'This cell one step up a dimension, where the last step leads to its `totalNode`. Null at the top.',
      args: dimensionArg,
      resolve: (cell, { dimension }) => rollUp(cell, dimension),
    }),
    share: t.float({
      nullable: true,
      description:
        '`value` divided by the value one step up, or at `level`. Null where that is missing or zero.',
      args: {
        ...dimensionArg,
        level: t.arg.string({ description: 'The level of the whole, such as that of the root.' }),
      },
      resolve: (cell, { dimension, level }) => shareOf(cell, dimension, level),
    }),
    lower: t.field({
      type: 'Cell',
      nullable: true,
      description: 'The lower confidence limit, where the measure names one.',
      resolve: (cell) => linkedCell(cell, 'ci_lower'),
    }),
    upper: t.field({
      type: 'Cell',
      nullable: true,
      description: 'The upper confidence limit, where the measure names one.',
      resolve: (cell) => linkedCell(cell, 'ci_upper'),
    }),
    sampleSize: t.field({
      type: 'Cell',
      nullable: true,
      description: 'The sample size, where the measure names one.',
      resolve: (cell) => linkedCell(cell, 'n'),
    }),
  }),
});
