import { existsSync } from 'node:fs';
import path from 'node:path';
import axe from 'axe-core';
import { chromium, type Browser, type Locator, type Page } from 'playwright-core';
import { afterAll, beforeEach, expect, onTestFinished } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const PATIENCE = 60_000;

const executablePath =
  process.env.KUUTIO_TEST_CHROMIUM ||
  [
    ...(process.env.PATH ?? '')
      .split(path.delimiter)
      .flatMap((folder) => NAMES.map((name) => path.join(folder, name))),
    chromium.executablePath(),
  ].find((file) => existsSync(file));

export const hasBrowser = executablePath !== undefined;
if (!hasBrowser) {
  process.stderr.write(
    'No Chromium was found, so the tests of the pages are skipped. KUUTIO_TEST_CHROMIUM names one.\n',
  );
}

beforeEach(({ skip }) => skip(!hasBrowser, 'no Chromium'));

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };

let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close());

/**
 * Opens a page in a new profile. The test fails on a console error that `allowed` does not match,
 * and on a request to any origin but its own and those of `origins`, which is never sent.
 */
export async function visit(
  url: string,
  { allowed, origins = [], ...options }: any = {},
): Promise<Page> {
  const context = await (
    await (browser ??= chromium.launch({ executablePath }))
  ).newContext({ viewport: { width: 1280, height: 900 }, ...options });
  context.setDefaultTimeout(PATIENCE);
  const faults: string[] = [];
  context.on('console', (message) => {
    if (message.type() === 'error' && !allowed?.test(message.text())) faults.push(message.text());
  });
  context.on('weberror', (fault) => faults.push(String(fault.error())));
  await context.route(
    ({ origin, protocol }) =>
      protocol.startsWith('http') &&
      [url, ...origins].every((one) => new URL(one).origin !== origin),
    (route) => {
      faults.push(`A request went to ${route.request().url()}`);
      return route.abort();
    },
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

export const link = (within: Page | Locator, name: string) =>
  within.getByRole('link', { name, exact: true });
export const button = (within: Page | Locator, name: string) =>
  within.getByRole('button', { name, exact: true });

/** The text of each element, with every kind of space as a plain one. */
export const textsOf = async (elements: Locator) =>
  (await elements.allTextContents()).map((text) => text.replace(/\s+/g, ' ').trim());

/** A table's last row of headers and then its body, each row as its cells with `|` between. */
export const rowsOf = (within: Page | Locator) =>
  within
    .locator('thead tr:last-child, tbody tr[aria-rowindex]')
    .evaluateAll((rows) =>
      rows.map((row) =>
        [...row.querySelectorAll('th, td:not(.gap)')]
          .map((cell) => cell.textContent.replace(/\s+/g, ' ').trim())
          .join('|'),
      ),
    );

/** What axe finds serious or critical, and whether the page is wider than the screen. */
export async function barriersOn(page: Page): Promise<string[]> {
  await expect.poll(() => page.locator('.loading, [aria-busy="true"]').count()).toBe(0);
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>(
    "axe.run({ resultTypes: ['violations'] })",
  );
  const overflows = await page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes[0].html}`)
    .concat(overflows ? ['The page scrolls sideways.'] : []);
}

/** Opens the picker of a dimension on the pivot page. */
export async function pickerOf(page: Page, dimension: string): Promise<Locator> {
  await page.getByRole('button', { name: new RegExp(`^${dimension} `) }).click();
  await page.getByRole('tree').waitFor();
  return page.getByRole('dialog');
}

/** The name and the text of the file that a format in a Download menu gives. */
export async function download(page: Page, within: Page | Locator, format: string) {
  await button(within, 'Download').click();
  const [file] = await Promise.all([page.waitForEvent('download'), button(within, format).click()]);
  const bytes = Buffer.concat(await (await file.createReadStream()).toArray());
  return { name: file.suggestedFilename(), text: bytes.toString() };
}
