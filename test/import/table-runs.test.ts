import { describe, expect, test } from 'vitest';
import { kuutio, onSchema } from '../support/cli.js';
import { gatewayOn, load, newDatabase } from '../support/gateway.js';
import { fileWith } from './reading.js';

const database = newDatabase();
const api = gatewayOn(database);
let count = 0;

/** Imports files as runs of one dataset, and gives the last one's dimensions and measures. */
async function shapeAfter(...imports) {
  const name = `s/d${++count}`;
  for (const [text, options] of imports.map((one) => [one].flat()))
    await load(database, name, fileWith(text), options);
  const { cube } = await gatewayOn(database).data(
    `{ cube(path: "${name}") { dimensions { key } measures { key } } }`,
  );
  return [...cube.dimensions.slice(0, -1), ...cube.measures].map(({ key }) => key).join(' ');
}

const TWO_TOWNS = 'Town,Kind,Visits\nAlby,1,50\nAlby,2,61\nBorg,1,72\nBorg,2,83\n';
const ONE_KIND_EACH = 'Town,Kind,Visits\nAlby,1,50\nBorg,2,83\n';

describe("a dataset's next file", () => {
  test('is read as the last one was, unless --reread is given', async () => {
    expect(await shapeAfter(TWO_TOWNS, ONE_KIND_EACH)).toBe('town kind measure/visits');
    expect(await shapeAfter(TWO_TOWNS, [ONE_KIND_EACH, { reread: true }])).toBe(
      'town measure/kind measure/visits',
    );
  });

  test('needs the options of the last one no more, and may be given others', async () => {
    const first = [TWO_TOWNS, { hierarchy: ['Town,Kind'], rename: ['Town=Place'] }];
    expect(await shapeAfter(first, TWO_TOWNS)).toBe('place measure/visits');
    expect(await shapeAfter(TWO_TOWNS, [TWO_TOWNS, { ignore: ['Kind'], sum: true }])).toBe(
      'town measure/visits',
    );
  });

  test('may have other years across, a longer title and its columns in another order', async () => {
    const name = 's/wide';
    await load(database, name, fileWith('Town,Sex,Y2021,Y2021F,Y2022,Y2022F\nAlby,Men,1,,2,p\n'), {
      across: 'Year',
    });
    await load(
      database,
      name,
      fileWith('Visits\nRevised\n\nSex,Town,Y2022,Y2022F,Y2023,Y2023F\nMen,Alby,3,,4,p\n'),
    );
    const { cube } = await gatewayOn(database).data(`{ cube(path: "${name}") {
      slice(by: [{ dimension: "year" }, { dimension: "town" }, { dimension: "sex" }]) { cells { value status } } } }`);
    expect(cube.slice.cells).toEqual([
      { value: 3, status: null },
      { value: 4, status: 'p' },
    ]);
  });

  test('may gain a measure, but no dimension', async () => {
    expect(
      await shapeAfter(
        'Town,Visits\nAlby,5\n',
        'Town,Coast,Visits,Cost\nAlby,West,5,1.5\nBorg,West,6,2.5\n',
      ),
    ).toBe('town measure/visits measure/cost');
  });

  test.each([
    ['a dimension', 'City,Kind,Visits\nAlby,1,5\n', '"Town"'],
    ['a measure', 'Town,Kind,Calls\nAlby,1,5\n', '"Visits"'],
    ['room for a new dimension', 'Town,Kind,Sex,Visits\nAlby,1,Men,5\nAlby,1,Women,6\n', '"Sex"'],
  ])('is refused if the dataset would lose or lack %s', async (_, text, column) => {
    await expect(shapeAfter(TWO_TOWNS, text)).rejects.toThrow(
      new RegExp(`${column}.*--reread`, 's'),
    );
  });
});

test('the stored reading, which names columns that were left out, is not served', async () => {
  await load(database, 's/left', fileWith('Town,Informant,Visits\nAlby,Ann,5\n'), {
    ignore: ['Informant'],
  });
  const turtle = await (await api.fetch('/prod/en/s/left.ttl')).text();
  expect(turtle).toContain('Alby');
  expect(turtle).not.toContain('Informant');
});

test('check and import show the reading, and import says when it would now be another', async () => {
  const [first, next] = [fileWith(TWO_TOWNS), fileWith(ONE_KIND_EACH)];
  const to = ['--as', 'a/b', ...onSchema()];
  const [checked, json, imported] = await Promise.all([
    kuutio(['check', first]),
    kuutio(['check', next, '--json']),
    kuutio(['import', first, ...to]),
  ]);
  for (const text of [checked.stdout, imported.stderr]) {
    expect(text).toMatch(/100% of the cells.*dimension +town +2 nodes.*measure +visits/s);
    expect(text).toContain('--value Visits --dimension Town,Kind');
  }
  expect(JSON.parse(json.stdout)).toMatchObject({
    ok: true,
    cubes: [
      {
        dimensions: [{ key: 'town', size: 2, role: null }],
        measures: [{ name: 'Kind' }, { name: 'Visits' }],
        fullness: 1,
      },
    ],
    options: ['--value', 'Kind,Visits', '--dimension', 'Town'],
  });
  expect((await kuutio(['import', next, ...to])).stderr).toMatch(
    /warning: .*read differently.*--reread/,
  );
});
