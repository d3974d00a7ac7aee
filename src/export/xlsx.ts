import { Zip, ZipDeflate } from 'fflate';
import { KuutioError } from '../model/errors.js';
import { chunksOf } from './chunks.js';
import type { ExportRows } from './rows.js';
import { MAIN, stylesXml, worksheetXml, type Formats } from './worksheet.js';

const [MAX_ROWS, MAX_COLUMNS] = [1_048_576, 16_384];

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const TYPES = 'application/vnd.openxmlformats';

/** A workbook of the figures and of what explains them. One too large is refused before any byte. */
export function xlsxBytes(
  data: ExportRows,
  about: ExportRows,
  details?: ExportRows,
): Iterable<Uint8Array> {
  const length = Math.max(...[data, about].map((sheet) => sheet.head.length + sheet.length));
  if (length > MAX_ROWS || (data.head[0]?.length ?? 0) > MAX_COLUMNS) {
    const [rows, columns] = [MAX_ROWS, MAX_COLUMNS].map((limit) => limit.toLocaleString('en'));
    const limit = `A worksheet holds ${rows} rows and ${columns} columns, and this needs more.`;
    throw new KuutioError('LIMIT_EXCEEDED', `${limit} Select less, or download it as CSV.`);
  }
  const formats: Formats = new Map();
  const named: Worksheet[] = [
    { name: 'Data', rows: data },
    { name: 'About', rows: about },
    ...(details ? detailSheets(details) : []),
  ];
  const parts = [
    ...named.map(({ rows }, at) => ({
      type: 'worksheet',
      path: `worksheets/sheet${at + 1}.xml`,
      xml: worksheetXml(rows, formats),
    })),
    { type: 'styles', path: 'styles.xml', xml: stylesXml(formats) },
  ];
  const sheets = named.map(
    ({ name }, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`,
  );
  return zip([
    [
      '[Content_Types].xml',
      contentTypesXml([{ type: 'sheet.main', path: 'workbook.xml' }, ...parts]),
    ],
    ['_rels/.rels', relationsXml([{ type: 'officeDocument', path: 'xl/workbook.xml' }])],
    [
      'xl/workbook.xml',
      [
        `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}">`,
        `<bookViews><workbookView/></bookViews><sheets>${sheets.join('')}</sheets></workbook>`,
      ],
    ],
    ['xl/_rels/workbook.xml.rels', relationsXml(parts)],
    ...parts.map(({ path, xml }) => [`xl/${path}`, xml] as const),
  ]);
}

interface Worksheet {
  readonly name: string;
  readonly rows: ExportRows;
}

/** A table that fits a sheet may have more cells than a sheet has rows. No rows give no sheet. */
function detailSheets(rows: ExportRows): Worksheet[] {
  const room = MAX_ROWS - rows.head.length;
  return Array.from({ length: Math.ceil(rows.length / room) }, (_, at) => ({
    name: at === 0 ? 'Details' : `Details ${at + 1}`,
    rows: {
      ...rows,
      length: Math.min(room, rows.length - at * room),
      line: (index) => rows.line(at * room + index),
    },
  }));
}

interface Part {
  readonly type: string;
  readonly path: string;
}

function contentTypesXml(parts: readonly Part[]): string[] {
  return [
    `<Types xmlns="${PACKAGE}/content-types">`,
    `<Default Extension="rels" ContentType="${TYPES}-package.relationships+xml"/>`,
    '<Default Extension="xml" ContentType="application/xml"/>',
    ...parts.map(
      ({ type, path }) =>
        `<Override PartName="/xl/${path}" ` +
        `ContentType="${TYPES}-officedocument.spreadsheetml.${type}+xml"/>`,
    ),
    '</Types>',
  ];
}

function relationsXml(parts: readonly Part[]): string[] {
  return [
    `<Relationships xmlns="${PACKAGE}/relationships">`,
    ...parts.map(
      ({ type, path }, at) =>
        `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${type}" Target="${path}"/>`,
    ),
    '</Relationships>',
  ];
}

function* zip(files: readonly (readonly [string, Iterable<string>])[]): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const archive = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  for (const [name, xml] of files) {
    const file = new ZipDeflate(name, { level: 3 });
    archive.add(file);
    for (const chunk of chunksOf([DECLARATION], xml)) {
      file.push(chunk);
      yield* ready.splice(0);
    }
    file.push(new Uint8Array(), true);
  }
  archive.end();
  yield* ready;
}
