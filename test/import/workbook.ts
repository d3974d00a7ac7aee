import { strToU8, zipSync } from 'fflate';

const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

const relations = (list) =>
  `<Relationships>${list.map(([type, target], at) => `<Relationship Id="r${at}" Type="${RELATIONS}/${type}" Target="${target}"/>`).join('')}</Relationships>`;

/** A cell is a number, a text, or `{ xml }` with what follows `<c r="A1"`. */
function cellXml(cell, reference) {
  if (cell === null) return '';
  if (typeof cell === 'number') return `<c r="${reference}"><v>${cell}</v></c>`;
  if (typeof cell === 'object') return `<c r="${reference}" ${cell.xml}</c>`;
  return `<c r="${reference}" t="inlineStr"><is><t>${cell}</t></is></c>`;
}

export function sheetXml(rows, after = '') {
  const xml = rows.map((cells, row) => {
    const inner = cells.map((cell, at) =>
      cellXml(cell, `${'ABCDEFGHIJKLMNOPQRSTUVWXYZ'[at]}${row + 1}`),
    );
    return `<row r="${row + 1}">${inner.join('')}</row>`;
  });
  return `<worksheet><sheetData>${xml.join('')}</sheetData>${after}</worksheet>`;
}

export const zipOf = (parts, options?) =>
  zipSync(
    Object.fromEntries(Object.entries<any>(parts).map(([n, text]) => [n, strToU8(text)])),
    options,
  );

/** The parts of an XLSX file. `formats` holds a built-in number or a pattern for each style. */
export function partsOf(
  sheets,
  { strings = '', formats = [], hidden = '', settings = '' }: any = {},
) {
  const names = Object.keys(sheets);
  const listed = names.map(
    (name, at) =>
      `<sheet name="${name}" r:id="r${at}"${name === hidden ? ' state="hidden"' : ''}/>`,
  );
  const ids = formats.map((format, at) => (typeof format === 'number' ? format : 164 + at));
  const patterns = formats.map((format, at) =>
    typeof format === 'number' ? '' : `<numFmt numFmtId="${ids[at]}" formatCode='${format}'/>`,
  );
  return {
    '_rels/.rels': relations([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook>${settings}<sheets>${listed.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations([
      ...names.map((_, at) => ['worksheet', `worksheets/s${at}.xml`]),
      ['sharedStrings', '/xl/sharedStrings.xml'],
      ['styles', 'styles.xml'],
    ]),
    'xl/sharedStrings.xml': `<sst>${strings}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${patterns.join('')}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${[0, ...ids].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      Object.values<any>(sheets).map((rows, at) => [
        `xl/worksheets/s${at}.xml`,
        typeof rows === 'string' ? rows : sheetXml(rows),
      ]),
    ),
  };
}

export const workbookOf = (sheets, options?) => zipOf(partsOf(sheets, options));
