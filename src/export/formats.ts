import type { Work } from '../model/work.js';
import type { Slice } from '../query/slice.js';
import type { Table } from '../query/table.js';
import { turtleText } from '../rdf/turtle.js';
import { aboutRows } from './about.js';
import { annotatedCsvRows, detailRows } from './annotated.js';
import { cellNotesOf } from './cell-notes.js';
import { chunksOf } from './chunks.js';
import { csvText } from './csv.js';
import { isTable, type Extract } from './extract.js';
import { jsonStatText } from './json-stat.js';
import type { Limits } from './limits.js';
import { extractStatements } from './observations.js';
import { parquetBytes } from './parquet.js';
import { sliceRows, tableRows, type ExportRows } from './rows.js';
import { xlsxBytes } from './xlsx.js';

/** The endings of the files that can be written. */
export const FORMATS = ['csv', 'annotated.csv', 'xlsx', 'json', 'ttl', 'parquet'] as const;

export type Format = (typeof FORMATS)[number];

export const MEDIA_TYPES: Readonly<Record<Format, string>> = {
  csv: 'text/csv; charset=utf-8',
  'annotated.csv': 'text/csv; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  json: 'application/json; charset=utf-8',
  ttl: 'text/turtle; charset=utf-8',
  parquet: 'application/vnd.apache.parquet',
};

/** A file's bytes, made as they are taken. The cells must have been read. */
export function* fileOf(
  format: Format,
  source: Slice | Table,
  extract: Extract,
  limits: Limits,
): Work<Iterable<Uint8Array>> {
  const sheet = (): ExportRows =>
    isTable(source) ? tableRows(source, extract) : sliceRows(extract);
  switch (format) {
    case 'csv':
      return chunksOf(csvText(sheet()));
    case 'annotated.csv':
      return chunksOf(csvText(annotatedCsvRows(extract, limits)));
    case 'xlsx': {
      const about = aboutRows(extract, yield* cellNotesOf(extract), limits);
      return xlsxBytes(sheet(), about, yield* detailRows(extract, limits, isTable(source)));
    }
    case 'json':
      return chunksOf(jsonStatText(extract, yield* cellNotesOf(extract), limits));
    case 'ttl':
      return chunksOf(turtleText(extractStatements(extract, limits)));
    case 'parquet':
      return parquetBytes(extract, limits);
  }
}
