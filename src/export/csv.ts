import { digitsOf, textOf } from '../model/number.js';
import type { ExportField, ExportRows } from './rows.js';

export interface Dialect {
  readonly start: string;
  readonly separator: string;
  readonly lineEnd: string;
  readonly needsQuotes: RegExp;
}

/** RFC 4180, with the byte-order mark without which Excel misreads UTF-8. */
const STANDARD: Dialect = {
  start: '\uFEFF',
  separator: ',',
  lineEnd: '\r\n',
  // A spreadsheet splits at semicolons in much of Europe.
  needsQuotes: /[",;\t\r\n]/,
};

export function* csvText(sheet: ExportRows, dialect: Dialect = STANDARD): Generator<string> {
  yield dialect.start + csvLines(sheet.head, dialect);
  for (let index = 0; index < sheet.length; index++) yield csvLines([sheet.line(index)], dialect);
}

export function csvLines(
  lines: readonly (readonly ExportField[])[],
  { separator, lineEnd, needsQuotes }: Dialect = STANDARD,
): string {
  const write = (field: ExportField): string => {
    const text = textOfField(field);
    return needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return lines.map((fields) => fields.map(write).join(separator) + lineEnd).join('');
}

function textOfField(field: ExportField): string {
  if (typeof field === 'string') return disarm(field);
  const text = textOf(field.stored, field.decimals) ?? '';
  return digitsOf(field.stored.raw) === null ? disarm(text) : text;
}

/** An apostrophe keeps a spreadsheet from taking text for a formula. A lone dash is a marker. */
function disarm(text: string): string {
  return /^\s*[=+\-@]/.test(text) && text !== '-' ? `'${text}` : text;
}
