import { z } from 'zod';
import { unreadable } from '../report.js';
import type { JsonObject } from './json.js';

/** Writers give null, or an empty array, for an object that has nothing in it. */
function fieldsOf(value: unknown): unknown {
  if (value instanceof Map) return Object.fromEntries([...value].filter(([, v]) => v !== null));
  return Array.isArray(value) && value.length === 0 ? {} : value;
}

function object<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.infer<z.ZodObject<Shape>>> {
  return z.preprocess(fieldsOf, z.object(shape, 'should be an object'));
}

const text = z.string('should be text');
const texts = z.union([text.transform((one) => [one]), z.array(text)], 'should be a list of texts');
const wholeNumber = text.regex(/^\d+(\.0+)?$/, 'should be a whole number').transform(Number);

function byId<T>(value: z.ZodType<T>): z.ZodType<Map<string, T>> {
  return z.preprocess(
    (given) => (Array.isArray(given) && given.length === 0 ? new Map() : given),
    z.map(z.string(), value, 'should be an object'),
  );
}

export const dimensionShape = object({
  category: object({
    index: z
      .union([z.array(text), byId(wholeNumber)], 'should list ids, or give a position for each id')
      .optional(),
    label: byId(text.nullable()).optional(),
    child: byId(texts.nullable()).optional(),
  }),
});

/** These fields are beside `dimension` in JSON-stat 2.0, and inside it in 1.x. */
export const layoutShape = object({
  id: texts,
  size: z.union(
    [wholeNumber.transform((one) => [one]), z.array(wholeNumber)],
    'should be a list of sizes',
  ),
  role: object({
    time: texts.optional(),
    geo: texts.optional(),
    metric: texts.optional(),
  }).optional(),
});

/** Parses an object of the file. `path` names it in error messages. */
export function parseAs<T>(shape: z.ZodType<T>, value: JsonObject, file: string, path = ''): T {
  const { data, error } = shape.safeParse(value);
  if (!error) return data;
  const [issue] = error.issues;
  const where = [path, ...(issue?.path ?? [])].filter((step) => step !== '').join('.');
  throw unreadable({ file, line: value.line }, `${where} ${issue?.message}.`);
}
