// The demo as a newcomer walks it, under a base path. Figures are checked against its fact files.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { server } from '../support/cli.js';
import { barriersOn, button, download, hasBrowser, link, PHONE, pickerOf } from './browser.js';
import { rowsOf, textsOf, visit } from './browser.js';

let root;
let gapminder;
beforeAll(async () => {
  if (!hasBrowser) return;
  root = `${(await server(['demo', '--base-path', '/open/data'])).origin}/open/data`;
  gapminder = `${root}/prod/en/demo/gapminder`;
});

function stored(cube: string, ...keys: string[]): number {
  const file = new URL(`../../examples/gapminder/fact_${cube}.csv`, import.meta.url);
  const lines = readFileSync(file, 'utf8').split('\n');
  const line = lines.map((one) => one.split(';')).find((one) => keys.every((k) => one.includes(k)));
  return Number(line!.at(-1));
}
const YEARS = Array.from({ length: 11 }, (_, at) => String(1955 + 5 * at));
const people = (name, area, separator = ',') =>
  [name, ...YEARS.map((year) => stored('people', area, year).toLocaleString('en'))]
    .join('|')
    .replaceAll(',', separator);
const life = (area, year = '2005') => stored('health', area, year, 'life_expectancy').toFixed(1);

describe('the catalogue', () => {
  test('leads to a table, which drills down and up, and follows the back button', async () => {
    const page = await visit(root);
    await expect
      .poll(() => textsOf(page.locator('.item .title')))
      .toEqual([
        'Longer lives, smaller families',
        'Life expectancy and fertility',
        'Population',
        'Residents',
        'Visits',
        'Sales of an imaginary shop',
        'Repairs of an imaginary shop',
      ]);
    expect(page.url()).toBe(`${root}/prod/en/`);
    expect(await barriersOn(page)).toEqual([]);

    await link(page, 'Population').click();
    await expect.poll(() => rowsOf(page)).toContain(people('South Asia', 'SAS'));
    expect(await page.title()).toBe('Population – Kuutio');
    expect(await barriersOn(page)).toEqual([]);

    await link(page, 'Europe and Central Asia').click();
    await expect.poll(() => rowsOf(page)).toContain(people('Finland', 'FI'));
    expect((await rowsOf(page)).at(-1)).toBe(people('Europe and Central Asia', 'ECS'));
    await link(page, 'All 62 countries').click();
    await expect.poll(() => rowsOf(page)).toContain(people('South Asia', 'SAS'));
    await page.goBack();
    await expect.poll(() => rowsOf(page)).toContain(people('Finland', 'FI'));

    await link(page, 'Suomi').click();
    await expect.poll(() => rowsOf(page)).toContain(people('Suomi', 'FI', ' '));
    await link(page, 'Svenska').click();
    await page.waitForURL(/\/prod\/sv\//);
    await page.reload();
    await expect.poll(() => rowsOf(page)).toContain(people('Tyskland', 'DE', ' '));
    expect(await page.locator('html').getAttribute('lang')).toBe('sv');
    expect(await textsOf(page.locator('.zone h2'))).toEqual([
      'Rader',
      'Kolumner',
      'Avgränsningar',
      'Värden',
    ]);
  });

  test("opens in the browser's language, and finds a measure", async () => {
    const page = await visit(`${root}/`, { locale: 'fi-FI' });
    await page.getByRole('searchbox').fill('zzz');
    await page.getByText('Haulla ei löytynyt mitään').waitFor();
    await page.getByRole('searchbox').fill('kokonaishedelmallisyys');
    await page.getByRole('link', { name: /^Mittari: / }).click();
    const first = stored('health', 'AME', '1955', 'fertility').toFixed(2).replace('.', ',');
    await expect.poll(async () => (await rowsOf(page))[1]).toContain(`Amerikka|${first}|`);
  });

  test("keeps tiku's /pivot prefix, and reads its `api` as the server's language", async () => {
    const page = await visit(`${root}/pivot/prod/api/demo/gapminder/fact_people`);
    await link(page, 'South Asia').click();
    await expect.poll(() => rowsOf(page)).toContain(people('India', 'IN'));
    expect(page.url()).toContain(`${root}/pivot/prod/en/demo/gapminder/fact_people?row=area-`);
  });

  test('answers a wrong address with 404 and a way back', async () => {
    const page = await visit(`${gapminder}/fact_peple`, { allowed: /status of 404/ });
    await expect
      .poll(() => page.getByRole('alert').textContent())
      .toContain('Did you mean "fact_people"?');
    expect((await page.reload())!.status()).toBe(404);
    await link(page, 'Browse all statistics').click();
    await link(page, 'Population').waitFor();
  });
});

test('the catalogue and a table load under 150 kB of script, and charts when asked', async () => {
  const page = await visit(`${root}/healthz`);
  const scripts: Promise<Buffer>[] = [];
  page.on(
    'response',
    (one) => one.request().resourceType() === 'script' && scripts.push(one.body()),
  );
  const loaded = async () =>
    (await Promise.all(scripts)).reduce((sum, body) => sum + gzipSync(body).length, 0);
  await page.goto(`${root}/`);
  await link(page, 'Population').click();
  await link(page, 'Americas').waitFor();
  const before = await loaded();
  expect(before).toBeGreaterThan(0);
  expect(before).toBeLessThan(150_000);

  await link(page, 'Lines').click();
  await expect
    .poll(() => textsOf(page.locator('.drawing text')))
    .toEqual(expect.arrayContaining(YEARS));
  expect(await loaded()).toBeGreaterThan(before);
  expect(await textsOf(page.locator('.legend li'))).toHaveLength(6);
  await page.getByText('Totals are left out of the chart.').waitFor();
});

test('a table of regions turns into a map of their countries, among the others in grey', async () => {
  const page = await visit(`${gapminder}/fact_health`);
  await link(page, 'Map').click();
  await expect.poll(() => page.locator('.drawing.map [stroke="#6b7785"]').count()).toBe(62);
  expect(await page.locator('.drawing.map [fill="#dadada"]').count()).toBe(1);
  expect(await page.locator('.drawing [role="img"]').getAttribute('aria-label')).toContain(
    `highest ${life('JP')} (Japan)`,
  );
  expect(await barriersOn(page)).toEqual([]);
});

test('a star cube switches hierarchy and adds up a set of filter nodes', async () => {
  const page = await visit(`${root}/prod/en/models/shop/sales`);
  await (await pickerOf(page, 'Measure')).getByText('Orders', { exact: true }).click();
  await page.getByRole('heading', { name: /^Orders/ }).waitFor();
  const dates = await pickerOf(page, 'Date');
  await dates.getByLabel('Classification').selectOption('quarters');
  await button(dates, 'Quarter (8)').click();
  await button(dates, 'Show').click();
  await expect.poll(async () => (await rowsOf(page))[0]).toMatch(/^Product\|2024 Q1\|.*\|2025 Q4$/);

  const inStores = async (...names: string[]) => {
    const stores = await pickerOf(page, 'Store');
    await button(stores, 'Clear').click();
    for (const name of names) await stores.getByText(name, { exact: true }).first().click();
    await button(stores, 'Show').click();
    await page
      .getByRole('heading', { name: `Orders Store: ${names.join(', ')}`, exact: true })
      .waitFor();
    return (await rowsOf(page)).at(-1)!.split('|').slice(1).map(Number);
  };
  const [finland, sweden] = [await inStores('Finland'), await inStores('Sweden')];
  expect(Math.min(...finland, ...sweden)).toBeGreaterThan(0);
  expect(await inStores('Finland', 'Sweden')).toEqual(finland.map((n, at) => n + sweden[at]));
});

describe('the summary', () => {
  const figureWith = (page, drawing) => page.locator('figure', { has: page.locator(drawing) });

  test('draws all seven visualisations, each of which is also a table', async () => {
    const page = await visit(`${gapminder}/summary_world`);
    await page.getByText(`a newborn could expect to live ${life('FI')} years`).waitFor();
    const drawn = (kind) => textsOf(page.locator(`.drawing.${kind} text`));
    await expect
      .poll(() => drawn('bar'))
      .toEqual(expect.arrayContaining([life('ECS'), life('SSF')]));
    await expect.poll(() => drawn('gauge')).toContain(life('FI'));
    await expect.poll(() => drawn('line')).toEqual(expect.arrayContaining(YEARS));
    await expect.poll(() => drawn('radar')).toContain('South Asia');
    await expect.poll(async () => (await drawn('pie')).length).toBe(6);
    await expect.poll(() => page.locator('.drawing.map path[stroke]').count()).toBeGreaterThan(50);
    expect(await rowsOf(page)).toContain(
      ['South Asia', ...YEARS.slice(-6).map((year) => life('SAS', year))].join('|'),
    );
    expect(await barriersOn(page)).toEqual([]);

    const fertility = stored('health', 'SAS', '2005', 'fertility').toFixed(2);
    const tables = {
      map: `Japan|${life('JP')}`,
      line: `2005|${['AME', 'EAS', 'ECS', 'MEA', 'SAS', 'SSF'].map((one) => life(one)).join('|')}`,
      bar: `Americas|${life('AME')}`,
      gauge: `2005|${life('FI')}`,
      radar: `South Asia|${life('SAS', '1955')}|${life('SAS')}`,
      pie: `South Asia|${fertility}`,
    };
    for (const [kind, row] of Object.entries(tables)) {
      await button(figureWith(page, `.drawing.${kind}`), 'Table').click();
      const figure = page.locator('figure', { has: button(page, 'Chart') });
      await expect.poll(() => rowsOf(figure)).toContain(row);
      await button(figure, 'Chart').click();
    }
  });

  test('follows its filters and drills everywhere, by way of its address', async () => {
    const page = await visit(`${gapminder}/summary_world`);
    await page.getByLabel('Year', { exact: true }).selectOption('1980');
    await page.getByText(`1980: a newborn could expect to live ${life('FI', '1980')}`).waitFor();
    await page.locator('.drawing.bar text', { hasText: life('SAS', '1980') }).click();
    const bars = () => textsOf(page.locator('.drawing.bar text'));
    await expect.poll(bars).toContain('India');
    await page.reload();
    await expect.poll(bars).toEqual(expect.arrayContaining(['India', life('IN', '1980')]));

    const { text } = await download(page, figureWith(page, '.drawing.bar'), 'JSON-stat');
    expect(JSON.parse(text).value).toContain(stored('health', 'IN', '1980', 'life_expectancy'));
    await link(page, 'Area: Top level').click();
    await expect.poll(bars).toContain('Americas');
  });

  test('prints its figures and the chosen filters, without the controls', async () => {
    const page = await visit(`${gapminder}/summary_world`);
    await page.locator('.drawing.pie svg').waitFor();
    await page.emulateMedia({ media: 'print' });
    expect(await textsOf(page.locator('button:visible'))).toEqual([
      'Europe and Central Asia',
      'Finland',
    ]);
    // The map comes last, as it fetches the countries around it.
    await expect.poll(() => page.locator('.drawing svg[viewBox]:visible').count()).toBe(6);
  });
});

test.each(['', 'fact_health', 'summary_world'])('/%s fits a phone', async (item) => {
  const page = await visit(`${root}/prod/fi/demo/gapminder/${item}`, PHONE);
  await page.locator('.item, table').first().waitFor();
  expect(await barriersOn(page)).toEqual([]);
});

describe('GraphiQL', () => {
  const storedQueries = () =>
    Object.entries(localStorage)
      .flatMap(([key, query]) => (key.startsWith('graphiql:query:') ? query : []))
      .join();

  async function answerIn(page) {
    await page.locator('.graphiql-query-editor .view-line').first().waitFor();
    const [response] = await Promise.all([
      page.waitForResponse((one) =>
        /^(?!.*IntrospectionQuery).+$/s.test(one.request().postData() ?? ''),
      ),
      page.locator('.graphiql-execute-button').click(),
    ]);
    await page.locator('.graphiql-response', { hasText: '"data"' }).waitFor();
    const { data, errors } = await response.json();
    expect(errors).toBeUndefined();
    return data;
  }

  test('runs the examples of the API, and then those of a dataset', async () => {
    const page = await visit(`${root}/healthz`);
    const tabs = page.locator('.graphiql-tab-button');
    for (const [endpoint, names] of Object.entries({
      graphql: ['Table', 'Growth', 'Drill', 'Metadata', 'Catalogue'],
      'prod/fi/demo/gapminder/graphql': ['Health', 'People', 'Growth', 'Largest'],
    })) {
      await page.goto(`${root}/${endpoint}`);
      await expect.poll(() => textsOf(tabs)).toEqual(names);
      for (const name of names) {
        await tabs.getByText(name).click();
        // GraphiQL takes a moment to read a tab's query, and stores it when it has.
        await expect.poll(() => page.evaluate(storedQueries)).toContain(`query ${name} `);
        expect(Object.values(await answerIn(page))).toEqual([expect.any(Object)]);
      }
    }
  });

  test('opens with the query behind a view', async () => {
    const page = await visit(`${gapminder}/fact_people`);
    await link(page, 'South Asia').click();
    await page.getByText('India').waitFor();
    await button(page, 'Sort by 2005').click();
    await expect.poll(async () => (await rowsOf(page))[2]).toBe(people('India', 'IN'));
    await button(page, 'Download').click();
    const [tab] = await Promise.all([
      page.context().waitForEvent('page'),
      link(page, 'Open in GraphiQL').click(),
    ]);
    const { rows } = (await answerIn(tab)).cube.slice.table;
    expect(
      rows.map(({ nodes, cells }) => [nodes[0].name, ...cells.map((c) => c.formatted)].join('|')),
    ).toEqual((await rowsOf(page)).slice(1));
  });
});
