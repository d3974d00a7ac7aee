import { XMLParser } from 'fast-xml-parser';
import oxigraph from 'oxigraph';
import { describe, expect, test } from 'vitest';
import { buildDataset, createGateway } from '../../src/index.js';
import { sitemapText } from '../../src/protocols/harvest/sitemap.js';
import { care, careWith } from '../support/care.js';
import { kuutio, onSchema, server } from '../support/cli.js';
import { basic, gatewayOn, load, serving, statementsDuring } from '../support/gateway.js';

const ROOT = 'https://data.example.org/stats';
const LICENCE = 'https://creativecommons.org/licenses/by/4.0/';
const AWKWARD = 'A "quoted" <b> \\ & ä\nline';
const api = await serving(
  {
    'health/care': careWith({
      meta: `urn:cube:care;description;en;"${AWKWARD.replaceAll('"', '""')}"
        urn:cube:care;updated;;2024-05-06T07:08:09Z`,
    }),
    'health/pöly': { ...care, 'meta.csv': 'ref;tag;lang;data\nurn:time:2022;code;;2022\n' },
    'health/locked': careWith({ meta: 'urn:cube:care;password;;sesame' }),
    'health/denied': careWith({ meta: 'urn:cube:care;deny;;1' }),
  },
  {
    publicUrl: `${ROOT}/`,
    publisher: [{ lang: 'en', value: 'Example office' }],
    licence: LICENCE,
    contactEmail: 'data@example.org',
  },
);
await load(api.database, 'health/draft', care, { state: 'deve' });
const CARE = `${ROOT}/prod/api/health/care/fact_care`;

async function graphOf(response) {
  const store = new oxigraph.Store();
  const format = response.headers.get('content-type').split(';')[0];
  store.load(await response.text(), { format });
  const prefixes = `PREFIX dcat: <http://www.w3.org/ns/dcat#> PREFIX dct: <http://purl.org/dc/terms/>
    PREFIX foaf: <http://xmlns.com/foaf/0.1/> PREFIX hydra: <http://www.w3.org/ns/hydra/core#>`;
  /** The values of `?x` that a pattern finds. */
  const find = (pattern) =>
    (store.query(`${prefixes} SELECT ?x { ${pattern} }`) as any[])
      .map((row): string => row.get('x').value)
      .sort();
  return { find, statements: store.match().map(String).sort() };
}

describe('the catalogue', async () => {
  const { find, statements } = await graphOf(await api.fetch('/catalogue.ttl'));

  test('lists the open cubes in prod, whatever password the caller has', async () => {
    expect(find('[] a dcat:Catalog; dcat:dataset/dct:identifier ?x')).toEqual([
      'health/care/fact_care',
      'health/pöly/fact_care',
    ]);
    const unlocked = await api.fetch('/catalogue.ttl', { headers: basic('sesame') });
    expect((await graphOf(unlocked)).statements).toEqual(statements);
  });

  test('is the same graph in JSON-LD', async () => {
    expect((await graphOf(await api.fetch('/catalogue.jsonld'))).statements).toEqual(statements);
  });

  test.each([
    ['dcat:Catalog', ['dct:title', 'dct:description', 'dct:publisher']],
    ['dcat:Dataset', ['dct:title', 'dct:description']],
    ['dcat:Distribution', ['dcat:accessURL']],
    ['dcat:DataService', ['dct:title', 'dcat:endpointURL']],
    ['foaf:Agent', ['foaf:name']],
  ])('gives every %s what DCAT-AP makes mandatory', (type, properties) => {
    expect(find(`?x a ${type}`)).not.toEqual([]);
    for (const one of properties)
      expect(find(`?x a ${type} FILTER NOT EXISTS { ?x ${one} [] }`)).toEqual([]);
  });

  test('describes a cube in all its languages', () => {
    const of = (path) => find(`<${CARE}> ${path} ?x`);
    expect(of('dct:title')).toEqual(['Care', 'Hoito', 'Vård']);
    expect(find(`<${CARE}> dct:title ?x FILTER (lang(?x) = "sv")`)).toEqual(['Vård']);
    expect(of('dct:description')).toEqual([AWKWARD]);
    expect(of('dct:modified')).toEqual(['2024-05-06T07:08:09Z']);
    expect(of('dct:temporal/(dcat:startDate|dcat:endDate)')).toEqual(['2022-01-01', '2024-12-31']);
    expect(of('dct:language').map((one) => one.slice(-3))).toEqual(['ENG', 'FIN', 'SWE']);
    expect(of('dcat:distribution/dct:license')).toEqual(Array(6).fill(LICENCE));
  });

  test('has links that all answer', async () => {
    const urls = find('[] dcat:downloadURL|dcat:landingPage ?x');
    expect(urls).toHaveLength(12);
    for (const url of urls) expect((await api.fetch(url.slice(ROOT.length))).status).toBe(200);
    expect((await api.fetch(CARE.slice(ROOT.length))).status).toBe(302);
  });

  test('loads no dataset, and has no publisher or licence that it was not given', async () => {
    const fresh = gatewayOn(api.database);
    const { result, statements: sent } = await statementsDuring(
      async () => graphOf(await fresh.fetch('/catalogue.ttl')),
      /x\d{17}_/,
    );
    expect(sent).toEqual([]);
    expect(result.find('[] dct:publisher|dct:license|dcat:contactPoint ?x')).toEqual([]);
    expect(fresh.logged).toMatchObject([{ message: expect.stringContaining('--publisher') }]);
  });

  test('is an error, and not a shorter list, while a provider is down', async () => {
    const providers = [{ list: () => Promise.reject(new Error('down')) }];
    expect((await gatewayOn(api.database, { providers }).fetch('/catalogue.ttl')).status).toBe(500);
  });

  test('comes in linked pages if asked to', async () => {
    const dataset = await buildDataset([
      { key: 'c', dimensions: [], measures: [{ key: 'n' }], backend: { read: async () => [] } },
    ]);
    const versions = Array.from({ length: 500 }, (_, n) => ({
      subject: 'many',
      key: `d${n}`,
      runId: null,
      states: ['prod'],
      addedAt: null,
      load: async () => dataset,
    }));
    const many = gatewayOn(api.database, { providers: [{ list: async () => versions }] });
    const pages = [];
    for (let next = '/catalogue.jsonld?page=1'; next;) {
      const page = await graphOf(await many.fetch(next));
      pages.push(page.find('?x a dcat:Dataset'));
      next = page
        .find('[] a hydra:PagedCollection; hydra:next ?x')[0]
        ?.replace('http://kuutio.test', '');
    }
    expect([pages.length, new Set(pages.flat()).size]).toEqual([2, 502]);
    expect((await many.fetch('/catalogue.ttl?page=3')).status).toBe(404);
    expect((await many.fetch('/catalogue.ttl?page=x')).status).toBe(400);
  });
});

describe('the sitemap', () => {
  const parse = (text) => new XMLParser({ isArray: (name) => name === 'url' }).parse(text, true);

  test("has each open cube's page in each language, and robots.txt names it", async () => {
    const { url } = parse(await (await api.fetch('/sitemap.xml')).text()).urlset;
    expect(url.map(({ loc }) => loc).sort()).toEqual([
      `${ROOT}/prod/en/health/care/fact_care`,
      `${ROOT}/prod/en/health/p%C3%B6ly/fact_care`,
      `${ROOT}/prod/fi/health/care/fact_care`,
      `${ROOT}/prod/sv/health/care/fact_care`,
    ]);
    expect(url[0].lastmod).toBe('2024-05-06T07:08:09.000Z');
    expect(await (await api.fetch('/robots.txt')).text()).toContain(`Sitemap: ${ROOT}/sitemap.xml`);
    expect((await api.fetch('/sitemap-2.xml')).status).toBe(404);
  });

  test('becomes an index past 50,000 addresses', () => {
    const cubes: any[] = Array.from({ length: 50_001 }, (_, n) => ({
      path: `a/b/${n}`,
      languages: [],
    }));
    const textOf = (some, part?) =>
      [...sitemapText({ root: ROOT, lang: 'en' }, some, part)].join('');
    expect(parse(textOf(cubes)).sitemapindex.sitemap).toEqual(
      [1, 2].map((part) => ({ loc: `${ROOT}/sitemap-${part}.xml` })),
    );
    expect(parse(textOf(cubes, 2)).urlset.url).toEqual([{ loc: `${ROOT}/prod/en/a/b/50000` }]);
    expect(textOf(cubes.slice(1)).match(/<url>/g)).toHaveLength(50_000);
  });
});

describe('addresses', () => {
  const headers = { 'x-forwarded-host': 'proxy.example.org', 'x-forwarded-proto': 'https' };

  test.each(['catalogue.ttl', 'sitemap.xml', 'robots.txt'])(
    'in %s follow the public URL, or else the request and stay out of shared caches',
    async (name) => {
      expect(await (await api.fetch(`/${name}`, { headers })).text()).not.toContain(
        'proxy.example',
      );
      const response = await gatewayOn(api.database, { basePath: '/base' }).fetch(`/base/${name}`, {
        headers,
      });
      expect(response.headers.get('cache-control')).toBe('private, no-cache');
      expect(await response.text()).toMatch(/https:\/\/proxy\.example\.org\/base\/(prod|sitemap)/);
    },
  );

  test('may have an IPv6 host, and are refused if they are none', async () => {
    const from = (host) =>
      gatewayOn(api.database).fetch('/catalogue.ttl', { headers: { 'x-forwarded-host': host } });
    const { find } = await graphOf(await from('[2001:db8::1]:8080'));
    expect(find('[] foaf:homepage ?x')).toEqual(['http://[2001:db8::1]:8080/']);
    expect((await from('a b>')).status).toBe(400);
  });

  test('are checked when the gateway starts', async () => {
    expect(() => createGateway({ providers: [], licence: 'CC BY' })).toThrow('not a valid licence');
    expect(
      await kuutio(['serve', '--public-url', 'example.org', '--port', '0', ...onSchema()]),
    ).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('https://example.org/statistics'),
    });
  });
});

test('`serve` takes the names in several languages', async () => {
  const names = [
    '--publisher',
    'en=Office',
    '--publisher',
    'sv=Byrå',
    '--catalogue-title',
    'Tables',
  ];
  const own = await server(['serve', ...names, ...onSchema(api.database.schema)]);
  const { find } = await graphOf(await own.fetch('/catalogue.ttl'));
  expect(find('[] a dcat:Catalog; dct:title|dct:publisher/foaf:name ?x')).toEqual([
    'Byrå',
    'Office',
    'Tables',
  ]);
  expect(find('[] foaf:homepage ?x')).toEqual([`${own.origin}/`]);
});

test('the tag holds until a cube is published', async () => {
  const headers = { 'if-none-match': (await api.fetch('/catalogue.ttl')).headers.get('etag') };
  const status = async () => (await api.fetch('/catalogue.ttl', { headers })).status;
  expect(await status()).toBe(304);
  await load(api.database, 'health/new', care);
  await expect.poll(status).toBe(200);
});
