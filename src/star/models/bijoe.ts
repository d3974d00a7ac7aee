import { z } from 'zod';
import type { Report } from '../../import/report.js';
import { attributeOf, labelled, property } from '../../model/star.js';
import type { StarCube, StarMeasure, StarModel, Store } from '../../model/star.js';
import { quote } from '../../model/suggest.js';
import { readBijoeDimension } from './bijoe-dimension.js';
import { BijoeTables } from './bijoe-tables.js';
import { connectionUrl } from './connection.js';
import {
  byName,
  child,
  declaredName,
  isRecord,
  jsonItems,
  jsonLocation,
  list,
  ModelFault,
  oneOf,
  optionalText,
  parse,
  readEach,
  requiredName,
  timeZoneName,
} from './json.js';
import type { ModelJson } from './json.js';

const MODEL = {
  name: optionalText,
  label: optionalText,
  pg_dsn: optionalText,
  search_path: z.array(requiredName).default([]),
  timezone: timeZoneName,
  cubes: list,
};

const CUBE = {
  name: requiredName,
  label: optionalText,
  fact_table: requiredName,
  key: requiredName.default('id'),
  joins: list,
  dimensions: list,
  measures: list,
};

const MEASURE = {
  name: requiredName,
  label: optionalText,
  type: oneOf(['integer', 'duration', 'number', 'percent']).optional(),
  expression: requiredName,
};

export function isBijoe(json: ModelJson): boolean {
  const has = (owner: ModelJson, key: string): boolean => child(owner, key).value !== undefined;
  return has(json, 'pg_dsn') || jsonItems(json, 'cubes').some((cube) => has(cube, 'fact_table'));
}

export function readBijoe(
  json: ModelJson,
  report: Report,
  usualZone?: string,
): NonNullable<StarModel['cubes']> {
  const { pg_dsn: dsn, search_path: searchPath, label, timezone } = parse(json, MODEL, report);
  const url = dsn?.trim() ? connectionUrl(dsn) : null;
  if (url === undefined) {
    throw new ModelFault(
      child(json, 'pg_dsn'),
      'this should look like "dbname=stats host=localhost"',
    );
  }
  const { parts, broken } = readEach('cube', jsonItems(json, 'cubes'), byName, report, (item) => {
    const cube = readCube(item, { url, searchPath, timeZone: timezone ?? usualZone }, report);
    return { ...cube, notes: [...cube.notes, ...(label ? [property('model', label)] : [])] };
  });
  return [...parts, ...broken];
}

/** The model with Bi-Joe's defaults written out. */
export function expandBijoe(json: ModelJson): Record<string, unknown> {
  const fieldsOf = ({ value }: ModelJson): Record<string, unknown> =>
    isRecord(value) ? value : {};
  const cubes = jsonItems(json, 'cubes').map((cube) => ({
    ...fieldsOf(cube),
    key: keyOf(cube),
    joins: jsonItems(cube, 'joins').map((join) => ({ kind: 'right', ...fieldsOf(join) })),
    measures: measuresOf(cube).map(fieldsOf),
  }));
  return { ...fieldsOf(json), cubes };
}

function keyOf(cube: ModelJson): string {
  return CUBE.key.parse(child(cube, 'key').value);
}

function measuresOf(cube: ModelJson): ModelJson[] {
  const measures = jsonItems(cube, 'measures');
  if (measures.some((measure) => declaredName(measure) === 'count')) return measures;
  const expression = `count({fact_table}.${keyOf(cube)})`;
  const value = { name: 'count', label: 'Count', type: 'integer', expression };
  return [{ ...child(cube, 'key'), value }, ...measures];
}

function readCube(json: ModelJson, store: Store, report: Report): StarCube {
  const spec = parse(json, CUBE, report);
  const tables = new BijoeTables(json, spec.fact_table, report);
  const dimensions = readEach('dimension', jsonItems(json, 'dimensions'), byName, report, (item) =>
    readBijoeDimension(item, tables),
  );
  const measures = readEach('measure', measuresOf(json), byName, report, (item) =>
    readMeasure(item, tables),
  );
  const origin = (field: string, what: string): { at: string; what: string; joins: [] } => ({
    at: jsonLocation(child(json, field)),
    what,
    joins: [],
  });
  return {
    ...labelled(spec.name, spec.label),
    store,
    table: { ...tables.fact, ...origin('fact_table', 'its fact table') },
    factKey: attributeOf(spec.key, { sql: tables.column(spec.key), ...origin('key', 'its key') }),
    dimensions: dimensions.parts,
    measures: measures.parts,
    fields: [],
    broken: [...dimensions.broken, ...measures.broken],
  };
}

function readMeasure(json: ModelJson, tables: BijoeTables): StarMeasure {
  const spec = parse(json, MEASURE, tables.report);
  const { key, notes } = labelled(spec.name, spec.label);
  return {
    key,
    notes: spec.type === 'duration' ? [...notes, property('unit', 's')] : notes,
    term: tables.term(
      child(json, 'expression'),
      spec.expression,
      `the expression of ${quote(key)}`,
    ),
    columns: [],
  };
}
