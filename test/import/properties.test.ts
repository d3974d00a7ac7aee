import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvLine, readRows } from '../../src/import/text/csv.js';
import { care } from '../support/care.js';
import { folderWith } from '../support/files.js';
import { check, checkText, fileWith } from './reading.js';
import { partsOf, workbookOf, zipOf } from './workbook.js';

const RUNS = { seed: 1, numRuns: Number(process.env.KUUTIO_TEST_RUNS ?? 150) };

test('the CSV splitter gives back the cells and lines written, wherever a read ends', async () => {
  const cell = fc.string({ unit: fc.constantFrom('a', 'ä', '😀', ' ', '"', ',', ';', '\t', '\n') });
  const row = fc.array(cell, { minLength: 1, maxLength: 4 }).filter((cells) => cells.some(Boolean));
  const property = fc.asyncProperty(
    fc.array(row, { maxLength: 6 }),
    fc.constantFrom(',', ';', '\t'),
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.nat(80),
    async (given, separator, lineEnd, offset) => {
      const rows = [['x'.repeat(65_535 - offset)], ...given];
      const lines = rows.map((cells) => csvLine(cells, separator));
      const path = fileWith(lines.join('').replaceAll('\n', lineEnd));
      const found = [];
      for await (const batch of readRows({ path, name: 'a', encoding: 'utf-8' }, separator))
        found.push(...batch);
      const lineOf = (at) => lines.slice(0, at).join('').split('\n').length;
      expect(found).toEqual(rows.map((cells, at) => ({ cells, line: lineOf(at) })));
    },
  );
  await fc.assert(property, RUNS);
});

test('numbers in any locale are read right, or else the option that settles them is named', async () => {
  const number = fc.tuple(fc.integer({ min: -2e7, max: 2e7 }), fc.nat(4), fc.nat(4));
  const property = fc.asyncProperty(
    fc.array(number, { minLength: 1, maxLength: 4 }),
    fc.constantFrom('en', 'de', 'fi', 'fr', 'de-CH'),
    fc.boolean(),
    async (numbers, locale, useGrouping) => {
      const exact = numbers.map(([n, shift, decimals]) => (n / 10 ** shift).toFixed(decimals));
      const texts = exact.map((text, at) =>
        new Intl.NumberFormat(locale, {
          useGrouping,
          minimumFractionDigits: numbers[at][2],
        }).format(Number(text)),
      );
      const table = `x;n\n${texts.map((text, at) => `r${at};${text}\n`).join('')}`;
      const unaided = await checkText(table);
      const isAsked = [...unaided.errors, ...unaided.warnings].some((one) =>
        one.includes('--decimal'),
      );
      const decimal = ['en', 'de-CH'].includes(locale) ? '.' : ',';
      const { facts } = isAsked ? await checkText(table, { decimal }) : unaided;
      const read = facts.map((fact) => fact.split(' = ')[1].replace(',', '.').replace('−', '-'));
      expect(read).toEqual(exact);
    },
  );
  await fc.assert(property, RUNS);
});

const JSON_STAT = JSON.stringify({
  id: ['a', 'm'],
  size: [3, 1],
  role: { metric: ['m'] },
  dimension: {
    a: { category: { index: { x: 0, y: 1, z: 2 }, child: { x: ['y'], y: ['z'] } } },
    m: { category: { label: { n: 'N' }, unit: { n: { decimals: 1 } } } },
  },
  value: [1, null, '2,5'],
  status: { 1: 'c' },
});
const PX = `LANGUAGE="fi";STUB="a";HEADING="t";STUB[en]="A";CONTVARIABLE="t";
VALUES("a")="x","y";VALUES[en]("A")="X","Y";CODES("a")="1","2";TIMEVAL("t")=TLIST(A1,"2020"-"2021");
HIERARCHIES("a")="1","1":"2";ELIMINATION("a")="x";DATANOTECELL("1","*")="p";KEYS("a")=CODES;
DATA=
"1",1 2
"2",".." 4.5;`;
const ROWS = [
  ['x', 'n'],
  ['a', 1.5],
  [{ xml: 's="1"><v>45000</v>' }, { xml: 't="s"><v>0</v>' }],
];
const BOOK = { strings: '<si><t>..</t></si>', formats: ['d.m.yyyy'] };
const PARTS = partsOf({ Data: ROWS }, BOOK);
const inPart = (part) => [
  part,
  PARTS[part],
  (bytes) => checkText(zipOf({ ...PARTS, [part]: String(bytes) })),
];
const inFolder = (name) => [
  name,
  care[name],
  (bytes) => check(folderWith({ ...care, [name]: bytes })),
];

test.each<any>([
  ['JSON-stat', JSON_STAT, checkText],
  ['PX', PX, checkText],
  [
    'CSV',
    'Title\n"x",y,n\na,"b ""c""",1.5\nd,e,"1,234.5"\n',
    (bytes) => checkText(bytes, { sum: true }),
  ],
  [
    'wide CSV',
    'x,y,2023 a,2024 a,2023 b,2024 b\nk,l,1%,2%,3,4\n,m,5%,,..,8\n',
    (bytes) => checkText(bytes, { fillDown: true }),
  ],
  ['TSV', 'a,b\\TIME_PERIOD\t2023 \t2024 \nk,l\t1 p\t: c\n', checkText],
  [
    'SDMX-CSV',
    'STRUCTURE_NAME,GEO,Area,OBS_VALUE,Value,OBS_FLAG,Flag\nS,FI,Finland,1.5,,p,Early\n',
    checkText,
  ],
  ['XLSX', workbookOf({ Data: ROWS }, BOOK), checkText],
  ...['xl/worksheets/s0.xml', 'xl/styles.xml', 'xl/_rels/workbook.xml.rels'].map(inPart),
  ...['tree.csv', 'fact_care.csv'].map(inFolder),
])('mangled %s is read or refused by name, and never crashes', async (_, sample, read) => {
  expect((await read(Buffer.from(sample))).errors).toEqual([]);
  const insert = fc.constantFrom(
    '',
    '',
    '"',
    ';',
    ',',
    '\n',
    '[',
    '{',
    '<',
    '0',
    '9e999',
    '-',
    'null',
    '\0',
    '\xFF',
  );
  const edit = fc.tuple(fc.nat(sample.length), fc.constantFrom(0, 1, 1, 2, 5, 20, 1e4), insert);
  const property = fc.asyncProperty(
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    async (edits) => {
      const bytes = edits.reduce(
        (all, [at, cut, text]) =>
          Buffer.concat([all.subarray(0, at), Buffer.from(text, 'latin1'), all.subarray(at + cut)]),
        Buffer.from(sample),
      );
      const { errors } = await read(bytes);
      expect(errors.filter((error) => !/^…|data\.txt|\.csv/.test(error))).toEqual([]);
    },
  );
  await fc.assert(property, RUNS);
});
