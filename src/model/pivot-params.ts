// A pivot table as tiku's query parameters describe it. The browser app bundles this file too.
import { badParam, printSelector, selectorReader, type Selector } from './pivot-selector.js';

export type { Selector };

/** The pages' own parameters, for which tiku had no need. A dimension's key follows each. */
export const [HIERARCHY, OPEN] = ['hierarchy-', 'open-'];

export interface PivotSort {
  /** `column` sorts the rows by that column's values, and `row` the columns. */
  readonly by: 'column' | 'row';
  readonly index: number;
  readonly order: 'ASC' | 'DESC';
}

export interface PivotParams {
  readonly rows: readonly Selector[];
  readonly columns: readonly Selector[];
  /** Those of `filter`, then those of `measure`. */
  readonly filters: readonly Selector[];
  /** Whether ids are keys (`search=id`). In a key, a backslash makes the next character plain. */
  readonly byKey: boolean;
  readonly omitEmpty: boolean;
  readonly omitZero: boolean;
  readonly sort: PivotSort | null;
  readonly showCodes: boolean;
  readonly showLimits: boolean;
  readonly showSampleSize: boolean;
  readonly runId: string | null;
}

/** Passes over parameters that are not tiku's. Throws BAD_SELECTION on one that is malformed. */
export function parsePivotParams(query: string): PivotParams {
  const params = new URLSearchParams(query);
  const byKey = params.get('search') === 'id';
  const read = selectorReader(byKey);
  const selectors = (name: string): Selector[] =>
    params.getAll(name).flatMap((value) => read(name, value));
  const measures = selectors('measure').map((one) => ({ ...one, dimension: 'measure' }));
  return {
    rows: selectors('row'),
    columns: selectors('column'),
    filters: [...selectors('filter'), ...measures],
    byKey,
    omitEmpty: params.has('fo'),
    omitZero: params.has('fz'),
    sort: parseSort(params.get('sort'), params.get('mode') || 'desc'),
    showCodes: Boolean(params.get('sc')),
    showLimits: params.has('ci'),
    showSampleSize: params.has('n'),
    runId: parseRunId(params),
  };
}

export function parseRunId(params: URLSearchParams): string | null {
  const runId = params.get('run_id') || 'latest';
  return runId === 'latest' ? null : runId;
}

/** The query string, without `?` and without what is at its default. */
export function printPivotParams(params: PivotParams): string {
  const { byKey, sort, runId } = params;
  const query = new URLSearchParams();
  const sides = { row: params.rows, column: params.columns, filter: params.filters };
  for (const [name, selectors] of Object.entries(sides)) {
    for (const selector of selectors) query.append(name, printSelector(selector));
  }
  if (byKey) query.set('search', 'id');
  if (params.omitEmpty) query.set('fo', '1');
  if (params.omitZero) query.set('fz', '1');
  if (sort) query.set('sort', `${sort.by === 'column' ? 'c' : 'r'}${sort.index}`);
  if (sort) query.set('mode', sort.order.toLowerCase());
  if (params.showCodes) query.set('sc', '1');
  if (params.showLimits) query.set('ci', '1');
  if (params.showSampleSize) query.set('n', '1');
  if (runId !== null) query.set('run_id', runId);
  return query.toString();
}

function parseSort(sort: string | null, mode: string): PivotSort | null {
  if (!sort) return null;
  if (!/^[cr]\d{1,9}$/.test(sort)) {
    throw badParam('sort', sort, 'is not a column or a row, such as c2 or r0.');
  }
  const order = mode.toUpperCase();
  if (order !== 'ASC' && order !== 'DESC') throw badParam('mode', mode, 'is not asc or desc.');
  return { by: sort.startsWith('c') ? 'column' : 'row', index: Number(sort.slice(1)), order };
}
