import { z } from 'zod';
import { MEASURE } from '../../model/dataset.js';
import { attributeOf, joinsOf, labelled, termsOf } from '../../model/star.js';
import type { Attribute, Join, StarDimension, StarLevel, Term } from '../../model/star.js';
import { quote } from '../../model/suggest.js';
import type { BijoeTables } from './bijoe-tables.js';
import {
  child,
  ModelFault,
  fieldOf,
  ignore,
  jsonItems,
  list,
  requiredName,
  parse,
  jsonLocation,
} from './json.js';
import { oneOf, optionalText, type ModelJson, type Sourced } from './json.js';

const strings = z.union([z.string().transform((one) => [one]), z.array(z.string())]);

const LEVEL = {
  name: requiredName,
  label: optionalText,
  join: strings.default([]),
  value: requiredName,
  value_label: optionalText,
  order_by: strings.optional(),
};

const DIMENSION = {
  ...LEVEL,
  type: oneOf(['integer', 'string', 'bool', 'date']).optional(),
  value: optionalText,
  sql_filter: optionalText,
  group_by: optionalText,
  members_query: optionalText,
  levels: list,
};

type LevelSpec = z.infer<z.ZodObject<typeof LEVEL>> & Sourced;

const DATE_LEVELS = [
  { key: 'year', label: 'Year', format: 'YYYY' },
  { key: 'month', label: 'Month', format: 'YYYY-MM' },
  { key: 'day', label: 'Day', format: 'YYYY-MM-DD' },
];

export function readBijoeDimension(json: ModelJson, tables: BijoeTables): StarDimension {
  const { report } = tables;
  const spec = parse(json, DIMENSION, report);
  const { name: key, value, members_query: query } = spec;
  if (key === MEASURE)
    throw new ModelFault(json, `the name ${quote(key)} is kept for the measures`);
  const joins = listedJoins(spec, tables);
  const ownLevels = jsonItems(json, 'levels').map((level) => parse(level, LEVEL, report));
  const isFlat = ownLevels.length === 0 && spec.type !== 'date';
  // Bi-Joe compares the values that `members_query` lists with `sql_filter`.
  const matched = isFlat && query && spec.sql_filter ? 'sql_filter' : 'value';
  warnOfUnused(spec, isFlat, matched, tables);

  let levels = ownLevels.map((level) => readLevel(level, 'value', level.value, joins, tables));
  let fields = levels.flatMap((level) => fieldsOf(`${key}.${level.key}`, level));
  if (levels.length === 0) {
    if (!value) throw new ModelFault(child(json, 'value'), '"value" is missing');
    const level = readLevel({ ...spec, value }, matched, spec[matched] ?? value, joins, tables);
    levels = isFlat ? [level] : dateLevels(level.term);
    fields = fieldsOf(key, level);
  }

  const what = `the members_query of ${quote(key)}`;
  const at = child(json, 'members_query');
  const sql = isFlat && query ? tables.fill(at, query, what).replace(/;\s*$/, '') : undefined;
  const hierarchy = {
    ...labelled(key, spec.label),
    levels,
    joins: joinsOf(levels.flatMap(termsOf)),
    membersQuery: sql === undefined ? undefined : { sql, what, at: jsonLocation(at), joins: [] },
  };
  return {
    ...labelled(key, spec.label),
    at: jsonLocation(json),
    what: `the dimension ${quote(key)}`,
    role: spec.type === 'date' ? 'time' : null,
    hierarchies: [hierarchy],
    fields,
  };
}

function warnOfUnused(
  spec: z.infer<z.ZodObject<typeof DIMENSION>> & Sourced,
  isFlat: boolean,
  matched: string,
  { report }: BijoeTables,
): void {
  const ofLevels = isFlat ? [] : (['value_label', 'order_by', 'members_query'] as const);
  for (const key of ['sql_filter', 'group_by', ...ofLevels] as const) {
    if (!spec[key] || key === matched || String(spec[key]) === spec.value) continue;
    const why = isFlat
      ? 'a member is the same in a filter as in a drill-down'
      : 'the dimension has levels';
    ignore(fieldOf(spec, key), report, `Kuutio goes by "value" instead, since ${why}.`);
  }
}

function listedJoins(spec: Pick<LevelSpec, 'join'> & Sourced, tables: BijoeTables): Join[] {
  return spec.join.flatMap((key, index) => tables.join(key, child(fieldOf(spec, 'join'), index)));
}

function readLevel(
  spec: LevelSpec,
  codeField: string,
  code: string,
  above: readonly Join[],
  tables: BijoeTables,
): StarLevel {
  const joins = [...above, ...listedJoins(spec, tables)];
  const termOf = (field: string, sql: string): Term =>
    tables.term(fieldOf(spec, field), sql, `the ${field} of ${quote(spec.name)}`, joins);
  const term = termOf(codeField, code);
  const order = (spec.order_by ?? []).flatMap(splitList).map((item) => {
    const [, sql = '', direction] =
      /^(.*?)(?:\s+(asc|desc))?(?:\s+nulls\s+\w+)?$/is.exec(item) ?? [];
    return { term: termOf('order_by', sql), descending: direction?.toLowerCase() === 'desc' };
  });
  const label = spec.value_label
    ? termOf('value_label', spec.value_label)
    : termOf('value', spec.value);
  return {
    ...labelled(spec.name, spec.label),
    term,
    label: attributeOf('label', label),
    properties: [],
    order: order.length > 0 ? order : [{ term, descending: false }],
  };
}

/** The items of an SQL list, whose commas in brackets and quotes do not count. */
function splitList(sql: string): string[] {
  const items = [''];
  let depth = 0;
  for (const [token] of sql.matchAll(/'[^']*'|"[^"]*"|./gs)) {
    depth += Number(token === '(' || token === '[') - Number(token === ')' || token === ']');
    if (token === ',' && depth === 0) items.push('');
    else items.push(`${items.pop()}${token}`);
  }
  return items.map((item) => item.trim()).filter(Boolean);
}

function dateLevels(date: Term): StarLevel[] {
  return DATE_LEVELS.map(({ key, label, format }) => {
    const term = { ...date, sql: `date_part('${key}', ${date.sql})` };
    return {
      ...labelled(key, label),
      term,
      label: attributeOf('label', { ...date, sql: `to_char(${date.sql}, '${format}')` }),
      properties: [],
      order: [{ term, descending: false }],
    };
  });
}

function fieldsOf(key: string, { term, label }: StarLevel): Attribute[] {
  const isLabelled = label.terms[0].sql !== term.sql;
  return [attributeOf(key, term), ...(isLabelled ? [{ ...label, key: `${key}.label` }] : [])];
}
