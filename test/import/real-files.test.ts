import { readFileSync } from 'node:fs';
import JSONstat from 'jsonstat-toolkit';
import { describe, expect, test } from 'vitest';
import { realData, realFile } from '../support/files.js';
import { check, imported } from './reading.js';

/** The cells by the codes of their nodes, in the order in which the file has the dimensions. */
async function cellsByCodes(dataset, cubeKey, ids, codeOf = (node) => node.code) {
  const { dimensions } = await dataset.cube(
    'dimensions { key id: property(predicate: "id") }',
    cubeKey,
  );
  // A bundle's cubes share one measure dimension, which has no id of theirs.
  const keys = ids.map((id) => dimensions.find((one) => one.id === id)?.key ?? 'measure');
  const entries = (await dataset.cells(cubeKey)).map(({ nodes, ...cell }) => [
    keys.map((key) => codeOf(nodes.find((node) => node.dimension.key === key))).join('|'),
    cell,
  ]);
  return new Map<string, any>(entries);
}

const combinations = (lists) =>
  lists.reduce((all, list) => all.flatMap((one) => list.map((item) => [...one, item])), [[]]);

describe.skipIf(!realData)('real files', () => {
  test.each([
    ['jsonstat/oecd.json'],
    ['jsonstat/canada.json'],
    ['jsonstat/galicia.json'],
    ['jsonstat/us-gsp.json'],
    ['jsonstat/order.json'],
    ['jsonstat/eurostat-demo_gind.json'],
    ['jsonstat/denmark-HISB3.json'],
    ['jsonstat/oecd-canada.json', 'fact_oecd', 'fact_canada'],
    ['jsonstat/oecd-canada-col.json', 'fact_oecd', 'fact_canada'],
    ['tiku-answers/hospital.json'],
    ['tiku-answers/percentages.json'],
  ])('%s has the cells that jsonstat-toolkit reads', async (name, ...cubes) => {
    const dataset = await imported(realFile(name));
    const parsed = JSONstat(JSON.parse(readFileSync(realFile(name), 'utf8')));
    for (const [at, key] of (cubes.length > 0 ? cubes : [undefined]).entries()) {
      const theirs = parsed.class === 'dataset' ? parsed : parsed.Dataset(at);
      const expected = combinations(theirs.id.map((id) => theirs.Dimension(id).id))
        .map((codes, position) => [codes.join('|'), theirs.Data(position)])
        .filter(([, cell]) => cell && (cell.value !== null || cell.status))
        .map(([codes, { value, status }]) => {
          const isText = value !== null && Number.isNaN(Number(value));
          const number = value === null || isText ? null : Number(value);
          return [codes, { value: number, status: isText ? value : status || null }];
        });
      const ours = [...(await cellsByCodes(dataset, key, theirs.id))];
      expect(expected.length).toBeGreaterThan(5);
      expect(
        Object.fromEntries(ours.map(([codes, { value, status }]) => [codes, { value, status }])),
      ).toEqual(Object.fromEntries(expected));
    }
  });

  test.each([
    ['eurostat-keys', 'latin1'],
    ['greenland-utf8', 'utf8'],
    ['scb-cellnotes-3lang', 'latin1'],
    ['scb-hierarchies-2lang', 'latin1'],
    ['statfin-accommodation-mislabelled', 'utf8'],
    ['statfin-consumers', 'latin1'],
    ['statfin-road', 'latin1'],
    ['unece-hierarchies', 'latin1'],
  ] as const)('px/%s has the cells of its DATA', async (name, encoding) => {
    const file = realFile(`px/${name}.px`);
    const [head, data] = readFileSync(file, encoding).split(/^DATA=/m);
    const list = (keyword) => {
      const statement = head.split(`\n${keyword}=`)[1]?.split(/;\r?\n/)[0];
      return statement && JSON.parse(`[${statement}]`);
    };
    const variables = [...list('STUB'), ...list('HEADING')];
    const codes = variables.map((one) => list(`CODES("${one}")`) ?? list(`VALUES("${one}")`));
    // The one file with KEYS has every row, in order.
    const values = data.replace(/^"\w+",/gm, '').match(/[^\s";]+/g);
    const expected = combinations(codes).map((one, at) => [one.join('|'), values[at]]);
    expect(values).toHaveLength(expected.length);

    const ours = await cellsByCodes(await imported(file), undefined, variables);
    expect(Object.fromEntries([...ours].map(([key, { raw }]) => [key, raw]))).toEqual(
      Object.fromEntries(expected),
    );
  });

  test.each(['districts', 'days'])("tiku's %s.csv has the cells of its lines", async (name) => {
    const file = realFile(`tiku-answers/${name}.csv`);
    const [, ...rows] = readFileSync(file, 'utf8').trim().split(/\r?\n/);
    const expected = rows
      .map((row) => row.split(';'))
      .filter((cells) => cells.at(-1) !== '')
      .map((cells) => [[...cells.slice(0, -1), 'val'].join('|'), cells.at(-1)]);
    expect(await (await imported(file)).figures()).toEqual(Object.fromEntries(expected));
  });

  test.each([
    'jsonstat/collection.json',
    'jsonstat/hierarchy.json',
    'tiku-answers/collection.json',
    'tiku-answers/empty.json',
    'tiku-answers/hospital.dimensions.json',
  ])('%s says that it has nothing to import', async (name) => {
    const { errors, warnings, facts } = await check(realFile(name));
    expect([...errors, ...warnings]).toEqual([expect.stringContaining('nothing to import')]);
    expect(facts).toEqual([]);
  });

  test.each([
    ['as it is', {}],
    [
      'as a hierarchy',
      {
        hierarchy: ['Category,Subcategory,Line Item'],
        label: ['Category Code,Category', 'Subcategory Code,Subcategory'],
      },
    ],
  ])("the IBRD balance sheet, summed %s, has the totals of Cubes' tutorial", async (_, options) => {
    const { cube } = await imported(realFile('cubes/ibrd/data.csv'), { sum: true, ...options });
    const by = (dimension) => `${dimension}: slice(by: { dimension: "${dimension}" }) { values }`;
    expect(await cube(`cell { value } ${by('fiscal_year')} ${by('category')}`)).toEqual({
      cell: { value: 1_116_860 },
      fiscal_year: { values: [566_020, 550_840] },
      category: { values: [558_430, 480_838, 77_592] },
    });
  });

  test.each(['thl-hospital', 'assistance'])('hydra/%s has no errors', async (name) => {
    const { errors, facts } = await check(realFile(`hydra/${name}`));
    expect(errors).toEqual([]);
    expect(facts.length).toBeGreaterThanOrEqual(286);
  });
});
