import { findMeasures, sliceAcross, type MeasureRef } from '../query/across/slice.js';
import { guardSlice } from '../query/cardinality.js';
import { builder } from './builder.js';
import { ComputedInput, SelectionInput, catalogueArgs } from './inputs.js';

const MeasureRefInput = builder.inputRef<MeasureRef>('MeasureRef').implement({
  description: 'A measure of a cube.',
  fields: (t) => ({
    cube: t.string({ required: true, description: "The cube's path." }),
    measure: t.string({ required: true, description: "The measure's key, code or name." }),
    as: t.string({ description: 'What formulas call it.' }),
  }),
});

builder.queryField('across', (t) =>
  t.field({
    type: 'Slice',
    nullable: true,
    description:
      "Measures of several cubes side by side, over the dimensions they share, which any cube's key may name. The measures are the last axis.",
    args: {
      measures: t.arg({
        type: [MeasureRefInput],
        required: true,
        description: 'The measures, in the order of their axis.',
      }),
      by: t.arg({
        type: [SelectionInput],
        description:
          'The other axes, outermost first. Each holds the nodes of all the cubes, with empty cells where a cube lacks one.',
      }),
      where: t.arg({
        type: [SelectionInput],
        description:
          "Where other shared dimensions stand. One that is left out stands at each cube's own default.",
      }),
      ...catalogueArgs,
      compute: t.arg({
        type: [ComputedInput],
        description: 'Computed measures follow the others.',
      }),
    },
    resolve: async (_, { measures, by, where, compute, ...chosen }, { requestContext }) => {
      const found = await findMeasures(requestContext, measures, chosen);
      const slice = await requestContext.timedInTurns(
        sliceAcross(found, by ?? [], where ?? [], compute ?? []),
      );
      return guardSlice(slice, [...(by ?? []), ...(where ?? [])]);
    },
  }),
);
