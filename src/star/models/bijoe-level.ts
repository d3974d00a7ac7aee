import { z } from 'zod';
import { attributeOf, labelled, property } from '../../model/star.js';
import type { Join, StarLevel, Term } from '../../model/star.js';
import { quote } from '../../model/suggest.js';
import type { BijoeTables } from './bijoe-tables.js';
import { child, fieldOf, optionalText, requiredName, type Sourced } from './json.js';

const strings = z.union([z.string().transform((one) => [one]), z.array(z.string())]);

export const LEVEL = {
  name: requiredName,
  label: optionalText,
  join: strings.default([]),
  value: requiredName,
  value_label: optionalText,
  group_by: strings.optional(),
  order_by: strings.optional(),
};

export type LevelSpec = z.infer<z.ZodObject<typeof LEVEL>> & Sourced;

/** The SQL that tells a level's members apart, and the key that it is written under. */
export interface Code {
  readonly field: 'value' | 'group_by' | 'sql_filter';
  readonly sql: string;
}

const DATE_LEVELS = [
  { key: 'year', label: 'Year', format: 'YYYY' },
  { key: 'month', label: 'Month', format: 'YYYY-MM' },
  { key: 'day', label: 'Day', format: 'YYYY-MM-DD' },
];

export function listedJoins(spec: Pick<LevelSpec, 'join'> & Sourced, tables: BijoeTables): Join[] {
  return spec.join.flatMap((key, index) => tables.join(key, child(fieldOf(spec, 'join'), index)));
}

/** What a drill-down groups by. It is `value` wherever `group_by` only spells that out. */
export function groupingOf({ value, value_label, group_by = [] }: LevelSpec): Code {
  const listed = group_by.flatMap(splitList);
  // SQL makes a model list the label beside the value, though it parts no group.
  const items = listed.includes(value) ? listed.filter((one) => one !== value_label) : listed;
  const [first = value, second] = items;
  if (second === undefined) return { field: first === value ? 'value' : 'group_by', sql: first };
  if (items.every((one) => value.includes(one))) return { field: 'value', sql: value };
  return { field: 'group_by', sql: `ROW(${items.join(', ')})::text` };
}

/** Beside `group_by`, `min(town)` picks one of a group's values to show. Gives that `town`. */
export function unaggregated(sql: string): string {
  const [, inside] = /^\s*(?:min|max|any_value)\s*\((.*)\)\s*$/is.exec(sql) ?? [];
  // In `min(a) || min(b)`, the first bracket closes before the last.
  return inside !== undefined && tokensOf(inside).every(({ depth }) => depth >= 0) ? inside : sql;
}

export function readLevel(
  spec: LevelSpec,
  code: Code,
  above: readonly Join[],
  tables: BijoeTables,
): StarLevel {
  const joins = [...above, ...listedJoins(spec, tables)];
  const termOf = (field: string, written: string): Term => {
    const sql = code.field === 'group_by' ? unaggregated(written) : written;
    return tables.term(fieldOf(spec, field), sql, `the ${field} of ${quote(spec.name)}`, joins);
  };
  const term = termOf(code.field, code.sql);
  const order = (spec.order_by ?? []).flatMap(splitList).map((item) => {
    const [, sql = '', direction] =
      /^(.*?)(?:\s+(asc|desc))?(?:\s+nulls\s+\w+)?$/is.exec(item) ?? [];
    return { term: termOf('order_by', sql), descending: direction?.toLowerCase() === 'desc' };
  });
  const value = termOf('value', spec.value);
  const label = spec.value_label ? termOf('value_label', spec.value_label) : value;
  const usual = { term: code.field === 'group_by' ? value : term, descending: false };
  return {
    ...labelled(spec.name, spec.label),
    term,
    label: attributeOf('label', label),
    properties: [],
    order: order.length > 0 ? order : [usual],
  };
}

export function dateLevels(date: Term): StarLevel[] {
  return DATE_LEVELS.map(({ key, label, format }) => {
    const term = { ...date, sql: `date_part('${key}', ${date.sql})` };
    return {
      key,
      notes: [property('name', label), property('role', key)],
      term,
      label: attributeOf('label', { ...date, sql: `to_char(${date.sql}, '${format}')` }),
      properties: [],
      order: [{ term, descending: false }],
    };
  });
}

/** A level of durations has seconds for codes, so `1 day` and `24 hours` are one member. */
export function inSeconds(level: StarLevel, spec: LevelSpec): StarLevel {
  // By way of text, a number of seconds is read as an interval too.
  const seconds = `extract(epoch FROM (${level.term.sql}\n)::text::interval)::numeric`;
  const term = { ...level.term, sql: seconds };
  const name = { ...term, sql: `justify_hours(${seconds} * interval '1 second')::text` };
  return {
    ...level,
    notes: [...level.notes, property('unit', 's')],
    term,
    label: spec.value_label ? level.label : attributeOf('label', name),
    order: spec.order_by ? level.order : [{ term, descending: false }],
  };
}

/** The characters of some SQL, with a quoted text as one, and how deep in brackets each leaves it. */
function tokensOf(sql: string): { token: string; depth: number }[] {
  let depth = 0;
  return [...sql.matchAll(/'[^']*'|"[^"]*"|./gs)].map(([token]) => {
    depth += Number(token === '(' || token === '[') - Number(token === ')' || token === ']');
    return { token, depth };
  });
}

/** The items of an SQL list, whose commas in brackets and quotes do not count. */
function splitList(sql: string): string[] {
  const items = [''];
  for (const { token, depth } of tokensOf(sql)) {
    if (token === ',' && depth === 0) items.push('');
    else items.push(`${items.pop()}${token}`);
  }
  return items.map((item) => item.trim()).filter(Boolean);
}
