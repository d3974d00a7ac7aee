import { readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { server } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { barriersOn, button, hasBrowser, PHONE, textsOf, visit } from './browser.js';

const FOLDER = 'examples/dashboard';

/** axe tries to fetch the style sheet by script, which a page on the disk may not do. */
const AXE_FAULTS = /XMLHttpRequest at 'file:.*style\.css'|net::ERR_FAILED/;

let demo, address;
beforeAll(async () => {
  if (!hasBrowser) return;
  demo = await server(['demo']);
  const files = readdirSync(FOLDER).map((name) => [
    name,
    readFileSync(`${FOLDER}/${name}`, 'utf8').replace('http://127.0.0.1:8080', demo.origin),
  ]);
  address = pathToFileURL(`${folderWith(Object.fromEntries(files))}/index.html`).href;
});

/** From the disk, as its README says, so that each request is one from another origin. */
const open = (hash = '', options = {}) =>
  visit(address + hash, { origins: [demo.origin], allowed: AXE_FAULTS, ...options });
const headlines = (page) => textsOf(page.locator('#cards h2, #cards strong'));

test('the dashboard shows a country, and changes its language and its country', async () => {
  const page = await open('', { locale: 'en-GB' });
  await expect.poll(() => headlines(page)).toContain('5,246,071');
  expect(await textsOf(page.locator('.growth'))).toContain('+24% from 1955 to 2005');
  expect(await barriersOn(page)).toEqual([]);

  await button(page, 'Suomi').click();
  await expect.poll(() => headlines(page)).toContain('5 246 071');
  expect(await page.locator('html').getAttribute('lang')).toBe('fi');
  await page.getByLabel('Maa').selectOption({ label: 'Japani' });
  await expect.poll(() => headlines(page)).toContain('82,5');
  expect(await textsOf(page.locator('li[aria-current] span').first())).toEqual(['Japani']);
  expect(page.url()).toMatch(/#lang=fi&area=JP$/);
});

test("it fits a phone, and starts in the reader's language", async () => {
  const page = await open('#area=CN', { ...PHONE, locale: 'sv-FI' });
  await expect.poll(() => textsOf(page.locator('li[aria-current] span').first())).toEqual(['Kina']);
  expect(await barriersOn(page)).toEqual([]);
});

test('it tells of an error in place of the figures', async () => {
  const page = await open('#lang=en&area=<b>nowhere');
  await expect.poll(() => page.getByRole('alert').textContent()).toContain('"<b>nowhere"');
  expect(await page.locator('#content').isVisible()).toBe(false);
  expect(await barriersOn(page)).toEqual([]);
});
