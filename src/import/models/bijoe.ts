import { z } from 'zod';
import { attributeOf, labelled, note } from '../../model/star.js';
import type { StarCube, StarMeasure, StarModel, Store } from '../../model/star.js';
import { quote } from '../../model/suggest.js';
import type { Report } from '../report.js';
import { readBijoeDimension } from './bijoe-dimension.js';
import { BijoeTables } from './bijoe-tables.js';
import { connectionUrl } from './connection.js';
import { byName, child, Fault, isRecord, itemsOf, list, name, nameIn } from './json.js';
import { oneOf, parse, placeOf, readEach, text, type Json } from './json.js';

const MODEL = {
  name: text,
  label: text,
  pg_dsn: text,
  search_path: z.array(name).default([]),
  cubes: list,
};

const CUBE = {
  name,
  label: text,
  fact_table: name,
  key: name.default('id'),
  joins: list,
  dimensions: list,
  measures: list,
};

const MEASURE = {
  name,
  label: text,
  type: oneOf(['integer', 'duration', 'number', 'percent']).optional(),
  expression: name,
};

export function isBijoe(json: Json): boolean {
  const has = (owner: Json, key: string): boolean => child(owner, key).value !== undefined;
  return has(json, 'pg_dsn') || itemsOf(json, 'cubes').some((cube) => has(cube, 'fact_table'));
}

export function readBijoe(json: Json, report: Report): NonNullable<StarModel['cubes']> {
  const { pg_dsn: dsn, search_path: searchPath, label } = parse(json, MODEL, report);
  const url = dsn?.trim() ? connectionUrl(dsn) : null;
  if (url === undefined) {
    throw new Fault(child(json, 'pg_dsn'), 'this should look like "dbname=stats host=localhost"');
  }
  const { parts, broken } = readEach('cube', itemsOf(json, 'cubes'), byName, report, (item) => {
    const cube = readCube(item, { url, searchPath }, report);
    return { ...cube, notes: [...cube.notes, ...(label ? [note('model', label)] : [])] };
  });
  return [...parts, ...broken];
}

/** The model with what Bi-Joe takes for granted written out. */
export function expandBijoe(json: Json): Record<string, unknown> {
  const fieldsOf = ({ value }: Json): Record<string, unknown> => (isRecord(value) ? value : {});
  const cubes = itemsOf(json, 'cubes').map((cube) => ({
    ...fieldsOf(cube),
    key: keyOf(cube),
    joins: itemsOf(cube, 'joins').map((join) => ({ kind: 'right', ...fieldsOf(join) })),
    measures: measuresOf(cube).map(fieldsOf),
  }));
  return { ...fieldsOf(json), cubes };
}

function keyOf(cube: Json): string {
  return CUBE.key.parse(child(cube, 'key').value);
}

function measuresOf(cube: Json): Json[] {
  const measures = itemsOf(cube, 'measures');
  if (measures.some((measure) => nameIn(measure) === 'count')) return measures;
  const expression = `count({fact_table}.${keyOf(cube)})`;
  const value = { name: 'count', label: 'Count', type: 'integer', expression };
  return [{ ...child(cube, 'key'), value }, ...measures];
}

function readCube(json: Json, store: Store, report: Report): StarCube {
  const spec = parse(json, CUBE, report);
  const tables = new BijoeTables(json, spec.fact_table, report);
  const dimensions = readEach('dimension', itemsOf(json, 'dimensions'), byName, report, (item) =>
    readBijoeDimension(item, tables),
  );
  const measures = readEach('measure', measuresOf(json), byName, report, (item) =>
    readMeasure(item, tables),
  );
  const origin = (field: string, what: string): { at: string; what: string; joins: [] } => ({
    at: placeOf(child(json, field)),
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

function readMeasure(json: Json, tables: BijoeTables): StarMeasure {
  const spec = parse(json, MEASURE, tables.report);
  const { key, notes } = labelled(spec.name, spec.label);
  return {
    key,
    notes: spec.type === 'duration' ? [...notes, note('unit', 's')] : notes,
    term: tables.term(
      child(json, 'expression'),
      spec.expression,
      `the expression of ${quote(key)}`,
    ),
    columns: [],
    nonadditive: [],
  };
}
