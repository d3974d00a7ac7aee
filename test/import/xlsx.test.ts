import { describe, expect, test } from 'vitest';
import { checkText, fileWith, imported } from './reading.js';
import { partsOf, sheetXml, workbookOf, zipOf } from './workbook.js';

const HEADER = ['x', 'n'];
const styled = (style, number) => ({ xml: `s="${style}"><v>${number}</v>` });
const withRows = (rows, book?, options?) =>
  checkText(workbookOf({ Data: [HEADER, ...rows] }, book), options);
const codes = ({ facts }) => facts.map((fact) => /^x\/(.*) measure/s.exec(fact)[1]);
const values = ({ facts }) => facts.map((fact) => fact.split(' = ')[1]);

describe('a worksheet', () => {
  test('is imported from wherever its table stands', async () => {
    const rows = [
      ['Visits'],
      [],
      [null, 'Area', 'n'],
      [null, 'A &amp; B', 1.5],
      [null, 'C'],
      [null, 'D', '..'],
    ];
    const { figures, cube } = await imported(fileWith(workbookOf({ Data: rows })));
    expect(await figures()).toEqual({ 'A & B|n': '1.5', 'D|n': '..' });
    expect((await cube('name')).name).toBe('Visits');
  });

  test('gives shared, rich and calculated texts', async () => {
    const strings =
      '<si><t>plain</t></si><si/><si><r><t xml:space="preserve">ri </t></r><r><rPr><b/></rPr><t>ch</t></r><rPh><t>no</t></rPh></si><si><t>a_x000D_b_x005F_x0041_</t></si>';
    const cells = [
      't="s"><v>0</v>',
      't="s"><v>2</v>',
      't="s"><v>3</v>',
      't="str"><f>A1</f><v>made</v>',
      't="b"><v>1</v>',
    ];
    const found = await withRows(
      cells.map((xml) => [{ xml }, 1]),
      { strings },
    );
    expect(codes(found)).toEqual(['plain', 'ri ch', 'a\nb_x0041_', 'made', 'TRUE']);
  });

  test("keeps apart the dates that LibreOffice shows as a year's quarters or weeks", async () => {
    const formats = ['Q\\ yyyy', 'yyyy"-W"WW', 'yyyy" (quota)"'];
    const rows = [45322, 45323, 45324].map((number, at) => [styled(at + 1, number), 1]);
    expect(codes(await withRows(rows, { formats }))).toEqual(['2024-01-31', '2024-02-01', '2024']);
  });

  test('gives dates as ISO 8601, and codes with the zeros that they are shown with', async () => {
    const formats = [
      14,
      'd.m.yyyy h:mm',
      '[$-40B]mmmm yyyy',
      '000',
      '00-00',
      '#,##0.00',
      '0.00',
      20,
      '0 "days"',
    ];
    const numbers = [45322, 45322.5, 45323, 91, 102, 2024, 2025, 0.75, 3];
    const found = await withRows(
      numbers.map((number, at) => [styled(at + 1, number), 1]),
      { formats },
    );
    expect(codes(found)).toEqual([
      '2024-01-31',
      '2024-01-31 12:00',
      '2024-02',
      '091',
      '01-02',
      '2024',
      '2025',
      '18:00',
      '3',
    ]);
  });

  test('counts days from 1904 where the workbook does', async () => {
    const book = { formats: [14], settings: '<workbookPr date1904="1"/>' };
    expect(codes(await withRows([[styled(1, 1), 1]], book))).toEqual(['1904-01-02']);
  });

  test('gives numbers as held, without binary noise, whatever the decimal mark of its texts', async () => {
    const cells = [
      ...[
        '3.3000000000000003',
        '0.57999999999999996',
        '0.3333333333333333',
        '1.5E-7',
        '1.234',
        '12345678901234567890',
      ].map((text) => styled(1, text)),
      { xml: '><f>1+1</f><v>2</v>' },
      { xml: 't="e"><f>1/0</f><v>#DIV/0!</v>' },
      '1.234',
    ];
    const found = await withRows(
      cells.map((cell, at) => [`r${at}`, cell]),
      { formats: ['0%'] },
      { decimal: ',' },
    );
    expect(values(found)).toEqual([
      '3.3',
      '0.58',
      '0.3333333333333333',
      '0.00000015',
      '1.234',
      '12345678901234567890',
      '2',
      '#DIV/0!',
      '1234',
    ]);
  });

  test('says that a percentage is imported as the fraction that it holds', async () => {
    const found = await withRows([[styled(1, 0.5), styled(1, 0.125)]], { formats: [10] });
    expect(found.facts).toEqual(['x/50% measure/n = 0.125']);
    expect(found.warnings).toEqual([
      expect.stringContaining('line 2: the cell that shows 12.5% holds 0.125'),
    ]);
  });

  test('repeats a merged label on each of its rows, but never a merged value', async () => {
    const rows = [
      ['x', 'y', 'n'],
      [2024, 'a', 1],
      [null, 'b', 2],
      [null, 'c'],
      [2025, 'a', 4],
    ];
    const merges = '<mergeCells><mergeCell ref="A2:A4"/><mergeCell ref="C3:C4"/></mergeCells>';
    expect((await checkText(workbookOf({ Data: sheetXml(rows, merges) }))).facts).toEqual([
      'x/2024 y/a measure/n = 1',
      'x/2024 y/b measure/n = 2',
      'x/2024 y/c measure/n = ',
      'x/2025 y/a measure/n = 4',
    ]);
  });

  test('is read with namespace prefixes and without cell references', async () => {
    const xml = sheetXml([HEADER, ['a', 1]])
      .replace(/ r="\w+"/g, '')
      .replace(/<(\/?)/g, '<$1x:');
    expect((await checkText(workbookOf({ Data: xml }))).facts).toEqual(['x/a measure/n = 1']);
  });

  test('is the first visible one with a table, unless --sheet names another', async () => {
    const table = (n) => [HEADER, ['a', n]];
    const book = workbookOf(
      { Old: table(1), Cover: [['Hello']], Data: table(2), More: table(3) },
      { hidden: 'Old' },
    );
    const first = await checkText(book);
    expect(values(first)).toEqual(['2']);
    expect(first.warnings).toEqual([expect.stringContaining('To read "More", give --sheet')]);
    expect(values(await checkText(book, { sheet: 'more' }))).toEqual(['3']);
    expect(values(await checkText(book, { sheet: '1' }))).toEqual(['1']);
    expect((await checkText(book, { sheet: 'Dta' })).errors[0]).toContain('Did you mean "Data"?');
  });
});

describe('a workbook is refused', () => {
  const good = workbookOf({ Data: [HEADER, ['a', 1]] });
  const changed = Buffer.from(zipOf(partsOf({ Data: [HEADER, ['a', 111]] }), { level: 0 }));
  changed.write('7', changed.indexOf('111'));
  /** The archive with another size given for its shared strings. */
  function claiming(size, strings) {
    const bytes = Buffer.from(workbookOf({ Data: [HEADER, ['a', 1]] }, { strings }));
    bytes.writeUInt32LE(size, bytes.lastIndexOf('xl/sharedStrings.xml') - 22);
    return bytes;
  }

  test.each([
    ['cut short', good.subarray(0, 500), 'the workbook is damaged or cut short'],
    ['with broken XML', workbookOf({ Data: '<worksheet><row>' }), 'is not XML'],
    [
      'with a formula that has no value',
      workbookOf({ Data: [HEADER, ['a', { xml: '><f>1+1</f><v/>' }]] }),
      'line 2: the formula in B2 has never been calculated',
    ],
    [
      'with a formula whose 0 only stands in for its value',
      workbookOf(
        { Data: [HEADER, ['a', { xml: '><f>1+1</f><v>0</v>' }]] },
        { settings: '<calcPr fullCalcOnLoad="1"/>' },
      ),
      'line 2: the formula in B2 has never been calculated',
    ],
    ['with a changed digit', changed, 's0.xml has the wrong checksum'],
    ['with no table', workbookOf({ Data: [] }), 'nothing to import'],
    ['past the size limit', claiming(2e8, ''), 'unpacked, is past the limit of 100 MB'],
    ['larger than it says', claiming(20, '<si/>'.repeat(1e5)), 'damaged'],
    ['nested too deep', workbookOf({ Data: '<a>'.repeat(1e5) }), 'past the limit of 64 levels'],
    [
      'with an endless text',
      workbookOf({ Data: [HEADER, ['a'.repeat(2e6), 1]] }),
      'more than a million characters',
    ],
    [
      'with entities of its own',
      workbookOf({ Data: `<!DOCTYPE w [<!ENTITY a "b">]>${sheetXml([HEADER, ['&a;', 1]])}` }),
      'undefined entity',
    ],
    [
      'that is OpenDocument',
      zipOf({ mimetype: '', 'content.xml': '' }),
      '(.ods). Save the table as XLSX or CSV',
    ],
    ['that is any other archive', zipOf({ 'a.pdf': '', 'b.pdf': '' }), 'holds no CSV'],
    [
      'that lacks its sheet',
      zipOf(Object.fromEntries(Object.entries(partsOf({ Data: [] })).slice(0, -1))),
      's0.xml is missing',
    ],
  ])('%s', async (_, bytes, message) => {
    expect((await checkText(bytes)).errors).toEqual([expect.stringContaining(message)]);
  });
});
