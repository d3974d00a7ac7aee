// SpreadsheetML (ECMA-376 part 1, section 18): a worksheet, and the styles that its cells refer to.
import { getOrCreate } from '../model/maps.js';
import { digitsOf, statusOf, textOf } from '../model/number.js';
import { escapeMarkup } from './markup.js';
import type { ExportField, ExportFigure, ExportRows } from './rows.js';

export const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';

const [TEXT, HEADER, MARKER, FIRST_NUMBER] = [1, 2, 3, 4];
const FIRST_CUSTOM_FORMAT = 164;
/** Excel's limits. */
const [MAX_DECIMALS, MAX_TEXT, MAX_FORMATS] = [30, 32_767, 200];
const MAX_FLAG = 100;
const SAMPLED_LINES = 200;

const GRAPHEMES = new Intl.Segmenter('en');

/** The number formats that a workbook has used so far, each with its index. */
export type Formats = Map<string, number>;

export function* worksheetXml(sheet: ExportRows, formats: Formats): Generator<string> {
  const { head, stub, length } = sheet;
  const widths = widthsOf(sheet);
  const columns = widths.map((_, at) => columnName(at));
  const rowXml = (fields: readonly ExportField[], row: number, style: number): string => {
    const cells = fields.map((field, at) => {
      const place = `${columns[at]}${row}`;
      return typeof field === 'string'
        ? textXml(place, field, style)
        : figureXml(place, field, formats);
    });
    return `<row r="${row}">${cells.join('')}</row>`;
  };
  const cols = widths.map(
    (width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`,
  );
  const pane =
    `<pane xSplit="${stub}" ySplit="${head.length}" state="frozen" ` +
    `topLeftCell="${columnName(stub)}${head.length + 1}" ` +
    `activePane="${stub > 0 ? 'bottomRight' : 'bottomLeft'}"/>`;
  yield `<worksheet xmlns="${MAIN}">`;
  yield `<dimension ref="A1:${columns.at(-1)}${head.length + length}"/>`;
  yield `<sheetViews><sheetView workbookViewId="0">${pane}</sheetView></sheetViews>`;
  yield `<cols>${cols.join('')}</cols><sheetData>`;
  yield* head.map((fields, at) => rowXml(fields, at + 1, HEADER));
  for (let at = 0; at < length; at++) yield rowXml(sheet.line(at), head.length + at + 1, TEXT);
  yield '</sheetData></worksheet>';
}

function columnName(index: number): string {
  const letter = String.fromCharCode(65 + (index % 26));
  return index < 26 ? letter : columnName(Math.floor(index / 26) - 1) + letter;
}

/** Widths come before the rows, so they go by a sample. Totals, the widest numbers, come last. */
function widthsOf(sheet: ExportRows): number[] {
  const count = Math.min(sheet.length, SAMPLED_LINES);
  const sample = Array.from({ length: count }, (_, at) =>
    sheet.line(Math.ceil(((at + 1) * sheet.length) / count) - 1),
  );
  const widths = [10];
  for (const fields of [...sheet.head, ...sample]) {
    fields.forEach((field, at) => {
      const length =
        typeof field === 'string'
          ? field.length
          : Math.ceil((textOf(field.stored, field.decimals)?.length ?? 0) * 1.4);
      widths[at] = Math.min(60, Math.max(widths[at] ?? 10, length + 2));
    });
  }
  return widths;
}

/** At most `length` UTF-16 units, as Excel counts. A cut falls between characters, and is marked. */
function clip(text: string, length: number): string {
  if (text.length <= length) return text;
  const end = GRAPHEMES.segment(text.slice(0, length + 1)).containing(length - 1)?.index;
  return `${text.slice(0, end ?? 0)}…`;
}

function textXml(place: string, text: string, style: number): string {
  if (text === '') return '';
  // What XML cannot hold is written as _xHHHH_, and so is an underscore that would start one.
  const held = clip(text, MAX_TEXT).replace(
    /[^\t\n\r\x20-\uFFFD]|_(?=x[\da-f]{4}_)/gi,
    (character) => `_x${character.charCodeAt(0).toString(16).padStart(4, '0')}_`,
  );
  const string = `<is><t xml:space="preserve">${escapeMarkup(held)}</t></is>`;
  return `<c r="${place}" s="${style}" t="inlineStr">${string}</c>`;
}

/** The cell holds the unrounded number. Its format shows the decimals, and a flag after them. */
function figureXml(place: string, { stored, decimals }: ExportFigure, formats: Formats): string {
  const digits = digitsOf(stored.raw) === null ? null : textOf(stored, null);
  if (digits === null) return textXml(place, statusOf(stored) ?? '', MARKER);
  const places = Math.min(decimals ?? digits.split('.')[1]?.length ?? 0, MAX_DECIMALS);
  const plain = places > 0 ? `#,##0.${'0'.repeat(places)}` : '#,##0';
  const flag = clip(stored.status?.replace(/["\p{C}]/gu, '') ?? '', MAX_FLAG);
  const flagged = flag ? `${plain}" ${flag}"` : plain;
  const hasRoom = formats.has(flagged) || formats.size < MAX_FORMATS - MAX_DECIMALS - 1;
  const style = FIRST_NUMBER + getOrCreate(formats, hasRoom ? flagged : plain, () => formats.size);
  return `<c r="${place}" s="${style}"><v>${digits}</v></c>`;
}

/** Must be iterated after the worksheets, as they decide the formats. */
export function* stylesXml(formats: Formats): Generator<string> {
  const list = (name: string, items: readonly string[]): string =>
    items.length > 0 ? `<${name} count="${items.length}">${items.join('')}</${name}>` : '';
  const font = (weight: string): string =>
    `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`;
  const fill = (pattern: string): string => `<fill><patternFill patternType="${pattern}"/></fill>`;
  const xf = (format: number, fontId: number, more = '', inside = ''): string =>
    `<xf numFmtId="${format}" fontId="${fontId}" fillId="0" borderId="0"${more}>${inside}</xf>`;
  const codes = [...formats.keys()].map(
    (code, at) =>
      `<numFmt numFmtId="${FIRST_CUSTOM_FORMAT + at}" formatCode="${escapeMarkup(code)}"/>`,
  );
  // With quotePrefix, text that looks like a formula stays text even when someone edits the cell.
  const asText = ' xfId="0" quotePrefix="1"';
  yield `<styleSheet xmlns="${MAIN}">`;
  yield list('numFmts', codes);
  yield list('fonts', [font(''), font('<b/>')]);
  yield list('fills', [fill('none'), fill('gray125')]);
  yield list('borders', ['<border/>']);
  yield list('cellStyleXfs', [xf(0, 0)]);
  yield list('cellXfs', [
    xf(0, 0, ' xfId="0"'),
    xf(0, 0, asText),
    xf(0, 1, `${asText} applyFont="1"`),
    xf(0, 0, `${asText} applyAlignment="1"`, '<alignment horizontal="right"/>'),
    ...codes.map((_, at) => xf(FIRST_CUSTOM_FORMAT + at, 0, ' xfId="0" applyNumberFormat="1"')),
  ]);
  yield list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']);
  yield '</styleSheet>';
}
