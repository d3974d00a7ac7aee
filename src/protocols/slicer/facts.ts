// The answers of `/facts` and `/fact`.
import { KuutioError, required } from '../../model/errors.js';
import type { Fact } from '../../model/facts.js';
import { quote } from '../../model/suggest.js';
import { typedValue, type ValueType } from '../../model/typed-value.js';
import { factOf, factsOf } from '../../query/facts.js';
import { openCuts, positionOfCut } from '../../query/groups/key-cuts.js';
import { refuseBroken, type ServedCube } from './cube.js';
import { resolveCut } from './cuts.js';
import { missing, unknownName } from './errors.js';
import type { Query } from './parameters.js';
import { pageWithin, recordsOf, type Column, type Records } from './records.js';

interface FactColumn extends Column {
  readonly field: string;
  readonly type: ValueType;
}

/** The key, and then the dimensions' attributes, the details and the measures. */
function columnsOf({ view, model, sources }: ServedCube): FactColumn[] {
  const { key, dimensions, details, measures } = model;
  const attributes = dimensions.flatMap(({ levels }) => levels.flatMap((one) => one.attributes));
  const all = [
    ...(key ? [{ ref: key, name: key, label: key }] : []),
    ...attributes,
    ...details,
    ...measures,
  ];
  return all
    .filter(({ ref }, at) => all.findIndex((one) => one.ref === ref) === at)
    .flatMap(({ ref, name, label = name }) => {
      const source = sources.find((one) => one.ref === ref);
      if (source?.field == null) return [];
      return { ref, label, field: source.field, type: required(view.live).typeOf(source) };
    });
}

/** A fact has a number as text where a double would change it. */
function valuesOf(fact: Fact, columns: readonly FactColumn[]): unknown[] {
  return columns.map(({ field, type }) => {
    const value = fact[field];
    return typeof value === 'string' && type === 'number' ? typedValue(value, type) : value;
  });
}

export async function facts(cube: ServedCube, query: Query, limit: number): Promise<Records> {
  const { view, model } = cube;
  const all = columnsOf(cube);
  const columnOf = (ref: string): FactColumn => {
    const found = all.find((one) => one.ref === ref);
    if (found) return found;
    refuseBroken(cube, 'field', ref);
    const known = all.map((one) => one.ref);
    throw unknownName(`Cube ${quote(model.name)} has no attribute`, ref, known);
  };
  const named = new Set([...(model.key ? [model.key] : []), ...query.fields]);
  const columns = query.fields.length > 0 ? [...named].map(columnOf) : all;
  const [order, ...thenBy] = query.order.map(({ ref, descending }) => {
    return { field: columnOf(ref).field, descending };
  });
  const cuts = query.cuts.map((cut) => resolveCut(cube, cut));
  const within = openCuts(view, cuts, []).map(positionOfCut);
  const { offset, first: most } = pageWithin(query.page, limit);
  // A file without paging has every fact, or else is refused as over a limit.
  const first = most < Infinity ? most : await factsOf(view, { within, first: 0 }).total();
  if (limit === Infinity) view.requestContext.spendObjects(first * (1 + columns.length / 10));
  const rows = await factsOf(view, {
    within,
    fields: columns.map(({ field }) => field),
    orderBy: order?.field,
    order: order?.descending ? 'DESC' : 'ASC',
    thenBy,
    first,
    offset,
  }).rows();
  return recordsOf(columns, rows, limit, (row) => valuesOf(row, columns));
}

export async function fact(cube: ServedCube, key: string): Promise<object> {
  const found = await factOf(cube.view, key).catch((error: unknown) => {
    const isMissing = error instanceof KuutioError && error.extensions.code === 'NOT_FOUND';
    throw isMissing ? missing('object_not_found', 'fact', key, error.message) : error;
  });
  const columns = columnsOf(cube).filter(({ field }) => field in found);
  return recordsOf(columns, [found], 1, (row) => valuesOf(row, columns)).at(0);
}
