import type { z } from 'zod';
import { MEASURE } from '../../model/dataset.js';
import { attributeOf, joinsOf, labelled, termsOf } from '../../model/star.js';
import type { Attribute, StarDimension, StarHierarchy, StarLevel } from '../../model/star.js';
import { quote } from '../../model/suggest.js';
import { dateLevels, groupingOf, inSeconds, LEVEL, listedJoins } from './bijoe-level.js';
import { readLevel, unaggregated, type Code, type LevelSpec } from './bijoe-level.js';
import type { BijoeTables } from './bijoe-tables.js';
import { child, fieldOf, ignore, jsonItems, jsonLocation, list, ModelFault } from './json.js';
import { oneOf, optionalText, parse, SOURCE, type ModelJson, type Sourced } from './json.js';

const DIMENSION = {
  ...LEVEL,
  type: oneOf(['integer', 'string', 'bool', 'date', 'duration']).optional(),
  value: optionalText,
  sql_filter: optionalText,
  members_query: optionalText,
  levels: list,
};

type DimensionSpec = z.infer<z.ZodObject<typeof DIMENSION>> & Sourced;
type Members = Pick<StarDimension, 'hierarchies' | 'fields'>;

export function readBijoeDimension(json: ModelJson, tables: BijoeTables): StarDimension {
  const spec = parse(json, DIMENSION, tables.report);
  const { name: key } = spec;
  if (key === MEASURE)
    throw new ModelFault(json, `the name ${quote(key)} is kept for the measures`);
  const levels = jsonItems(json, 'levels').map((level) => parse(level, LEVEL, tables.report));
  return {
    ...labelled(key, spec.label),
    at: jsonLocation(json),
    what: `the dimension ${quote(key)}`,
    role: spec.type === 'date' ? 'time' : null,
    ...(levels.length > 0 ? membersOfLevels(spec, levels, tables) : membersOfValue(spec, tables)),
  };
}

function membersOfLevels(
  spec: DimensionSpec,
  written: readonly LevelSpec[],
  tables: BijoeTables,
): Members {
  const unused = ['sql_filter', 'group_by', 'value_label', 'order_by', 'members_query'] as const;
  warnOfUnused(spec, unused, 'the dimension has levels', tables);
  const joins = listedJoins(spec, tables);
  const levels = written.map((level) => readLevel(level, groupingOf(level), joins, tables));
  return {
    hierarchies: [hierarchyOf(spec, levels)],
    fields: levels.flatMap((level) => fieldsOf(`${spec.name}.${level.key}`, level)),
  };
}

function membersOfValue(dimension: DimensionSpec, tables: BijoeTables): Members {
  const { name, type, value, sql_filter: filter } = dimension;
  if (!value) throw new ModelFault(fieldOf(dimension, 'value'), '"value" is missing');
  const spec = { ...dimension, value };
  const query = type === 'date' ? undefined : spec.members_query;
  if (type === 'date') {
    const unused = ['group_by', 'value_label', 'order_by', 'members_query'] as const;
    warnOfUnused(spec, unused, 'the dimension has levels', tables);
  } else if (query) warnOfUnused(spec, ['group_by'], '"members_query" lists the members', tables);

  const byValue: Code = { field: 'value', sql: value };
  const filtered: Code = filter ? { field: 'sql_filter', sql: filter } : byValue;
  // Bi-Joe compares the values that `members_query` lists with `sql_filter`.
  const grouped = query ? filtered : type === 'date' ? byValue : groupingOf(spec);
  const levelBy = (one: LevelSpec, code: Code): StarLevel => {
    const level = readLevel(one, code, [], tables);
    const isDuration = type === 'duration' && code.field !== 'group_by' && !query;
    return isDuration ? inSeconds(level, one) : level;
  };
  const levelsOf = (level: StarLevel): StarLevel[] =>
    type === 'date' ? dateLevels(level.term) : [level];

  const level = levelBy(spec, grouped);
  const hierarchies: [StarHierarchy, ...StarHierarchy[]] = [hierarchyOf(spec, levelsOf(level))];
  if (query) {
    const [at, what] = [
      child(spec[SOURCE], 'members_query'),
      `the members_query of ${quote(name)}`,
    ];
    const sql = tables.fill(at, query, what).replace(/;\s*$/, '');
    const membersQuery = { sql, what, at: jsonLocation(at), joins: [] };
    hierarchies[0] = { ...hierarchies[0], membersQuery };
  }
  // A filter may part the facts in another way than a drill-down, so it has members of its own.
  if (filtered.sql !== grouped.sql && unaggregated(filtered.sql) === filtered.sql) {
    const key = name === 'filter' ? 'sql_filter' : 'filter';
    const plain = { name: key, join: spec.join, value: filtered.sql, [SOURCE]: spec[SOURCE] };
    hierarchies.push(hierarchyOf(plain, levelsOf(levelBy(plain, filtered))));
  }
  return { hierarchies, fields: fieldsOf(name, level) };
}

function hierarchyOf(
  { name, label }: Pick<LevelSpec, 'name' | 'label'>,
  levels: readonly StarLevel[],
): StarHierarchy {
  return { ...labelled(name, label), levels, joins: joinsOf(levels.flatMap(termsOf)) };
}

function warnOfUnused(
  spec: DimensionSpec,
  keys: readonly Exclude<keyof typeof DIMENSION, 'levels'>[],
  why: string,
  { report }: BijoeTables,
): void {
  for (const key of keys.filter((one) => spec[one] && String(spec[one]) !== spec.value))
    ignore(fieldOf(spec, key), report, `Kuutio goes by "value" instead, since ${why}.`);
}

function fieldsOf(key: string, { term, label }: StarLevel): Attribute[] {
  const isLabelled = label.terms[0].sql !== term.sql;
  return [attributeOf(key, term), ...(isLabelled ? [{ ...label, key: `${key}.label` }] : [])];
}
