import { andThen } from '../model/work.js';
import { listSome } from '../query/list-cells.js';
import { linkedCell, readForShare, rollUp, shareIn, shift } from '../query/move-cell.js';
import { drill, moveCell } from '../query/select-from-cell.js';
import { builder } from './builder.js';
import { dimensionArg } from './cell.js';
import { DirectionEnum, OmitEnum, PeriodUnitEnum, SelectionInput } from './inputs.js';

/** A move is timed where it is made, once for a whole list. */
const MOVES = { isInstant: true };

builder.objectFields('Cell', (t) => ({
  at: t.field({
    extensions: MOVES,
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
    extensions: MOVES,
    type: ['Cell'],
    description: 'The cells below this one.',
    args: {
      by: t.arg({
        type: SelectionInput,
        required: true,
        description: "The nodes to go to, starting from this cell's.",
      }),
      omit: t.arg({ type: OmitEnum, defaultValue: 'NONE', description: 'Cells to leave out.' }),
      order: t.arg({ type: DirectionEnum, description: 'Sorts by value, with empty cells last.' }),
      first: t.arg.int({ description: 'The most to give, after `omit` and `order`.' }),
    },
    resolve: (cell, args) => andThen(drill(cell, args.by), (cells) => listSome(cells, args)),
  }),
  shift: t.field({
    extensions: MOVES,
    type: 'Cell',
    nullable: true,
    description:
      'The cell so many periods later, or earlier if negative. With `unit: YEAR`, the same period in another year. Null where the cube has no such period.',
    args: {
      by: t.arg.int({
        required: true,
        defaultValue: -1,
        description: 'How many periods, or units.',
      }),
      unit: t.arg({
        type: PeriodUnitEnum,
        description: "What `by` counts, if not the cell's own periods.",
      }),
      dimension: t.arg.string({
        description: 'Which dimension of time, where the cell has periods on several.',
      }),
    },
    resolve: shift,
  }),
  rollUp: t.field({
    extensions: MOVES,
    type: 'Cell',
    nullable: true,
    description:
      'This cell one step up a dimension, where the last step leads to its `totalNode`. Null at the top.',
    args: dimensionArg,
    resolve: (cell, { dimension }) => rollUp(cell, dimension),
  }),
  share: t.float({
    extensions: {
      ...MOVES,
      waitsFor: (cell, { dimension, level }) => readForShare(cell, rollUp(cell, dimension, level)),
    },
    nullable: true,
    description:
      '`value` divided by the value one step up, or at `level`. Null where that is missing or zero.',
    args: {
      ...dimensionArg,
      level: t.arg.string({ description: 'The level of the whole, such as that of the root.' }),
    },
    resolve: (cell, { dimension, level }) => {
      const whole = rollUp(cell, dimension, level);
      const reading = readForShare(cell, whole);
      return reading ? Promise.all(reading).then(() => shareIn(cell, whole)) : shareIn(cell, whole);
    },
  }),
  lower: t.field({
    extensions: MOVES,
    type: 'Cell',
    nullable: true,
    description: 'The lower confidence limit, where the measure names one.',
    resolve: (cell) => linkedCell(cell, 'ci_lower'),
  }),
  upper: t.field({
    extensions: MOVES,
    type: 'Cell',
    nullable: true,
    description: 'The upper confidence limit, where the measure names one.',
    resolve: (cell) => linkedCell(cell, 'ci_upper'),
  }),
  sampleSize: t.field({
    extensions: MOVES,
    type: 'Cell',
    nullable: true,
    description: 'The sample size, where the measure names one.',
    resolve: (cell) => linkedCell(cell, 'n'),
  }),
}));
