import { beforeAll, describe, expect, it } from 'vitest';
import { gatewayOn, serving } from '../../support/gateway.js';
import { careWithIds, sid } from './care.js';

const BASE = '/prod/en/health/care/fact_care';

let api;
beforeAll(async () => {
  api = await serving({
    'health/care': careWithIds({
      meta: `urn:area:south;meta:description;en;<script>alert(1)</script> & "more"
        urn:area:south;meta:description;fi;Kuvaus`,
    }),
    'health/locked': careWithIds({ meta: 'urn:cube:care;password;;secret' }),
    'health/denied': careWithIds({ meta: 'urn:cube:care;deny;;1' }),
  });
});

const json = async (path, init?) => (await api.fetch(path, init)).json();

describe('the trees', () => {
  it("come in a call that clients cut off, with each node's keys in order", async () => {
    const response = await api.fetch(`${BASE}.dimensions.json`);
    expect(response.headers.get('content-type')).toMatch(/^text\/javascript/);
    const text = await response.text();
    const [, array] = /^thl\.pivot\.loadDimensions\(\n(.*)\);\n$/s.exec(text);
    const [area, , measure] = JSON.parse(array);
    expect(text).toContain(`\t"sid":${sid.hki},\n\t"label":"Helsinki",\n`);
    expect(area.children[0].children[2].properties).toEqual({
      'meta:description': '<script>alert(1)</script> & "more"',
    });
    const [rate, ...hidden] = measure.children[0].children[1].children;
    expect(hidden).toEqual([]);
    expect(JSON.stringify(rate)).toBe(
      JSON.stringify({
        id: 'rate',
        sid: sid.rate,
        label: 'Rate',
        stage: 'leaf',
        sort: 0,
        decimals: 2,
        uri: 'urn:measure:rate',
        properties: {
          ci_lower: 'urn:measure:rate_low',
          ci_upper: 'urn:measure:rate_high',
          n: 'urn:measure:patients',
        },
        children: [],
      }),
    );
  });
});

describe('a node', () => {
  it.each(['', '.json'])('is described at /{sid}%s, with links that lead on', async (ending) => {
    const node = await json(`/pivot${BASE}/${sid.hki}${ending}`);
    expect(node).toEqual({
      id: 'hki',
      sid: sid.hki,
      label: 'Helsinki',
      dimension: 'Area',
      stage: 'Town',
      code: '091',
      sort: 0,
      uri: 'urn:area:hki',
      parent: `http://kuutio.test/pivot${BASE}/${sid.south}`,
    });
    expect((await json(new URL(node.parent).pathname)).children).toHaveLength(2);
  });

  it('is a page for a browser, on which its text stays text', async () => {
    const response = await api.fetch(`${BASE}/${sid.south}`, { headers: { accept: 'text/html' } });
    const page = await response.text();
    expect(page).toContain('<h1>South</h1>');
    expect(page).toContain('&#60;script&#62;alert(1)');
    expect(page).toContain(`<a href="${sid.hki}">Helsinki</a>`);
  });

  it('is not found by an id that the cube lacks', async () => {
    expect((await api.fetch(`${BASE}/5.json`)).status).toBe(404);
  });
});

describe('listings', () => {
  it('give the open, unlocked cubes in each language, at the address that a proxy tells', async () => {
    const headers = {
      'x-forwarded-proto': 'https',
      'x-forwarded-host': 'example.org',
      'x-forwarded-prefix': '/stats/',
    };
    const itemIn = (lang, label) => ({
      href: `https://example.org/stats/prod/${lang}/health/care/fact_care.json`,
      label,
      class: 'dataset',
    });
    expect(await json('/prod/api/health.json', { headers })).toEqual({
      link: { item: [itemIn('en', 'Care'), itemIn('fi', 'Hoito'), itemIn('sv', 'Vård')] },
      label: 'health',
      version: '2.0',
      class: 'collection',
      updated: expect.stringMatching(/^\d{4}-\d\d-\d\d$/),
    });
    expect((await json('/prod/api/health/locked.json')).link.item).toEqual([]);
  });

  it("keep the gateway's base path in their links", async () => {
    const mounted = gatewayOn(api.database, { basePath: '/stats' });
    const { link } = await (await mounted.fetch('/stats/pivot/prod/api/health/care.json')).json();
    expect(link.item[0].href).toBe(`http://kuutio.test/stats/pivot${BASE}.json`);
  });

  it('tell the latest run', async () => {
    const { dataset } = await api.data('{ dataset(path: "health/care") { runId updatedAt } }');
    expect(await json('/pivot/prod/api/latest?subject=health&hydra=care&fact=fact_care')).toEqual({
      subject: 'health',
      hydra: 'care',
      fact: 'fact_care',
      runid: dataset.runId,
      added: dataset.updatedAt.slice(0, 19).replace('T', ' '),
    });
  });

  it.each([
    ['/prod/api/helth.json', 404, /Did you mean "health"/],
    ['/prod/api/health/cure.json', 404, /Did you mean "health\/care"/],
    ['/prod/api/latest?subject=health&hydra=care', 400, /`fact` is missing/],
    ['/prod/api/latest?subject=health&hydra=care&fact=fact_x', 404, /no cube "fact_x"/],
  ])('answer %s with %i and the cause', async (path, status, message) => {
    const response = await api.fetch(path);
    expect(response.status).toBe(status);
    expect((await response.json()).errors[0].message).toMatch(message);
  });
});
