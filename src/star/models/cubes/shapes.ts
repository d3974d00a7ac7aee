import { z } from 'zod';
import { MAX_COUNT } from '../../../model/formula/parse.js';
import { parseLanguage } from '../../../model/language.js';
import { list, requiredName, oneOf, optionalText, timeZoneName, type Sourced } from '../json.js';

/** The objects of a Cubes model, with the keys that Kuutio acts on. */
export type Spec<Shape extends z.ZodRawShape> = z.infer<z.ZodObject<Shape>> & Sourced;

const record = z.record(z.string(), z.unknown()).optional();
const names = z.array(requiredName).optional();
const order = oneOf(['asc', 'desc', 'ascending', 'descending']).optional();
const nonadditive = oneOf(['none', 'time', 'all', 'any']).optional();
const cardinality = oneOf(['tiny', 'low', 'medium', 'high', 'default']).optional();
export const windowSize = z.int().min(1).max(MAX_COUNT).optional();
/** A slicer.ini has only text. */
const flag = z.union([z.boolean(), z.stringbool()], 'expected true or false').optional();
const locale = requiredName.refine(parseLanguage, 'expected a language code such as "en"');

const DESCRIBED = {
  name: requiredName,
  label: optionalText,
  description: optionalText,
  info: record,
};

export const ATTRIBUTE = {
  ...DESCRIBED,
  locales: z.array(locale).optional(),
  missing_value: z.union([z.string(), z.number(), z.boolean()]).optional(),
  format: optionalText,
  order,
  expression: optionalText,
};

export const LEVEL = {
  ...DESCRIBED,
  attributes: list,
  key: optionalText,
  label_attribute: optionalText,
  order_attribute: optionalText,
  order,
  cardinality,
  role: optionalText,
};

export const HIERARCHY = { ...DESCRIBED, levels: z.array(requiredName).min(1) };

export const DIMENSION = {
  ...LEVEL,
  category: optionalText,
  template: optionalText,
  nonadditive,
  levels: list,
  hierarchies: list,
  hierarchy: list,
  default_hierarchy_name: optionalText,
};

export const LINK = {
  name: requiredName,
  alias: optionalText,
  hierarchies: names,
  exclude_hierarchies: names,
  default_hierarchy_name: optionalText,
  cardinality,
  nonadditive,
};

const CALCULATED = { ...ATTRIBUTE, formula: optionalText, nonadditive, window_size: windowSize };

export const MEASURE_SHAPE = { ...CALCULATED, aggregates: names, aggregations: names };

export const AGGREGATE = { ...CALCULATED, function: optionalText, measure: optionalText };

export const COLUMN = {
  schema: optionalText,
  table: optionalText,
  column: z.union([requiredName, z.array(requiredName).min(1)]),
  extract: oneOf(
    // prettier-ignore
    ['millennium', 'century', 'decade', 'year', 'isoyear', 'quarter', 'month', 'week', 'day', 'doy',
      'dow', 'weekday', 'isodow', 'hour', 'minute', 'second', 'epoch'],
  ).optional(),
  function: z.string().regex(/^\w+$/).optional(),
};

export const JOIN = {
  name: optionalText,
  master: z.unknown().optional(),
  detail: z.unknown().optional(),
  alias: optionalText,
  method: oneOf(['match', 'master', 'detail']).optional(),
};

export const OPTIONS = {
  schema: optionalText,
  dimension_schema: optionalText,
  fact_prefix: optionalText,
  fact_suffix: optionalText,
  dimension_prefix: optionalText,
  dimension_suffix: optionalText,
  use_denormalization: flag,
  denormalized_view: optionalText,
  denormalized_view_prefix: optionalText,
  denormalized_view_schema: optionalText,
  implicit_aggregates: flag,
};

export type Options = z.infer<z.ZodObject<typeof OPTIONS>>;

/** What a model hands down to its cubes. */
const PHYSICAL = {
  mappings: record,
  joins: list,
  store: optionalText,
  datastore: optionalText,
  options: record,
  browser_options: record,
  implicit_aggregates: flag,
};

export const CUBE = {
  ...DESCRIBED,
  ...PHYSICAL,
  category: optionalText,
  dimensions: list,
  linked_dimensions: list,
  measures: list,
  aggregates: list,
  details: list,
  key: z.union([z.string(), z.literal(false)], 'expected a name or false').optional(),
  fact: optionalText,
  hierarchies: z.record(z.string(), z.array(requiredName)).optional(),
  nonadditive,
};

export const MODEL = {
  ...PHYSICAL,
  name: optionalText,
  label: optionalText,
  description: optionalText,
  locale: locale.optional(),
  timezone: timeZoneName,
  translations: record,
  cubes: list,
  dimensions: list,
};
