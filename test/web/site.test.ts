import { once } from 'node:events';
import { createServer, request } from 'node:http';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { care, careWith } from '../support/care.js';
import { onSchema, server } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { load, newDatabase } from '../support/gateway.js';
import { barriersOn, button, hasBrowser, link, PHONE, rowsOf, textsOf, visit } from './browser.js';

const AWKWARD = `</script></title><!--<b>$& $' "./assets/ {-} \\ 5%`;
const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"><rect width="1" height="1"/>
  <script>localStorage.setItem('ran', 'yes')</script></svg>`;
const REPORT = `<summary><title>Brief</title>
  <presentation><type>bar</type><dim>area</dim><stage>region</stage></presentation></summary>`;
const SITE = {
  name: { en: 'Our figures', fi: 'Lukumme', sv: AWKWARD },
  logo: 'logo.svg',
  colours: { header: '#ffd23f', headings: '#4a1d5e', links: '#8a1c4a' },
  links: [{ text: { en: 'Contact', sv: AWKWARD }, url: 'mailto:us@example.org' }],
  languages: ['sv', 'en', 'fi', 'ar'],
  texts: { en: { api: 'For developers' }, sv: { share: AWKWARD }, ar: { download: 'تنزيل' } },
};
const CARE = 'prod/en/health/care/fact_care';
const VIEW = 'row=area-fi&column=time-years&search=id';

const servers = [];
afterAll(() => servers.forEach((one) => one.close().closeAllConnections()));
async function listen(handle): Promise<string> {
  const one = createServer(handle).listen(0, '127.0.0.1');
  servers.push(one);
  await once(one, 'listening');
  return `http://127.0.0.1:${(one.address() as any).port}`;
}

/** The gateway has a base path, and the proxy before it adds a prefix. */
let root: string;
let blog: string;
let runId: string;
const posted: { authorization?: string; cookie?: string }[] = [];
beforeAll(async () => {
  if (!hasBrowser) return;
  const database = newDatabase();
  const named = careWith({
    meta: `urn:cube:care;updated;;2012-03-04\nurn:cube:care;mandatory_note;en;Read this first`,
  });
  runId = await load(database, 'health/care', {
    ...named,
    'meta.csv': named['meta.csv'].replace('Vård', () => `"${AWKWARD.replaceAll('"', '""')}"`),
    'brief.xml': REPORT,
  });
  await load(database, 'health/care', care, { state: 'test' });
  await load(database, 'health/locked', {
    ...careWith({ meta: 'urn:cube:care;password;;sesame' }),
    'brief.xml': REPORT,
  });
  await load(database, 'health/arabic', {
    ...care,
    'meta.csv': care['meta.csv']
      .replace(/^.*;(sv|fi);.*\n/gm, '')
      .replace(/$/, 'urn:cube:care;name;ar;رعاية\n'),
  });
  const folder = folderWith({ 'site.json': JSON.stringify(SITE), 'logo.svg': LOGO });
  const options = ['--site', path.join(folder, 'site.json'), '--base-path', '/stats'];
  const { origin } = await server([
    'serve',
    ...onSchema(database.schema),
    ...options,
    '--preview-password',
    'early',
  ]);
  const proxy = await listen((incoming, outgoing) => {
    const { method, headers, url } = incoming;
    if (method === 'POST') posted.push(headers);
    const onward = request(origin + url.replace('/outer', ''), { method, headers }, (answer) =>
      answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(onward.on('error', () => outgoing.destroy()));
  });
  root = `${proxy}/outer/stats/`;
  blog = await listen(({ url }, outgoing) => {
    const code = new URLSearchParams(url.split('?')[1]).get('code') ?? '';
    outgoing.setHeader('content-type', 'text/html; charset=utf-8').end(`<!doctype html>${code}`);
  });
});

const languagesOn = (page) => textsOf(page.locator('.masthead nav a'));
const frameOf = (address) => `<iframe src="${root}${address}" width="800" height="600"></iframe>`;
const blogWith = (code) => `${blog}/?${new URLSearchParams({ code })}`;

test("the pages have the site's name, logo, colours, links and texts", async () => {
  const page = await visit(root);
  await page.getByRole('heading', { level: 1 }).waitFor();
  expect(page.url()).toBe(`${root}prod/en/`);
  await expect.poll(() => page.title()).toMatch(/ – Our figures$/);
  await expect
    .poll(() => page.locator('.brand img').evaluate((one: any) => one.naturalWidth))
    .toBeGreaterThan(0);
  const styleOf = (selector, name) =>
    page
      .locator(selector)
      .first()
      .evaluate((one, key) => getComputedStyle(one)[key], name);
  expect(await styleOf('.masthead', 'backgroundColor')).toBe('rgb(255, 210, 63)');
  expect(await styleOf('h1', 'color')).toBe('rgb(74, 29, 94)');
  expect(await textsOf(page.locator('footer a'))).toEqual(['Contact', 'For developers']);
  expect(await barriersOn(page)).toEqual([]);
});

test("the language switch has the catalogue's languages, and on a cube's page its dataset's", async () => {
  const page = await visit(`${root}prod/en/health/`, PHONE);
  await expect.poll(() => languagesOn(page)).toEqual(['Svenska', 'English', 'Suomi', 'العربية']);
  expect(await barriersOn(page)).toEqual([]);
  await page.locator('main a[href*="arabic/fact_care"]').first().click();
  await expect.poll(() => languagesOn(page)).toEqual(['English', 'العربية']);
  const icon = await page.locator('link[rel="icon"]').evaluate((one: any) => one.href);
  expect((await fetch(icon)).status).toBe(200);
  await link(page, 'العربية').click();
  await button(page, 'تنزيل').waitFor();
  expect(await page.locator('html').getAttribute('dir')).toBe('rtl');
  expect(await barriersOn(page)).toEqual([]);
});

test('script in the logo does not run, even where a proxy lets the file be opened', async () => {
  const page = await visit(`${root}prod/en/`, { allowed: /sandboxed|Content Security Policy|404/ });
  const url = await page.locator('link[rel="icon"]').evaluate((one: any) => one.href);
  const headers = Object.fromEntries((await fetch(url)).headers);
  expect(headers['content-disposition']).toBe('attachment');
  const ranWith = async (policy) => {
    await page.route(url, (route) =>
      route.fulfill({
        body: LOGO,
        contentType: 'image/svg+xml',
        headers: { 'content-security-policy': policy },
      }),
    );
    await page.goto(url);
    await page.goto(`${root}prod/en/`);
    return page.evaluate(() => localStorage.getItem('ran'));
  };
  expect(await ranWith(headers['content-security-policy'])).toBeNull();
  expect(await ranWith('')).toBe('yes');
});

describe('sharing', () => {
  const field = (page, label) => page.getByRole('textbox', { name: label }).inputValue();

  test('gives the link to the view and a citation, pinned to the run if the reader asks', async () => {
    const page = await visit(`${root}${CARE}?${VIEW}`, {
      permissions: ['clipboard-read', 'clipboard-write'],
      timezoneId: 'Pacific/Auckland',
    });
    await page.clock.setFixedTime(new Date('2025-01-31T20:00Z'));
    await button(page, 'Share').click();
    await button(page, 'Copy').first().click();
    await page.getByText('Copied').waitFor();
    const url = `${root}${CARE}?${VIEW}`;
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(url);
    expect(await field(page, 'Citation')).toBe(
      `Our figures. Care. Source: Made up for tests. Updated 4 Mar 2012. Accessed 1 Feb 2025. ${url}`,
    );
    expect(await barriersOn(page)).toEqual([]);
    await page.getByLabel('Link to this version').check();
    await button(page, 'BibTeX').click();
    expect(await field(page, 'Citation')).toBe(`@misc{health-care-fact-care,
  author = {{Our figures}},
  title = {{Care}},
  year = {2012},
  note = {Source: Made up for tests. Updated 2012-03-04},
  url = {${url}&run_id=${runId}},
  urldate = {2025-02-01}
}`);
  });

  test("keeps the site's and the dataset's text as text", async () => {
    const page = await visit(`${root}prod/sv/health/care/fact_care`, PHONE);
    await button(page, AWKWARD).click();
    expect(await page.title()).toBe(AWKWARD);
    expect(await textsOf(page.locator('.brand, h1, footer a[href^="mailto"]'))).toEqual(
      Array(3).fill(AWKWARD),
    );
    const html = await (await fetch(page.url())).text();
    const code = await field(page, 'Kod för inbäddning');
    const parsed = await page.evaluate(
      (texts) => {
        const [served, pasted] = texts.map((one) =>
          new DOMParser().parseFromString(one, 'text/html'),
        );
        return [
          served.title,
          served.querySelector('[property="og:title"]').getAttribute('content'),
          JSON.parse(served.querySelector('[type="application/ld+json"]').textContent).name,
          ...[...pasted.body.querySelectorAll('*')].map((one) => one.getAttribute('title')),
        ];
      },
      [html, code],
    );
    expect(parsed).toEqual(Array(4).fill(AWKWARD));
    await button(page, 'BibTeX').click();
    expect(await field(page, 'Källhänvisning')).toContain(
      String.raw`\$\& \$' "./assets/ \textbraceleft{}-\textbraceright{} \textbackslash{} 5\%}}`,
    );
    expect(await barriersOn(page)).toEqual([]);
  });
});

describe("in another site's frame", () => {
  const inBlog = (code, options = {}) => visit(blogWith(code), { origins: [root], ...options });

  test('the copied code shows the figures with their title, notes and source, and no controls', async () => {
    const own = await visit(`${root}${CARE}?${VIEW}`);
    await button(own, 'Share').click();
    const page = await inBlog(
      await own.getByRole('textbox', { name: 'Code to embed' }).inputValue(),
    );
    const body = page.frameLocator('iframe').locator('body');
    await expect.poll(() => rowsOf(body)).toContain('South||600|750|1,100');
    for (const text of ['Care', 'Read this first', 'Source: Made up for tests', 'Our figures'])
      expect(await body.innerText()).toContain(text);
    expect(await body.getByRole('button').count()).toBe(0);

    await link(body, 'South').click();
    await expect.poll(async () => (await rowsOf(body)).join()).toContain('400|500');
    expect(page.frames()[1].url()).toContain(`${root}embed/${CARE}?`);
    const [full] = await Promise.all([
      page.context().waitForEvent('page'),
      link(body, 'Open the full page').click(),
    ]);
    await button(full, 'Share').waitFor();
    expect(full.url()).toBe(page.frames()[1].url().replace('embed/', ''));
  });

  test('a summary is shown, and the way out of an error opens in a tab of its own', async () => {
    const page = await inBlog(
      frameOf('embed/prod/en/health/care/summary_brief') + frameOf('embed/prod/en/a/b/c'),
      { allowed: /404/ },
    );
    const [summary, missing] = [0, 1].map((at) =>
      page.locator('iframe').nth(at).contentFrame().locator('body'),
    );
    await expect.poll(() => textsOf(summary.locator('svg text'))).toContain('1,100');
    const [tab] = await Promise.all([
      page.context().waitForEvent('page'),
      link(missing, 'Browse all statistics').click(),
    ]);
    await tab.waitForURL(`${root}prod/en/`);
    expect(await missing.innerText()).toContain('Not found');
  });

  test('a locked cube stays shut to a reader who is logged in by token and by cookie', async () => {
    const page = await visit(`${root}prod/en/health/locked/fact_care`, { origins: [blog] });
    await page.getByLabel('Password').fill('sesame');
    await page.keyboard.press('Enter');
    await button(page, 'Share').waitFor();
    const value = posted.at(-1).authorization.replace('Bearer ', '');
    await page.context().addCookies([{ name: 'kuutio_token', value, url: new URL(root).origin }]);
    await button(page, 'Share').click();
    await page.getByText('cannot be embedded').waitFor();

    posted.length = 0;
    const closed = [
      'prod/en/health/locked/fact_care',
      'prod/en/health/locked/summary_brief',
      'test/en/health/care/fact_care',
    ];
    await page.goto(blogWith(closed.map((one) => frameOf(`embed/${one}`)).join('')));
    for (const frame of page.frames().slice(1)) {
      await expect
        .poll(() => textsOf(frame.locator('main')))
        .toEqual(['These figures are not public, and cannot be embedded.']);
    }
    expect(page.frames()).toHaveLength(4);
    expect(posted.flatMap(({ authorization, cookie }) => authorization ?? cookie ?? [])).toEqual(
      [],
    );

    await page.context().clearCookies();
    await page.goto(`${root}prod/en/health/locked/fact_care`);
    await button(page, 'Log out').waitFor();
  });

  test('no other page is shown', async () => {
    const others = [CARE, 'prod/en/health/locked/fact_care', 'graphql', 'nothing'];
    const page = await inBlog(others.map(frameOf).join(''), { allowed: /frame-ancestors|404/ });
    expect(
      page
        .frames()
        .slice(1)
        .map((frame) => frame.url()),
    ).toEqual(others.map(() => 'chrome-error://chromewebdata/'));
  });
});

test('an embed view has no barriers on a phone', async () => {
  const page = await visit(`${root}embed/${CARE}?${VIEW}`, PHONE);
  await page.getByRole('table').waitFor();
  expect(await barriersOn(page)).toEqual([]);
});
