import { z } from 'zod';
import type { Selection } from '../../model/selection.js';

const [text, texts] = [z.string().nullish(), z.array(z.string()).readonly().nullish()];
const [number, flag] = [z.int().nullish(), z.boolean().nullish()];

const selection = z.object({
  dimension: z.string(),
  hierarchy: text,
  keys: texts,
  codes: texts,
  names: texts,
  refs: texts,
  sids: z.array(z.int()).readonly().nullish(),
  level: text,
  children: flag,
  leaves: flag,
  search: text,
  having: z
    .array(z.object({ predicate: z.string(), values: z.array(z.string()).readonly() }))
    .readonly()
    .nullish(),
  from: text,
  to: text,
  except: texts,
  first: number,
  last: number,
  total: flag,
} satisfies Record<keyof Selection, z.ZodType>);

export const Computations = z.array(
  z.object({ key: z.string(), formula: z.string(), name: text, unit: text, decimals: number }),
);

/** The arguments that gave a cube its computed measures. Ids hold them, so that `node` can make it again. */
export const Recipe = z.object({
  compute: Computations.min(1).readonly(),
  across: z
    .object({
      measures: z.array(z.object({ cube: z.string(), runId: text, measure: z.string(), as: text })),
      by: z.array(selection).readonly(),
      where: z.array(selection).readonly(),
    })
    .optional(),
});

export type Recipe = z.infer<typeof Recipe>;
