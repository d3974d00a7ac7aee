import { expect, test } from 'vitest';
import { care } from '../support/care.js';
import { kuutio } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { check, checkText, fileWith } from './reading.js';
import { workbookOf } from './workbook.js';

const MEGABYTE = ' '.repeat(1e6);
const json = (more = {}) => ({
  id: ['x'],
  size: [3],
  dimension: { x: { category: { index: ['a', 'b', 'c'] } } },
  value: [1, 2, 3],
  ...more,
});
const px = (more = '') => `STUB="x";VALUES("x")="a","b","c";${more}DATA=1 2 3;`;
const CSV = 'x,y,n\na,b,1\nc,d,2\n';
const rows = (count) => [
  ['x', 'y', 'n'],
  ...Array.from({ length: count }, (_, at) => [at, 'a', 1]),
];

test.each<any>([
  ['JSON-stat', 'file-size', { maxFileSize: 1 }, JSON.stringify(json({ note: MEGABYTE }))],
  ['JSON-stat', 'nesting', { maxNesting: 4 }, JSON.stringify(json())],
  ['JSON-stat', 'nodes', { maxNodes: 2 }, JSON.stringify(json())],
  ['JSON-stat', 'cubes', { maxCubes: 1 }, JSON.stringify({ a: json(), b: json() })],
  ['PX', 'file-size', { maxFileSize: 1 }, px('NOTE="a";'.repeat(20_000))],
  ['PX', 'nodes', { maxNodes: 2 }, px()],
  ['PX', 'nesting', { maxNesting: 1 }, px('HIERARCHIES("x")="a","a":"b","b":"c";')],
  ['CSV', 'nodes', { maxNodes: 3 }, CSV],
  ['CSV', 'columns', { maxColumns: 2 }, CSV],
  ['CSV', 'sum-cells', { maxSumCells: 7, sum: true }, CSV],
  [
    'XLSX',
    'file-size',
    { maxFileSize: 1 },
    workbookOf({ Data: rows(1) }, { strings: '<si/>'.repeat(3e5) }),
  ],
  ['XLSX', 'sheet-size', { maxSheetSize: 1 }, workbookOf({ Data: rows(10_000) })],
  ['XLSX', 'nesting', { maxNesting: 3 }, workbookOf({ Data: rows(1) })],
  ['XLSX', 'columns', { maxColumns: 2 }, workbookOf({ Data: rows(1) })],
  ['hydra', 'file-size', { maxFileSize: 1 }, { ...care, 'meta.csv': care['meta.csv'] + MEGABYTE }],
  ['hydra', 'nodes', { maxNodes: 5 }, care],
])(
  '%s past --max-%s gets one message, which names the option',
  async (kind, flag, limits, content) => {
    const source = kind === 'hydra' ? folderWith(content) : fileWith(content);
    expect((await check(source, { sum: limits.sum })).errors).toEqual([]);
    expect((await check(source, limits)).errors).toEqual([
      expect.stringMatching(`is past the limit of .*To raise the limit, give --max-${flag}\\.$`),
    ]);
  },
);

test('a limit is set by its option or its variable', async () => {
  const [file, env] = [fileWith(CSV), { KUUTIO_MAX_COLUMNS: '2' }];
  expect(await kuutio(['check', file], { env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('line 1: the header is past the limit of 2 columns'),
  });
  expect((await kuutio(['check', file, '--max-columns', '3'], { env })).status).toBe(0);
});

const many = (count, item) => Array.from({ length: count }, (_, at) => item(at));

test.each([
  ['a row that does not end', `x,n\n${'a'.repeat(4e7)}`, 'this row does not end'],
  ['a row of quotes', `x,n\na,1\n"${'""'.repeat(5e6)}`, 'never closes'],
  ['a million columns', `${'a,'.repeat(1e6)}n\n`, '--max-columns'],
  [
    'a hundred dimensions',
    `${many(100, (at) => `c${at}`).join()}\n`,
    '99 dimensions, and 32 is the most',
  ],
  ['empty objects without end', `{"a":[${'{},'.repeat(3e6)}{}]}`, '--max-nodes'],
  ['a thousand languages', px(many(1000, (at) => `TITLE[l${at}]="a";`).join('')), '50 is the most'],
  [
    'a thousand variables',
    `STUB=${many(1000, (at) => `"v${at}"`).join()};DATA=1;`,
    '32 is the most',
  ],
])('%s is refused', async (_, content, message) => {
  expect((await checkText(content)).errors).toEqual([expect.stringContaining(message)]);
});
