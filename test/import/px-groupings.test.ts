import path from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { folderWith, realData, realFile } from '../support/files.js';
import { check, imported } from './reading.js';
import { GROUPED } from './lakes.js';

const tableIn = (files) => path.join(folderWith({ ...GROUPED, ...files }), 'db/birds/nests.px');
const shore = (cube, selection = '', lang = 'en') =>
  cube(
    `slice(by: { dimension: "lake", hierarchy: "shores" ${selection} }) { cells { value node(dimension: "lake") { name } } }`,
    undefined,
    lang,
  ).then(({ slice }) => slice.cells.map(({ node, value }) => `${node.name} ${value}`));
const hierarchiesOf = async ({ cube }) =>
  (
    await cube(
      'dimension(key: "lake") { hierarchies { key name root { code children { code children { code } } } } }',
    )
  ).dimension.hierarchies;

describe("a variable's aggregations", () => {
  test('are further hierarchies, whose groups may overlap and need not cover', async () => {
    const [main, shores] = await hierarchiesOf(await imported(tableIn({})));
    expect(main.root.children.map(({ code }) => code)).toEqual(['T', 'A', 'B', 'C', 'D']);
    expect(shores).toEqual({
      key: 'shores',
      name: 'Shores',
      root: {
        code: 'T',
        children: [
          { code: 'N', children: [{ code: 'A' }, { code: 'B' }] },
          { code: 'E', children: [{ code: 'B' }, { code: 'C' }] },
        ],
      },
    });
  });

  test("have their members' sums, and names from each language's files", async () => {
    const { cube } = await imported(tableIn({}));
    expect(await shore(cube, 'total: true')).toEqual(['North 3', 'East 6', 'All lakes 15']);
    expect(await shore(cube, 'level: "lake"')).toEqual([
      'Alder 1',
      'Birch 2',
      'Birch 2',
      'Cedar 4',
    ]);
    expect(await shore(cube, '', 'fi')).toEqual(['Pohjoinen 3', 'Itä 6']);
  });

  test("have the dimension's total as their root, and so its shares", async () => {
    const { cube } = await imported(tableIn({}));
    const { slice } = await cube(
      'slice(by: { dimension: "lake", hierarchy: "shores" }) { cells { share(dimension: "lake") } }',
    );
    expect(slice.cells).toEqual([{ share: 0.2 }, { share: 0.4 }]);
  });

  test('give a node the same figure in both hierarchies of one request', async () => {
    const { cube } = await imported(tableIn({}));
    const alder = (hierarchy) =>
      `${hierarchy}: cell(at: { dimension: "lake", hierarchy: "${hierarchy}", codes: "A" }) { value }`;
    expect(await cube(`${alder('lake')} ${alder('shores')}`)).toEqual({
      lake: { value: 1 },
      shores: { value: 1 },
    });
  });

  test('are not summed under AGGREGALLOWED=NO', async () => {
    const { cube } = await imported(
      tableIn({ 'db/birds/nests.px': `AGGREGALLOWED=NO;\n${GROUPED['db/birds/nests.px']}` }),
    );
    expect(await shore(cube)).toEqual(['North null', 'East null']);
    expect(await shore(cube, 'level: "lake"')).toEqual([
      'Alder 1',
      'Birch 2',
      'Birch 2',
      'Cedar 4',
    ]);
  });

  test('beside the table win, in any letter case, and may have their values in files of their own', async () => {
    const dataset = await imported(
      tableIn({
        'db/birds/OWN.VS':
          '[aggreg]\r\n 1=pair.agg\r\n[DOMAIN]\r\n1=LAKES\r\n[Valuecode]\r\n1=****\r\n',
        'db/birds/own.vsc': 'A\r\nD\r\n',
        'db/birds/own.vsn': 'Alder\r\nDale\r\n',
        'db/birds/Pair.AGG': iconv.encode(
          '[Aggreg]\nName=Shores\n1=-14\n[Aggtext]\n1=Ä\n[-14]\n1=A\n2=B\n3=D\n',
          'latin1',
        ),
      }),
    );
    expect(await shore(dataset.cube)).toEqual(['Ä 9']);
  });

  test.each([
    [{ 'Aggregations/en/shores.agg': undefined }, 'it needs "shores.agg"'],
    [{ 'Aggregations/en/shores.agg': '[Aggreg]\nwhat\n' }, 'shores.agg line 2'],
    [
      { 'db/birds/nests.px': GROUPED['db/birds/nests.px'].replace('"C","D"', '"X","D"') },
      'the table lacks some members of "East"',
    ],
  ])('never stop an import: %#', async (files, warning) => {
    expect(await check(tableIn(files))).toMatchObject({
      errors: [],
      warnings: [expect.stringContaining(warning)],
    });
  });

  // Five lakes, two shores and the second place of Birch. The table itself has eight nodes.
  test.each([
    ['maxSumCells', 8, '--max-sum-cells'],
    ['maxNodes', 12, '--max-nodes'],
  ])('are left out, with a warning, where they would pass %s', async (name, needed, flag) => {
    const found = (limit) => check(tableIn({}), { [name]: limit });
    expect(await found(needed)).toMatchObject({ errors: [], warnings: [] });
    expect(await found(needed - 1)).toMatchObject({
      errors: [],
      warnings: [expect.stringContaining(flag)],
    });
  });

  test.skipIf(!realData)("are found in PxWeb's example database", async () => {
    const { cube } = await imported(realFile('pxweb/Database/EN/EN02/TAB005.px'));
    const { hierarchies } = (
      await cube(
        'dimension(key: "region") { hierarchies { key root { children { name childCount } } } }',
      )
    ).dimension;
    expect(hierarchies.map(({ key }) => key)).toEqual(['region', 'counties']);
    expect(hierarchies[1].root.children).toHaveLength(21);
    expect(hierarchies[1].root.children[0]).toEqual({ name: 'Stockholm county', childCount: 26 });
  });
});
