// Lists of records, and the formats that they are sent in.
import Big from 'big.js';
import { chunksOf } from '../../export/chunks.js';
import { csvText, type Dialect } from '../../export/csv.js';
import { MEDIA_TYPES } from '../../export/formats.js';
import type { ExportField, ExportRows } from '../../export/rows.js';
import { xlsxBytes } from '../../export/xlsx.js';
import { fileResponse } from '../../http/file.js';
import type { Exchange } from '../../http/route.js';
import { required } from '../../model/errors.js';
import { isNumber } from '../../model/typed-value.js';
import { choiceIn, type Page } from './parameters.js';

export interface Column {
  readonly ref: string;
  readonly label: string;
}

/** Rows that are made as they are written. JSON has them as an array of objects. */
export class Records {
  constructor(
    readonly columns: readonly Column[],
    readonly length: number,
    readonly valuesAt: (index: number) => readonly unknown[],
    /** Whether `json_record_limit` has left some out. */
    readonly isCut = false,
  ) {}

  at(index: number): Record<string, unknown> {
    const values = this.valuesAt(index);
    return Object.fromEntries(this.columns.map(({ ref }, at) => [ref, values[at] ?? null]));
  }

  *[Symbol.iterator](): Generator<Record<string, unknown>> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }
}

/** The rows to read for a page: one over the limit, to tell whether it has cut any. */
export function pageWithin(page: Page | undefined, limit: number): Page {
  return { first: Math.min(page?.first ?? Infinity, limit + 1), offset: page?.offset ?? 0 };
}

export function recordsOf<Row>(
  columns: readonly Column[],
  rows: readonly Row[],
  limit: number,
  valuesOf: (row: Row) => readonly unknown[],
): Records {
  const valuesAt = (index: number): readonly unknown[] => valuesOf(required(rows[index]));
  return new Records(columns, Math.min(rows.length, limit), valuesAt, rows.length > limit);
}

/** Unlike `JSON.stringify`, it keeps all the digits of a number. `margin` is null for one line. */
function* jsonText(value: unknown, margin: string | null): Generator<string, void, void> {
  if (value instanceof Big) return yield value.toFixed();
  if (typeof value !== 'object' || value === null) return yield JSON.stringify(value ?? null);
  const isList = Array.isArray(value) || value instanceof Records;
  const inner = margin === null ? null : `${margin}    `;
  const lineAt = (indent: string | null): string => (indent === null ? '' : `\n${indent}`);
  let separator = '';
  yield isList ? '[' : '{';
  for (const [key, item] of isList ? unnamed(value) : Object.entries(value)) {
    if (item === undefined) continue;
    yield separator + lineAt(inner) + (isList ? '' : `${JSON.stringify(key)}:${inner ? ' ' : ''}`);
    yield* jsonText(item, inner);
    separator = ',';
  }
  yield (separator && lineAt(margin)) + (isList ? ']' : '}');
}

function* unnamed(items: Iterable<unknown>): Generator<[string, unknown]> {
  for (const item of items) yield ['', item ?? null];
}

function isCut(value: unknown): boolean {
  if (value instanceof Records) return value.isCut;
  return typeof value === 'object' && value !== null && Object.values(value).some(isCut);
}

export function jsonResponse({ request, url }: Exchange, value: unknown): Response {
  const isPretty = /^(true|yes|1|on)$/i.test(url.searchParams.get('prettyprint') ?? '');
  const text = jsonText(value, isPretty ? '' : null);
  const response = fileResponse(request, 'application/json', chunksOf(text));
  // A bare array has no other place to say so.
  if (isCut(value)) response.headers.set('x-records-truncated', 'true');
  return response;
}

const CSV: Dialect = { start: '', separator: ',', lineEnd: '\r\n', needsQuotes: /[",\r\n]/ };

export function headerIn(params: URLSearchParams): 'labels' | 'names' | 'none' {
  return choiceIn(params, 'header', ['labels', 'names', 'none']);
}

/** `stem` is the file's name without its ending. */
export function recordsResponse(
  { request, url }: Exchange,
  format: 'csv' | 'json_lines' | 'xlsx',
  records: Records,
  stem: string,
): Response {
  if (format === 'json_lines')
    return fileResponse(request, 'application/x-json-lines', chunksOf(jsonLines(records)));
  const header = headerIn(url.searchParams);
  const names = records.columns.map(({ ref, label }) => (header === 'names' ? ref : label));
  const sheet: ExportRows = {
    head: header === 'none' ? [] : [names],
    stub: 0,
    length: records.length,
    line: (index) => records.valuesAt(index).map(fieldOf),
  };
  const about = { head: [], stub: 0, length: 1, line: () => ['Source', url.pathname + url.search] };
  const bytes = format === 'csv' ? chunksOf(csvText(sheet, CSV)) : xlsxBytes(sheet, about);
  return fileResponse(request, MEDIA_TYPES[format], bytes, `${stem}.${format}`);
}

function* jsonLines(records: Records): Generator<string> {
  for (const record of records) {
    yield* jsonText(record, null);
    yield '\n';
  }
}

function fieldOf(value: unknown): ExportField {
  if (isNumber(value)) return { stored: { raw: String(value), status: null }, decimals: null };
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  return typeof value === 'string' ? value : value == null ? '' : JSON.stringify(value);
}
