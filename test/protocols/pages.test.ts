import { decodeHTML } from 'entities/decode';
import { describe, expect, test } from 'vitest';
import { defineSite, KuutioError, readSite } from '../../src/index.js';
import { care, careWith } from '../support/care.js';
import {
  basic,
  gatewayOn,
  load,
  newDatabase,
  serving,
  statementsDuring,
} from '../support/gateway.js';

const ROOT = 'https://data.example.org/stats';
const LICENCE = 'https://creativecommons.org/licenses/by/4.0/';
const CARE = '/prod/en/health/care/fact_care';
const REPORT = `<summary><title>Brief</title>
  <presentation><type>bar</type><dim>area</dim><stage>region</stage></presentation></summary>`;
const inLanguage = (lang) => ({
  ...care,
  'meta.csv': `ref;tag;lang;data\nurn:cube:care;is;;fact_care\nurn:cube:care;name;${lang};Care\n`,
});

const api = await serving(
  {
    'health/care': {
      ...careWith({ meta: 'urn:cube:care;updated;;2024-05-06T07:08:09Z' }),
      'brief.xml': REPORT,
    },
    'health/locked': {
      ...careWith({ meta: 'urn:cube:care;password;;sesame' }),
      'brief.xml': REPORT,
    },
    'health/regional': careWith({ meta: 'urn:area:north;password;;sesame' }),
    'health/denied': careWith({ meta: 'urn:cube:care;deny;;1' }),
    'health/arabic': inLanguage('ar'),
  },
  {
    publicUrl: ROOT,
    licence: LICENCE,
    states: ['prod', 'beta'],
    previewPassword: 'sesame',
    site: await readSite('examples/site/site.json'),
  },
);
const betaRun = await load(api.database, 'health/care', care, { state: 'beta' });
await load(api.database, 'health/care', care, { state: 'deve' });
const plain = gatewayOn(api.database);

async function pageAt(path, headers = {}, gateway = api) {
  const response = await gateway.fetch(path, { headers: { accept: 'text/html', ...headers } });
  const html = await response.text();
  const all = (pattern) => [...html.matchAll(pattern)].map(([, text]) => decodeHTML(text));
  const block = (type) =>
    JSON.parse(new RegExp(`${type}"[^>]*>(.*?)</script>`).exec(html)?.[1] ?? 'null');
  return {
    html,
    status: response.status,
    headers: Object.fromEntries<string>(response.headers),
    title: all(/<title>(.*?)<\/title>/g).join(),
    canonical: all(/rel="canonical" href="(.*?)"/g).join(),
    alternates: all(/hreflang="(.*?)"/g),
    meta: (name) => all(new RegExp(`"${name}" content="(.*?)"`, 'g')).join(),
    dataset: block('ld\\+json'),
    settings: block('application/json'),
  };
}

describe("an open cube's page", () => {
  test('has its title, addresses and schema.org Dataset', async () => {
    const page = await pageAt(`${CARE}?chart=bar`, { 'x-forwarded-host': 'other.example' });
    expect(page.title).toBe('Care – Example Statistics');
    expect([page.canonical, page.meta('og:url')]).toEqual([ROOT + CARE, ROOT + CARE]);
    expect(page.alternates).toEqual(['fi', 'sv', 'en']);
    expect([page.meta('og:title'), page.meta('robots')]).toEqual(['Care', '']);
    expect(page.meta('description')).toMatch(/^Care\. Source: Made up for tests\. .{30}/);
    expect(page.dataset).toMatchObject({
      '@type': 'Dataset',
      name: 'Care',
      description: page.meta('description'),
      dateModified: '2024-05-06T07:08:09.000Z',
      creator: { name: 'Made up for tests' },
      publisher: { '@type': 'Organization', name: 'Example Statistics' },
      license: LICENCE,
      temporalCoverage: '2022-01-01/2024-12-31',
      variableMeasured: ['Patients', 'Rate', 'Cost'],
    });
    const files = page.dataset.distribution.map(({ contentUrl }) => contentUrl.slice(ROOT.length));
    expect(files).toEqual([`${CARE}/cells.csv`, `${CARE}/cells.parquet`]);
    for (const file of files) expect((await api.fetch(file)).status).toBe(200);
  });

  test('is in its own language, or else points to one that the data has', async () => {
    expect((await pageAt(CARE.replace('en', 'sv'))).title).toBe('Vård – Exempelstatistik');
    expect((await pageAt(CARE.replace('en', 'de'))).canonical).toBe(ROOT + CARE);
  });

  test('loads no run', async () => {
    const cold = gatewayOn(api.database, { usageLog: 'off' });
    const { result, statements } = await statementsDuring(() => pageAt(CARE, {}, cold), /x\d{17}_/);
    expect(result.dataset.name).toBe('Care');
    expect(statements).toEqual([]);
  });

  test("without a public URL has the request's address, which no shared cache may keep", async () => {
    const page = await pageAt(CARE, { 'x-forwarded-prefix': '/x' }, plain);
    expect(page.canonical).toBe(`http://kuutio.test/x${CARE}`);
    expect(page.headers['cache-control']).toBe('private, no-cache');
    const forged = await pageAt(CARE, { 'x-forwarded-host': '"><b>' }, plain);
    expect(forged).toMatchObject({ status: 200, title: 'Care – Kuutio', canonical: '' });
  });
});

test.each([
  ['/prod/fi/', 'Tilastot – Esimerkkitilastot'],
  ['/prod/en/health/', 'health – Example Statistics'],
  ['/prod/en/health/care/summary_brief', 'Brief – Example Statistics'],
])('%s has a title and an address, and is no Dataset', async (path, title) => {
  expect(await pageAt(path)).toMatchObject({ title, canonical: ROOT + path, dataset: null });
});

test.each([
  ['/prod/en/health/locked/', 200],
  ['/prod/en/health/locked/fact_care', 200],
  ['/prod/en/health/locked/summary_brief', 200],
  ['/prod/en/health/regional/fact_care', 200],
  ['/prod/en/health/denied/fact_care', 200],
  ['/beta/en/health/care/fact_care', 200],
  ['/deve/en/health/care/fact_care', 200],
  [`${CARE}?run_id=${betaRun}`, 200],
  [`/embed${CARE}`, 200],
  ['/prod/en/health/care/fact_none', 404],
  ['/prod/en/health/care/summary_none', 404],
  ['/prod/en/none/', 404],
])('%s says nothing of the data, with the password or without', async (path, status) => {
  const page = await pageAt(path);
  expect(page).toMatchObject({ status, title: 'Example Statistics', canonical: '', dataset: null });
  expect(page.meta('robots')).toBe('noindex');
  expect(page.html).not.toMatch(/Care|Brief|Patients/);
  expect((await pageAt(path, basic('sesame'))).html).toBe(page.html);
});

test('only an embed view, or its own error page, may be framed by another site', async () => {
  const rule = async (path) =>
    /frame-ancestors (\S+?)(;|$)/.exec(
      (await pageAt(path)).headers['content-security-policy'],
    )?.[1];
  for (const path of [`/embed${CARE}`, '/embed/prod/en/a/b/c', '/embed/prod/en/', '/embed']) {
    expect(await rule(path)).toBeUndefined();
    expect((await pageAt(path)).settings.isEmbed).toBe(true);
  }
  expect((await pageAt('/embed/prod/en/')).status).toBe(404);
  for (const path of [CARE, `${CARE}?embed=1`, '/prod/en/embed/', '/nothing', '/prod/en/a/b/c/d/e'])
    expect(await rule(path)).toBe("'self'");
  for (const path of [
    '/graphql',
    '/prod/en/health/care/graphql',
    `${CARE}/1`,
    '/%zz',
    `${CARE}.csv`,
  ])
    expect(await rule(path)).toBe("'none'");
});

describe('languages', () => {
  const leadsTo = async (gateway, wish = '') =>
    (await gateway.fetch('/', { headers: { 'accept-language': wish } })).headers.get('location');

  test("are those of the data, limited and ordered by the site's list", async () => {
    expect((await pageAt('/prod/en/', {}, plain)).settings.languageNames).toEqual({
      ar: 'العربية',
      en: 'English',
      fi: 'Suomi',
      sv: 'Svenska',
    });
    const site = defineSite({ languages: ['sv', 'de', 'ar'] });
    const limited = gatewayOn(api.database, { site });
    expect((await pageAt('/prod/sv/', {}, limited)).alternates).toEqual(['sv', 'ar']);
    const sitemap = await (await limited.fetch('/sitemap.xml')).text();
    expect(sitemap.match(/(?<=prod\/)\w+\/health\/\w+/g)).toEqual([
      'ar/health/arabic',
      'sv/health/care',
    ]);
    expect(await leadsTo(limited, 'fi, en;q=0.5')).toBe('./prod/sv/');
    expect(await leadsTo(limited, 'de, ar-EG;q=0.5')).toBe('./prod/ar/');
    expect(await leadsTo(plain, 'de')).toBe('./prod/en/');
  });

  test('follow what is published', async () => {
    const own = await serving({ 'a/b': inLanguage('fi') });
    expect(await leadsTo(own, 'et')).toBe('./prod/fi/');
    await load(own.database, 'a/c', inLanguage('et'));
    await expect.poll(() => leadsTo(own, 'et')).toBe('./prod/et/');
  });

  test('of a table that names none are all those of the site', async () => {
    const site = defineSite({ languages: ['de', 'en'] });
    const own = await serving({ 'a/b': inLanguage(''), 'a/c': inLanguage('en') }, { site });
    expect((await pageAt('/prod/de/a/b/fact_care', {}, own)).alternates).toEqual(['de', 'en']);
  });

  test('that run from right to left say so', async () => {
    expect((await pageAt('/prod/ar/')).html).toContain('<html lang="ar" dir="rtl">');
    expect((await pageAt('/prod/az-Latn/')).html).toContain('dir="ltr"');
  });
});

test("the DCAT catalogue has the site's name, unless its own options give another", async () => {
  const site = defineSite({ name: 'Our site' });
  const turtle = async (options) =>
    (await gatewayOn(api.database, { site, ...options }).fetch('/catalogue.ttl')).text();
  expect(await turtle({})).toMatch(/dct:title "Our site".*foaf:name "Our site"/s);
  expect(await turtle({ publisher: [{ lang: null, value: 'Our office' }] })).toMatch(
    /dct:title "Our site".*foaf:name "Our office"/s,
  );
});

test('a page is served while a provider is down', async () => {
  const list = () => Promise.reject(new KuutioError('UNAVAILABLE', 'Down.'));
  const down = gatewayOn(newDatabase(), { providers: [{ list }] });
  expect(await pageAt(CARE, {}, down)).toMatchObject({ status: 200, title: 'Kuutio' });
});
