import { z } from 'zod';
import { unreadable } from '../report.js';
import { JsonObject, type Json } from './json.js';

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

/** For descriptive fields: a malformed one is dropped, since the figures can be read without it. */
function ignoreIfInvalid<T>(shape: z.ZodType<T>): z.ZodType<T | undefined> {
  return shape.optional().catch(undefined);
}

const optionalText = ignoreIfInvalid(text).optional();
const notes = ignoreIfInvalid(texts.transform((list) => list.join('\n\n'))).optional();

const unit = object({
  label: optionalText,
  base: optionalText,
  symbol: optionalText,
  multiplier: optionalText,
  decimals: optionalText,
});

export const dimensionShape = object({
  label: optionalText,
  note: notes,
  extension: ignoreIfInvalid(object({ eliminationValueCode: optionalText })).optional(),
  category: object({
    index: z
      .union([z.array(text), byId(wholeNumber)], 'should list ids, or give a position for each id')
      .optional(),
    label: byId(text.nullable()).optional(),
    child: byId(texts.nullable()).optional(),
    note: ignoreIfInvalid(byId(notes)).optional(),
    unit: ignoreIfInvalid(byId(ignoreIfInvalid(unit))).optional(),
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

export const descriptionShape = object({
  label: optionalText,
  source: optionalText,
  updated: optionalText,
  href: optionalText,
  note: notes,
  extension: ignoreIfInvalid(
    object({
      lang: optionalText,
      px: ignoreIfInvalid(object({ language: optionalText })).optional(),
      status: ignoreIfInvalid(object({ label: byId(text) })).optional(),
    }),
  ).optional(),
});

/** Parses an object of the file. `path` names it in error messages. */
export function parseAs<T>(shape: z.ZodType<T>, value: JsonObject, file: string, path = ''): T {
  const { data, error } = shape.safeParse(value);
  if (!error) return data;
  const [issue] = error.issues;
  const where = [path, ...(issue?.path ?? [])].filter((step) => step !== '').join('.');
  throw unreadable({ file, line: value.line }, `${where} ${issue?.message}.`);
}

export function objectAt(parent: Json | undefined, key: string): JsonObject | undefined {
  const value = parent instanceof JsonObject ? parent.get(key) : undefined;
  return value instanceof JsonObject ? value : undefined;
}
