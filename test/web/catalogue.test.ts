// The catalogue of an office that has too many tables for one page.
import { beforeAll, describe, expect, test } from 'vitest';
import { storeHeadings, storePlacements } from '../../src/sql/headings.js';
import { table } from '../catalogue/index/support.js';
import { onSchema, server } from '../support/cli.js';
import { load, newDatabase } from '../support/gateway.js';
import { barriersOn, button, hasBrowser, link, PHONE, rowsOf, textsOf, visit } from './browser.js';

const MARKUP = '<b>Fees</b><img src=x>';
const NUMBERS = Array.from({ length: 22 }, (_, at) => String(at + 1).padStart(2, '0'));
const TOWNS = `urn:dim:area;is;;area
  urn:dim:area;name;en;Area
  urn:dim:time;name;en;Year
  urn:area:hki;skos:exactMatch;;urn:town:hki`;

let root;
beforeAll(async () => {
  if (!hasBrowser) return;
  const database = newDatabase();
  for (const number of NUMBERS) {
    const meta = `urn:cube;updated;;20${number}-03-01`;
    await load(
      database,
      `p/t${number}`,
      table({ name: `Census ${number}`, times: [`19${number}`], meta }),
    );
  }
  const many = Array.from({ length: 300 }, (_, at) => `a${at}=Place ${at}`);
  await load(database, 'p/born', {
    ...table({
      name: 'Births by area',
      areas: ['oulu=Oulu', ...many, 'hki=Helsinki=Helsingfors'],
      times: ['2010', '2011', '2012'],
      meta: `${TOWNS}\nurn:area:oulu;skos:exactMatch;;urn:town:oulu
        urn:cube;matrix;;BE01\nurn:cube;updated;;2013-02-28T23:30`,
    }),
    'fact_main.csv': 'area_key;time_key;measure_key;val\noulu;t2012;count;7\nhki;t2012;count;91\n',
    'brief.xml':
      '<summary><lang define="yes">en</lang><title>Stillbirths</title><fact>fact_main</fact></summary>',
  });
  await load(
    database,
    'm/fees',
    table({ name: `${MARKUP} per census`, areas: ['hki=Helsinki'], meta: TOWNS }),
  );
  const secret = `${TOWNS}\nurn:cube;password;;sesame`;
  await load(database, 'm/vault', table({ name: 'Vault', areas: ['hki=Helsinki'], meta: secret }));

  const named = (value) => [{ lang: 'en', value }];
  await database.transaction(async (tx) => {
    await storeHeadings(tx, [
      { subject: 'p', topic: [], names: named('People'), order: 1 },
      { subject: 'm', topic: [], names: named('Money'), order: 2 },
      { subject: 'p', topic: ['v'], names: named('Vital events'), order: 1 },
      { subject: 'p', topic: ['v', 'a&b'], names: named('Fertility') },
      { subject: 'p', topic: ['c'], names: named('Censuses'), order: 2 },
    ]);
    await storePlacements(tx, [
      { subject: 'p', key: 'born', topic: ['v', 'a&b'], names: named('Newborns') },
      ...NUMBERS.map((number) => ({ subject: 'p', key: `t${number}`, topic: ['c'] })),
    ]);
  });
  root = `${(await server(['serve', ...onSchema(database.schema)])).origin}/prod/en`;
});

/** A page, and how many requests to the API it took to open. */
async function open(path: string, options?) {
  const page = await visit(`${root}/${path}`, options);
  await page.locator('h1').waitFor();
  await expect.poll(() => page.locator('.loading').count()).toBe(0);
  await page.waitForLoadState('networkidle');
  const requests = await page.evaluate(
    () =>
      performance.getEntriesByType('resource').filter(({ name }) => name.includes('/graphql'))
        .length,
  );
  return { page, requests };
}

const titles = (page) => textsOf(page.locator('.item .title'));
const trail = (page) =>
  textsOf(page.getByRole('navigation', { name: 'You are here' }).getByRole('link'));
const counted = (page) => textsOf(page.locator('.counted a'));

describe('browsing', () => {
  test('the front page has the subjects in order, and the latest updates', async () => {
    const { page, requests } = await open('');
    expect(requests).toBe(2);
    expect(await textsOf(page.locator('.cards li > *'))).toEqual([
      'People',
      '23 datasets',
      'Vital events, Censuses',
      'Money',
      '2 datasets',
    ]);
    expect((await titles(page)).slice(0, 4)).toEqual([
      'Vault',
      `${MARKUP} per census`,
      'Census 22',
      'Census 21',
    ]);
    expect(await page.locator('main :is(b, img)').count()).toBe(0);
    expect(await barriersOn(page)).toEqual([]);
  });

  test("a subject's pages are in the address, and follow the back and forward buttons", async () => {
    const { page, requests } = await open('p/');
    expect(requests).toBe(2);
    expect(await counted(page)).toEqual([
      'All topics 23',
      'Vital events 1',
      'Fertility 1',
      'Censuses 22',
    ]);
    expect(await barriersOn(page)).toEqual([]);
    await link(page, 'Next').click();
    await expect.poll(() => titles(page)).toEqual(['Census 20', 'Census 21', 'Census 22']);
    expect(page.url()).toBe(`${root}/p/?page=2`);
    await page.goBack();
    await expect.poll(async () => (await titles(page))[0]).toBe('Stillbirths');
    await page.goForward();
    await expect.poll(() => titles(page)).toHaveLength(3);

    await page.goto(`${root}/p/?page=9`);
    await page.getByText('The list ends before this page').waitFor();
    await link(page, 'Previous').click();
    await expect.poll(() => titles(page)).toHaveLength(3);
  });

  test("a topic has an address, and a table shows its source's own facts", async () => {
    const { page } = await open('p/', { timezoneId: 'Asia/Tokyo' });
    await link(page, 'Fertility 1').click();
    await expect.poll(() => textsOf(page.locator('h1'))).toEqual(['Fertility']);
    await page.reload();
    await expect.poll(() => trail(page)).toEqual(['Statistics', 'People', 'Vital events']);
    expect(await textsOf(page.locator('.facts'))).toEqual([
      'ID: BE01 Period: 2010–2012 Updated: 28 Feb 2013 Dimensions: Area, Year',
    ]);
    await link(page, 'Stillbirths').click();
    await expect
      .poll(() => trail(page))
      .toEqual(['Statistics', 'People', 'Vital events', 'Fertility', 'Newborns']);

    await page.goto(`${root}/p/?topic=w`);
    await expect.poll(() => page.getByRole('alert').textContent()).toContain('Not found');
  });

  test("a dataset's page leads to its files and its own schema", async () => {
    const { page, requests } = await open('p/born/');
    expect(requests).toBe(1);
    expect(await barriersOn(page)).toEqual([]);
    expect(await fileBehind(page, 'CSV: all figures of Births by area')).toMatch(/Helsinki.*,91,/);
    expect(await link(page, 'Try it in GraphiQL').evaluate((a: any) => a.href)).toBe(
      `${root}/p/born/graphql`,
    );
  });

  test.each(['', 'p/', 'p/born/', '?q=helsinki'])('/%s fits a phone', async (path) => {
    expect(await barriersOn((await open(path, PHONE)).page)).toEqual([]);
  });
});

async function fileBehind(page, name: string): Promise<string> {
  const [file] = await Promise.all([page.waitForEvent('download'), link(page, name).click()]);
  return Buffer.concat(await (await file.createReadStream()).toArray()).toString();
}

describe('a search', () => {
  test('shows what matched, and opens on it', async () => {
    const { page, requests } = await open('?q=birth+helsingfors');
    expect(requests).toBe(2);
    expect(await textsOf(page.locator('mark'))).toEqual(['Births', 'Helsingfors']);
    expect(await textsOf(page.locator('.matches a'))).toEqual(['Area: Helsinki (Helsingfors)']);
    expect(await barriersOn(page)).toEqual([]);
    await link(page, 'Births by area').click();
    await expect.poll(async () => (await rowsOf(page)).join('\n')).toMatch(/Helsinki.*91/);
    expect(page.url()).toContain('open-area=hki');
  });

  test('finds a summary by a part of its name, and says when it corrects a word', async () => {
    const { page } = await open('');
    await page.getByRole('searchbox').pressSequentially('births');
    await expect.poll(() => titles(page)).toEqual(['Births by area', 'Stillbirths']);
    await page.getByRole('searchbox').fill('helsniki');
    await page.getByText('These results are for “helsinki”').waitFor();
    expect(await titles(page)).not.toContain('Vault');
    await page.goBack();
    await page.getByRole('heading', { name: 'Latest updates' }).waitFor();
  });

  test('is paged, and narrowed by subject and by years', async () => {
    const { page } = await open('?q=census');
    expect(await counted(page)).toEqual(['All subjects 23', 'People 22', 'Money 1']);
    await link(page, 'Page 2').click();
    await expect.poll(() => titles(page)).toHaveLength(3);
    expect(await page.locator('main :is(b, img)').count()).toBe(0);
    await link(page, 'People 22').click();
    await page.getByRole('heading', { name: 'Results: 22' }).waitFor();
    await page.getByLabel('From year').fill('1903');
    await page.getByLabel('To year').fill('1904');
    await button(page, 'Show these years').click();
    await expect.poll(() => titles(page)).toEqual(['Census 04', 'Census 03']);
    expect(page.url()).toBe(`${root}/p/?q=census&from=1903&to=1904`);
  });

  test('without results offers ways on', async () => {
    const { page } = await open('m/?q=births');
    await link(page, 'Show the results in other subjects (2)').click();
    await expect.poll(() => titles(page)).toHaveLength(2);
    await page.getByRole('searchbox').fill('vault zzz');
    await link(page, 'People').waitFor();
    expect(await barriersOn(page)).toEqual([]);
    await link(page, 'Search for “vault” alone').click();
    await expect.poll(() => textsOf(page.locator('.item .tag'))).toEqual(['Locked']);
  });
});

describe("a table's page", () => {
  const related = (page) => textsOf(page.locator('.further li > *'));

  test('has a named trail, and links to the open tables that share its concepts', async () => {
    const { page, requests } = await open('p/born/fact_main');
    expect(requests).toBeLessThanOrEqual(3);
    expect(await trail(page)).toEqual([
      'Statistics',
      'People',
      'Vital events',
      'Fertility',
      'Newborns',
    ]);
    expect(await related(page)).toEqual([`${MARKUP} per census`, 'Area: 1 of 2 in common']);
    expect(await link(page, 'This dataset’s GraphQL API').getAttribute('href')).toBe(
      '/prod/en/p/born/graphql',
    );
    await link(page, `${MARKUP} per census`).click();
    await expect.poll(() => trail(page)).toEqual(['Statistics', 'Money']);
  });

  test('gives a reader who has logged in the whole of a locked table', async () => {
    const { page } = await open('m/vault/fact_main');
    expect(await related(page)).toEqual([]);
    await page.getByLabel('Password').fill('sesame');
    await page.keyboard.press('Enter');
    expect(await fileBehind(page, 'CSV: all figures of Vault')).toMatch(/Helsinki.*,7,/);
    expect(await related(page)).toContain('Births by area');
  });
});
