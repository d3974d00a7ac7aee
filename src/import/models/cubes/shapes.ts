import { z } from 'zod';
import { parseLanguage } from '../../../model/language.js';
import { list, name, oneOf, text, type Sourced } from '../json.js';

/** The objects of a Cubes model, with the keys that Kuutio acts on. */
export type Spec<Shape extends z.ZodRawShape> = z.infer<z.ZodObject<Shape>> & Sourced;

const record = z.record(z.string(), z.unknown()).optional();
const names = z.array(name).optional();
const order = oneOf(['asc', 'desc', 'ascending', 'descending']).optional();
const nonadditive = oneOf(['none', 'time', 'all', 'any']).optional();
const cardinality = oneOf(['tiny', 'low', 'medium', 'high', 'default']).optional();
export const windowSize = z.int().min(1).optional();
const locale = name.refine(parseLanguage, 'expected a language code such as "en"');

const DESCRIBED = { name, label: text, description: text, info: record };

export const ATTRIBUTE = {
  ...DESCRIBED,
  locales: z.array(locale).optional(),
  missing_value: z.union([z.string(), z.number(), z.boolean()]).optional(),
  format: text,
  order,
  expression: text,
};

export const LEVEL = {
  ...DESCRIBED,
  attributes: list,
  key: text,
  label_attribute: text,
  order_attribute: text,
  order,
  cardinality,
};

export const HIERARCHY = { ...DESCRIBED, levels: z.array(name).min(1) };

export const DIMENSION = {
  ...LEVEL,
  role: text,
  template: text,
  nonadditive,
  levels: list,
  hierarchies: list,
  hierarchy: list,
  default_hierarchy_name: text,
};

export const LINK = {
  name,
  alias: text,
  hierarchies: names,
  exclude_hierarchies: names,
  default_hierarchy_name: text,
  cardinality,
  nonadditive,
};

const CALCULATED = { ...ATTRIBUTE, formula: text, nonadditive, window_size: windowSize };

export const MEASURE = { ...CALCULATED, aggregates: names, aggregations: names };

export const AGGREGATE = { ...CALCULATED, function: text, measure: text };

export const COLUMN = {
  schema: text,
  table: text,
  column: z.union([name, z.array(name).min(1)]),
  extract: oneOf(
    // prettier-ignore
    ['millennium', 'century', 'decade', 'year', 'isoyear', 'quarter', 'month', 'week', 'day', 'doy',
      'dow', 'weekday', 'isodow', 'hour', 'minute', 'second', 'epoch'],
  ).optional(),
  function: z.string().regex(/^\w+$/).optional(),
};

export const JOIN = {
  name: text,
  master: z.unknown().optional(),
  detail: z.unknown().optional(),
  alias: text,
  method: oneOf(['match', 'master', 'detail']).optional(),
};

export const OPTIONS = {
  schema: text,
  dimension_schema: text,
  fact_prefix: text,
  fact_suffix: text,
  dimension_prefix: text,
  dimension_suffix: text,
};

export type Options = z.infer<z.ZodObject<typeof OPTIONS>>;

/** What a model hands down to its cubes. */
const PHYSICAL = {
  mappings: record,
  joins: list,
  store: text,
  datastore: text,
  options: record,
  browser_options: record,
};

export const CUBE = {
  ...DESCRIBED,
  ...PHYSICAL,
  category: text,
  dimensions: list,
  linked_dimensions: list,
  measures: list,
  aggregates: list,
  implicit_aggregates: z.boolean().optional(),
  details: list,
  key: text,
  fact: text,
  hierarchies: z.record(z.string(), z.array(name)).optional(),
  nonadditive,
};

export const MODEL = {
  ...PHYSICAL,
  name: text,
  label: text,
  locale: locale.optional(),
  translations: record,
  cubes: list,
  dimensions: list,
};
