import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { kuutio } from '../support/cli.js';
import { realData, realFile } from '../support/files.js';
import { serving, statementsDuring } from '../support/gateway.js';
import { EVERYTHING } from './reports.js';

const CELL = '{ value nodes { key } }';
const CELLS = `presentations { __typename
  ... on ChartPresentation { slice { cells ${CELL} } }
  ... on TablePresentation { table { rows { cells ${CELL} } } } }`;

/** Holds a report's cells against the fact file, and gives how many of them have a value. */
async function compareWithFacts(api, path, file) {
  const rows = readFileSync(file, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(';'));
  const facts = new Map(
    rows.map((row) => [row.slice(0, -1).join(), Number(row.at(-1).replace(',', '.'))]),
  );
  const { result, statements } = await statementsDuring(() =>
    api.data(`{ summary(path: "${path}") { view { ${CELLS} } } }`),
  );
  const { presentations } = result.summary.view;
  expect(presentations.filter(({ __typename }) => __typename === 'BrokenPresentation')).toEqual([]);
  const cells = presentations.flatMap(
    ({ slice, table }) => slice?.cells ?? table?.rows.flatMap((row) => row.cells) ?? [],
  );
  expect(cells.map(({ value }) => value)).toEqual(
    cells
      .map(({ nodes }) => facts.get(nodes.map(({ key }) => key).join()))
      .map((value) => (Number.isFinite(value) ? value : null)),
  );
  return {
    figures: cells.filter(({ value }) => value !== null).length,
    statements: statements.length,
  };
}

describe('the demo', async () => {
  const api = await serving({ 'demo/gapminder': 'examples/gapminder' });

  test("has the fact file's figures", async () => {
    // Map 62, line 11 × 6, bar 6, gauge 1, list 2, radar 6 × 2, pie 6, table 7 × 6.
    expect(
      await compareWithFacts(api, 'demo/gapminder/world', 'examples/gapminder/fact_health.csv'),
    ).toEqual({ figures: 197, statements: 2 });
  });

  test.each([
    ['en', 'Finland, 2005: a newborn could expect to live 79.3 years. That is more'],
    ['fi', 'Suomi, 2005: vastasyntyneen elinajanodote oli 79,3 vuotta. Se on enemmän'],
    ['sv', 'Finland, 2005: en nyfödd kunde väntas leva 79,3 år. Det är mer'],
  ])('has seven kinds of chart and a shape for each country, in %s', async (lang, lead) => {
    const { summary } = await api.data(
      `{ summary(path: "demo/gapminder/world") { view { ${EVERYTHING} } } }`,
      { path: `/graphql?lang=${lang}` },
    );
    const { presentations } = summary.view;
    expect(presentations[0].content).toContain(lead);
    expect(new Set(presentations.flatMap(({ kind }) => kind ?? [])).size).toBe(7);
    expect(presentations.find(({ map }) => map).map.shapes.features).toHaveLength(62);
  });

  test('is checked without a warning', async () => {
    expect(await kuutio(['check', 'examples/gapminder'])).toMatchObject({ status: 0, stderr: '' });
  });
});

describe.skipIf(!realData)("tiku's own summaries", () => {
  test.each([
    ['demo2', 100],
    ['tiiviste1a', 30],
  ])("%s has the fact file's figures, from one statement", async (key, least) => {
    const api = await serving({ 'thl/assistance': realFile('hydra/assistance') });
    const { figures, statements } = await compareWithFacts(
      api,
      `thl/assistance/${key}`,
      realFile('hydra/assistance/fact_toitu.csv'),
    );
    expect(figures).toBeGreaterThanOrEqual(least);
    expect(statements).toBe(1);
  });
});
