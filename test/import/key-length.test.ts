import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { load, newDatabase } from '../support/gateway.js';
import { check, fileWith } from './reading.js';

const database = newDatabase();

/** Text that PostgreSQL cannot make shorter by compressing it. */
const noise = (seed, length) =>
  createHash('shake256', { outputLength: length })
    .update(seed)
    .digest('base64url')
    .slice(0, length);

const twoByteNoise = (length) =>
  noise('b', length).replace(/./g, (one) => String.fromCharCode(0x400 + one.charCodeAt(0)));

/** A cube whose dimensions have the given keys under a root `a` and a root `b`. */
function cube(as, bs, cells) {
  const rows = (root, keys) => [
    `${root};;${root};root;urn:${root}`,
    ...keys.map((key, at) => `${key};${root};${root};leaf;urn:${root}:${at}`),
  ];
  const tree = [...rows('a', as), ...rows('b', bs), 'n;;measure;root;urn:n'];
  return folderWith({
    'tree.csv': `key;parent_key;dim;stage;ref\n${tree.join('\n')}\n`,
    'meta.csv': 'ref;tag;lang;data\nurn:n;name;;Count\n',
    'fact_x.csv': `a_key;b_key;measure_key;val\n${cells.map((cell) => `${cell.join(';')};n;1\n`).join('')}`,
  });
}

/** The errors that `check` finds, and those that `import` fails with. */
async function errorsOf(source, options?) {
  const lines = ({ message }) => message.split('\n').filter((line) => !line.startsWith('warning'));
  const imported = await load(database, 's/d', source, options).then(() => [], lines);
  return { checked: (await check(source, options)).errors, imported };
}

const NONE = { checked: [], imported: [] };
const only = (message) => ({
  checked: [expect.stringMatching(message)],
  imported: [expect.stringMatching(message)],
});

test.each([
  ['letters', noise('a', 3200)],
  ['letters of two bytes', twoByteNoise(1600)],
])(
  'a key of 3,200 bytes in %s is refused by check and import alike, with its line',
  async (_, key) => {
    expect(await errorsOf(cube([key], [], [[key, 'b']]))).toEqual(
      only(/tree\.csv line 3: the key .* has 3,200 bytes/),
    );
  },
);

test('keys that are too long only together are refused where they meet, and only there', async () => {
  const [a, b] = [noise('a', 1400), noise('b', 1400)];
  const apart = [
    [a, 'b'],
    ['a', b],
  ];
  expect(await errorsOf(cube([a], [b], apart))).toEqual(NONE);
  const together = cube([a], [b], [...apart, [a, b]]);
  expect(await errorsOf(together)).toEqual(
    only(/fact_x\.csv line 4: the keys of this cell have 2,801 bytes together/),
  );
});

test('long keys that PostgreSQL compresses are imported, with a warning', async () => {
  const question = 'Share of households that said yes. '.repeat(45).trim();
  for (const [a, b] of [
    ['ä'.repeat(1600), 'x'],
    [`${question}?`, `${question}!`],
  ]) {
    const folder = cube([a], [b], [[a, b]]);
    expect(await errorsOf(folder)).toEqual(NONE);
    expect((await check(folder)).warnings).toContainEqual(expect.stringContaining('compress'));
  }
});

test('a long key that does not compress enough fails the import with its line', async () => {
  const key = noise('a', 2900) + 'x'.repeat(900);
  await expect(load(database, 's/d', cube([key], [], [[key, 'b']]))).rejects.toThrow(
    /tree\.csv line 3: the key .* has 3,800 bytes[^]*PostgreSQL cannot index the long keys/,
  );
});

test('the longest keys that check passes are stored, whatever their padding', async () => {
  for (const length of [126, 127, 128, 129, 130]) {
    const a = noise('a', length);
    const withB = (size) => cube([a], [noise('b', size)], [[a, noise('b', size)]]);
    let size = 2700 - length;
    while ((await check(withB(size))).errors.length > 0) size--;
    expect(length + size).toBeGreaterThan(2600);
    expect(await errorsOf(withB(size))).toEqual(NONE);
  }
});

test('a table is refused if its labels are too long together', async () => {
  const columns = Array.from({ length: 28 }, (_, at) => `question_${at}`);
  const row = (seed) => columns.map((column) => `x${noise(seed + column, 99)}`).join();
  const table = fileWith(`${columns.join()},count\n${row('a')},1\n`, 'survey.csv');
  expect(await errorsOf(table, { value: ['count'] })).toEqual(
    only(/survey\.csv line 2: the keys of this cell/),
  );
});
