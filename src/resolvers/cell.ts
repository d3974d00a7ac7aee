import { nodeView } from '../catalogue/view.js';
import { isSet, membersOf, soleNodeOf } from '../model/box.js';
import { statusOf, valueOf } from '../model/number.js';
import { formattedIn, measureNodeOf, positionIn, storedIn, textIn } from '../query/cell.js';
import type { Cell } from '../query/cell.js';
import { dimensionIndex } from '../query/coordinate.js';
import { builder, IN_MEMORY, langArg, languageOf } from './builder.js';
import { checkDecimals, DECIMALS_ARG } from './decimals.js';

export const dimensionArg = builder.args((t) => ({
  dimension: t.string({ required: true, description: "The dimension's key or label, or `time`." }),
}));

export const READS = {
  isInstant: true,
  waitsFor: ({ grid }: Cell) => (grid.isRead ? undefined : [grid.read()]),
};

/** Like `readCell`, but makes no closure for each cell of a grid that has been read. */
function onceRead<A, T>(
  resolve: (cell: Cell, args: A) => T,
): (cell: Cell, args: A) => T | Promise<T> {
  const later = (cell: Cell, args: A): Promise<T> =>
    cell.grid.read().then(() => resolve(cell, args));
  return (cell, args) => (cell.grid.isRead ? resolve(cell, args) : later(cell, args));
}

builder.objectType('Cell', {
  extensions: IN_MEMORY,
  description:
    "A place in a cube. Moving costs nothing; all values that one operation reads from one cube, at any depth, are fetched with one statement. Only a step that depends on values (`omit`, `order`, `top`) and has further moves below it takes one more. No cell's value depends on what else the operation asks for.",
  fields: (t) => ({
    value: t.float({
      extensions: READS,
      nullable: true,
      description: 'Unrounded. Null where the cell is empty or holds a marker.',
      resolve: onceRead((cell) => valueOf(storedIn(cell).raw)),
    }),
    text: t.string({
      extensions: READS,
      nullable: true,
      description:
        "Exact digits with a dot, rounded half away from zero to the measure's decimals; or the marker.",
      resolve: onceRead(textIn),
    }),
    formatted: t.string({
      extensions: READS,
      nullable: true,
      description: "`text` with the language's separators.",
      args: {
        ...langArg,
        decimals: t.arg.int(DECIMALS_ARG),
      },
      resolve: onceRead((cell, { lang, decimals }) =>
        formattedIn(cell, languageOf(cell.grid.view, lang).asked, checkDecimals(decimals)),
      ),
    }),
    raw: t.string({
      extensions: READS,
      nullable: true,
      description: 'As stored.',
      resolve: onceRead((cell) => storedIn(cell).raw),
    }),
    status: t.string({
      extensions: READS,
      nullable: true,
      description:
        'The marker that stands in place of a number (such as `..`), or a flag stored beside it.',
      resolve: onceRead((cell) => statusOf(storedIn(cell))),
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
        const position = positionIn(cell, dimensionIndex(view, dimension));
        const node = isSet(position) ? soleNodeOf(position) : position;
        return node && nodeView(view, node);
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
  }),
});
