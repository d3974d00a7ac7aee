import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { afterEach, expect, test, vi } from 'vitest';
import { care } from '../support/care.js';
import { folderWith } from '../support/files.js';
import { check, checkText, fileWith } from './reading.js';
import { readingOf } from './table-reading.js';
import { workbookOf, zipOf } from './workbook.js';

const TABLE = 'Town,Visits\nAlby,5\n';
const FACTS = ['town/Alby measure/visits = 5'];

afterEach(() => void vi.unstubAllEnvs());

test.each([
  ['gzip', gzipSync(TABLE)],
  ['a ZIP archive', zipOf({ 'data/visits.csv': TABLE })],
  [
    'a ZIP archive, beside its metadata',
    zipOf({ 'Metadata.csv': TABLE.repeat(9), '__MACOSX/._a.csv': TABLE.repeat(9), 'a.csv': TABLE }),
  ],
  [
    'a workbook in a ZIP archive',
    zipSync({
      'a.xlsx': workbookOf({
        Data: [
          ['Town', 'Visits'],
          ['Alby', 5],
        ],
      }),
    }),
  ],
])('a table is read from %s', async (_, bytes) => {
  expect(await checkText(bytes)).toEqual({ errors: [], warnings: [], facts: FACTS });
});

test('a PX file and a hydra folder are read from archives too', async () => {
  expect((await checkText(gzipSync('STUB="x";VALUES("x")="a";DATA=1;'))).facts).toHaveLength(1);
  expect((await checkText(zipOf(care))).facts).toEqual((await check(folderWith(care))).facts);
});

test('of several tables the largest is read, and --entry names another', async () => {
  const archive = zipOf({ 'small.csv': TABLE, 'large.csv': `${TABLE}Borg,6\n` });
  expect((await checkText(archive)).warnings).toEqual([
    expect.stringContaining('only "large.csv" is read. To read "small.csv", give --entry'),
  ]);
  expect(await checkText(archive, { entry: 'small.csv' })).toEqual({
    errors: [],
    warnings: [],
    facts: FACTS,
  });
  expect((await checkText(archive, { entry: 'smal.csv' })).errors[0]).toContain(
    'Did you mean "small.csv"?',
  );
});

test.each([
  ['gzip past the limit', gzipSync(TABLE.repeat(1e5)), 'give --max-sheet-size'],
  ['a ZIP archive past the limit', zipOf({ 'a.csv': TABLE.repeat(1e5) }), 'give --max-sheet-size'],
  ['gzip that is cut short', gzipSync(TABLE).subarray(0, 20), 'damaged or cut short'],
  ['an archive in an archive', gzipSync(gzipSync(TABLE)), 'an archive in an archive'],
  ['a name that leads out of the archive', zipOf({ '../a.csv': TABLE }), 'damaged'],
])('%s is refused, and leaves no file behind', async (_, bytes, message) => {
  const [file, scratch] = [fileWith(bytes), folderWith({})];
  vi.stubEnv('TMPDIR', scratch);
  expect((await check(file, { maxSheetSize: 1 })).errors).toEqual([
    expect.stringContaining(message),
  ]);
  expect(readdirSync(scratch)).toEqual([]);
  expect(existsSync(path.join(scratch, '..', 'a.csv'))).toBe(false);
});

test('what was unpacked is removed when its draft is closed', async () => {
  const [file, scratch] = [fileWith(gzipSync(TABLE)), folderWith({})];
  vi.stubEnv('TMPDIR', scratch);
  expect((await readingOf(file)).cells).toEqual({ 'Alby|Visits': '5' });
  expect(readdirSync(scratch)).toEqual([]);
});
