import { beforeAll, expect, test } from 'vitest';
import { onSchema, server } from '../support/cli.js';
import { tikuSite } from '../support/tiku-site.js';
import { hasBrowser, rowsOf, visit } from './browser.js';

let site;
beforeAll(async () => {
  if (!hasBrowser) return;
  const { origin } = await server(['serve', ...onSchema((await tikuSite()).schema)]);
  site = `${origin}/pivot/prod/en/s`;
});

test("a link with a packed list and a dimension's old name opens its view", async () => {
  const page = await visit(`${site}/plain/fact_c?row=oldname-S7PWNYw3AgA=.&column=time-21.`);
  await expect
    .poll(() => rowsOf(page))
    .toEqual(['Area|2020', 'Espoo|152,131', 'Helsinki|142,131', 'Ähtäri|162,131']);
});

test("tiku's address for logging out ends the page's log-in", async () => {
  const page = await visit(`${site}/pw/fact_c?row=area-11.&column=time-21.`);
  await page.getByLabel('Password').fill('master');
  await page.keyboard.press('Enter');
  await expect.poll(() => rowsOf(page)).toContain('Uusimaa|112,131');
  await page.goto(`${site}/pw/fact_c/logout`);
  await page.getByLabel('Password').waitFor();
  expect(page.url()).toBe(`${site}/pw/fact_c`);
  await page.reload();
  await page.getByLabel('Password').waitFor();
});
