// The options of the report language, as they come out in the drawings.
import { beforeAll, expect, test } from 'vitest';
import { careWith } from '../support/care.js';
import { onSchema, server } from '../support/cli.js';
import { load, newDatabase } from '../support/gateway.js';
import { hasBrowser, rowsOf, textsOf, visit } from './browser.js';

const [BLUE, ORANGE, ACCENT] = ['#0072b2', '#e69f00', '#d55e00'];
const items = (tag, ...keys) => keys.map((key) => `<${tag}>${key}</${tag}>`).join('');
const areas = (...keys) => `<dim>area</dim>${items('item', ...keys)}`;
const YEARS = `<dimMulti>time</dimMulti>${items('itemMulti', '2023', '2024')}`;
const IN_2024 = '<filterref>year</filterref>';

const PRESENTATIONS = {
  bars: `<type orientation="horizontal" sort="asc">bar</type>${areas('hki', 'oulu', 'espoo', 'aland')}
    <emphasize>espoo</emphasize>${IN_2024}`,
  stack: `<type multi="stack">bar</type>${areas('hki', 'espoo')}${YEARS}`,
  shares: `<type multi="stack100">bar</type>${areas('hki', 'oulu')}${YEARS}`,
  widths: `<type>bar</type>${areas('fi', 'south')}
    <widthmeasure>patients</widthmeasure>${IN_2024}`,
  limits: `<type ci="yes" n="yes" min="0" max="2">bar</type>${areas('fi')}<measure>rate</measure>${IN_2024}`,
  lines: `<type legendless="non-emphasized">line</type><dim>time</dim><stage>year</stage>
    <dimMulti>area</dimMulti>${items('itemMulti', 'hki', 'oulu')}<emphasize>oulu</emphasize>`,
  pie: `<type>pie</type>${areas('hki', 'espoo', 'oulu')}${IN_2024}`,
  negative: `<type>pie</type>${areas('fi', 'north')}<measure>rate</measure>${IN_2024}`,
  gauge: `<type palette="redyellowgreen" max="600">gauge</type>${areas('hki', 'espoo')}${IN_2024}`,
  table: `<type>table</type><rows>${areas('aland', 'oulu')}</rows>${IN_2024}`,
};

let origin;
beforeAll(async () => {
  if (!hasBrowser) return;
  const reports = Object.entries(PRESENTATIONS).map(([key, inside]) => [
    `${key}.xml`,
    `<summary><select id="year"><dim>time</dim><default>2024</default></select>
      <presentation highlight="zeros">${inside}</presentation></summary>`,
  ]);
  const database = newDatabase();
  await load(database, 'health/care', { ...careWith({}), ...Object.fromEntries(reports) });
  ({ origin } = await server(['serve', ...onSchema(database.schema)]));
});

async function drawn(key: keyof typeof PRESENTATIONS) {
  const page = await visit(`${origin}/prod/en/health/care/summary_${key}`);
  await page.locator('.drawing text, table').first().waitFor({ state: 'attached' });
  return {
    page,
    texts: () => textsOf(page.locator('.drawing text')),
    legend: () => textsOf(page.locator('.legend li')),
    /** The boxes of the shapes of a colour, in pixels. */
    boxes: (fill: string) =>
      page
        .locator(`.drawing [fill="${fill}"]`)
        .evaluateAll((shapes: SVGGraphicsElement[]) =>
          shapes.map((one) => one.getBBox()).map(({ y, width, height }) => ({ y, width, height })),
        ),
  };
}

test('bars are as long as their figures, and label zero and withheld apart', async () => {
  const { boxes, texts } = await drawn('bars');
  const [[zero, hki, withheld], [espoo]] = [await boxes(BLUE), await boxes(ACCENT)];
  expect(espoo.width / hki.width).toBeCloseTo(300 / 500, 2);
  expect([zero.width, withheld.width]).toEqual([0, 0]);
  expect((await texts()).slice(-4)).toEqual(['0', '300', '500', '..']);
});

test('a stack sets each bar on the one before it', async () => {
  const { boxes, legend } = await drawn('stack');
  const [[below], [above]] = [await boxes(BLUE), await boxes(ORANGE)];
  expect(above.y + above.height).toBeCloseTo(below.y, 0);
  expect(above.height / below.height).toBeCloseTo(500 / 400, 1);
  expect(await legend()).toEqual(['2023', '2024']);
});

test('shares reach 100%, and say when a part is missing', async () => {
  const { page, boxes, texts } = await drawn('shares');
  const [hki, oulu] = await boxes(BLUE);
  expect(hki.height / oulu.height).toBeCloseTo(400 / 900, 2);
  expect(await texts()).toContain('100%');
  await page.getByText('Some figures are missing.').waitFor();
});

test('a measure sets the widths of bars', async () => {
  const [whole, south] = await (await drawn('widths')).boxes(BLUE);
  expect(south.width / whole.width).toBeCloseTo(750 / 1000, 2);
});

test('an axis keeps to its ends, and a tooltip gives the limits and the sample size', async () => {
  const { page, texts } = await drawn('limits');
  expect(await texts()).toEqual(expect.arrayContaining(['0', '2', '1.01']));
  await page.locator(`.drawing [fill="${BLUE}"]`).hover();
  await expect
    .poll(() => textsOf(page.locator('.tooltip div')))
    .toEqual(['1.01 (1.00 – 1.01) n = 1,000']);
});

test('a line has no point where a figure is missing', async () => {
  const { boxes, legend } = await drawn('lines');
  expect(await legend()).toEqual(['Oulu']);
  expect(await boxes(BLUE)).toHaveLength(1);
});

test('a pie is of the known figures, and gives way to bars if one is negative', async () => {
  const pie = await drawn('pie');
  expect(await pie.texts()).toEqual(['63%', '38%']);
  expect(await pie.legend()).toEqual(['Helsinki: 500', 'Espoo: 300', 'Oulu: ..']);
  await pie.page.getByText('Some figures are missing.').waitFor();
  expect((await (await drawn('negative')).texts()).slice(-2)).toEqual(['1.01', '-2.68']);
});

test("a gauge's needles have the colours of its legend", async () => {
  const { page, boxes, texts } = await drawn('gauge');
  const swatches = await page.locator('.legend path').all();
  expect(await Promise.all(swatches.map((one) => one.getAttribute('fill')))).toEqual([
    BLUE,
    ORANGE,
  ]);
  expect([await boxes(BLUE), await boxes(ORANGE)].flat()).toHaveLength(2);
  expect(await texts()).toContain('600');
});

test('a table highlights a zero, and not a withheld figure', async () => {
  const { page } = await drawn('table');
  expect((await rowsOf(page)).slice(1)).toEqual(['Åland|0', 'Oulu|..']);
  expect(await textsOf(page.locator('td.highlighted'))).toEqual(['0']);
});
