import { deflateRawSync } from 'node:zlib';
import { beforeAll, describe, expect, it } from 'vitest';
import { care, careWith } from '../support/care.js';
import { basic, gatewayOn, load, serving, statementsDuring } from '../support/gateway.js';
import { download, follow, linesOf, linksIn } from './download.js';

const AREAS = 'slice(by: [{dimension: "area"}], where: [{dimension: "time", codes: ["2024"]}])';
const tableOf = (path, more = '') =>
  `{ cube(path: "${path}"${more}) { ${AREAS} { table { download(format: CSV) } } } }`;
const TABLE = ['Area,Patients', 'Åland,0', 'North,260', 'South,750'];

/** A link as someone might write it by hand. */
const forged = (query, state = 'prod') =>
  `download.csv?q=${deflateRawSync(JSON.stringify({ state, query, items: [], outline: '' })).toString('base64url')}`;

let api;
beforeAll(async () => {
  api = await serving({
    'health/care': care,
    'health/closed': careWith({ meta: 'urn:area:south;password;;s\nurn:area:north;password;;n' }),
    'health/denied': careWith({ meta: 'urn:cube:care;deny;;1' }),
  });
  await load(api.database, 'health/draft', care, { state: 'deve' });
});

describe('a download link', () => {
  it('is made without reading cells, and followed with one statement', async () => {
    const made = await statementsDuring(() => api.data(tableOf('health/care')));
    expect(made.statements).toEqual([]);
    const { result, statements } = await statementsDuring(async () =>
      linesOf(await follow(api, linksIn(made.result)[0])),
    );
    expect(result).toEqual(TABLE);
    expect(statements).toHaveLength(1);
  });

  it('holds through aliases, variables and fragments', async () => {
    const query = `query ($by: [Selection!]!, $omit: Omit, $unused: Int) {
      a: cube(path: "health/care") { key } a: cube(path: "health/care") { ...Sliced }
    }
    fragment Sliced on Cube {
      other: slice(by: []) { size }
      s: slice(by: $by, where: [{dimension: "time", codes: ["2024"]}]) {
        ... on Slice { t: table(omit: $omit, sortByColumn: 0) { download(format: CSV) } }
        cells(first: $unused) { value }
      }
    }`;
    const variables = { by: [{ dimension: 'area' }], omit: 'ZERO' };
    expect(await linesOf(await download(api, query, { variables }))).toEqual([
      'Area,Patients',
      'South,750',
      'North,260',
    ]);
  });

  it.each(['/graphql', '/graphql/', '/prod/en/graphql'])(
    'works from %s behind a proxy that adds to the path',
    async (path) => {
      const [link] = linksIn(await api.data(tableOf('health/care'), { path }));
      const { pathname, search } = new URL(link, `https://example.org/stats${path}`);
      expect(pathname).toMatch(/^\/stats\//);
      expect(await linesOf(await api.fetch(pathname.slice(6) + search))).toEqual(TABLE);
    },
  );

  it("keeps the query's language and state, on any gateway", async () => {
    const [one, other] = [1, 2].map(() => gatewayOn(api.database, { states: ['deve'] }));
    const [link] = linksIn(await one.data(tableOf('health/draft'), { path: '/deve/fi/graphql' }));
    const headers = { 'accept-language': 'sv' };
    expect((await linesOf(await follow(other, link, { headers })))[0]).toBe('Alue,Potilaat');
    expect((await follow(api, link)).status).toBe(403);
  });

  it('follows the newest run unless the query named one, wherever a listing has the cube', async () => {
    const own = await serving({ 'health/care': care });
    const { runId } = (await own.data('{ dataset(path: "health/care") { runId } }')).dataset;
    const cubes = `cubes { ${AREAS} { table { download(format: CSV) } } }`;
    const data = await own.data(`{ subjects { datasets { ${cubes} } }
      dataset(path: "health/care", runId: "${runId}") { ${cubes} } }`);
    const [listed, pinned] = linksIn([data.subjects, data.dataset]);
    const facts = care['fact_care.csv'].replace('patients;750', 'patients;751');
    await load(own.database, 'health/care', { ...care, 'fact_care.csv': facts });
    await load(own.database, 'aaa/first', care);
    const fresh = gatewayOn(own.database);
    expect((await linesOf(await follow(fresh, listed))).at(-1)).toBe('South,751');
    expect((await linesOf(await follow(fresh, pinned))).at(-1)).toBe('South,750');
  });

  it('does not carry a run that was asked for over to the datasets beside it', async () => {
    const own = await serving({ 'health/care': care });
    const runId = await load(own.database, 'health/other', care);
    const query = `{ dataset(path: "health/other", runId: "${runId}") {
      subject { datasets { cubes { ${AREAS} { table { download(format: CSV) } } } } } } }`;
    expect(await linesOf(await download(own, query))).toEqual(TABLE);
  });

  it('gives each follower what their own password opens', async () => {
    const [link] = linksIn(await api.data(tableOf('health/closed'), { headers: basic('s') }));
    expect((await follow(api, link)).status).toBe(401);
    const response = await follow(api, link, { headers: basic('n') });
    expect(await linesOf(response)).toEqual(['Area,Patients', 'Åland,0', 'North,260']);
    expect(response.headers.get('cache-control')).toBe('private, no-store');
  });

  it.each([
    [tableOf('health/denied'), 'prod', 403],
    [tableOf('health/draft'), 'deve', 403],
    [tableOf('health/draft', ', state: DEVE'), 'prod', 403],
    [tableOf('health/closed'), 'prod', 401],
    ['mutation { unlock(path: "health/closed", password: "s") { token } }', 'prod', 400],
    ['{ subjects { key } }', 'prod', 404],
    ['{ nothing', 'prod', 400],
  ])('opens nothing when it is edited to hold %s in %s', async (query, state, status) => {
    const response = await follow(api, forged(query, state));
    expect(response.status).toBe(status);
    expect(Object.keys(await response.json())).toEqual(['errors']);
  });

  it('says so when it is cut short, or unpacks to too much', async () => {
    const [link] = linksIn(await api.data(tableOf('health/care')));
    for (const bad of [link.slice(0, -20), forged(' '.repeat(1e6) + tableOf('health/care'))]) {
      const response = await follow(api, bad);
      expect(response.status).toBe(400);
      expect((await response.json()).errors[0].message).toMatch(/damaged or cut short/);
    }
  });

  it('counts against the limit on cells', async () => {
    const [link] = linksIn(await api.data(tableOf('health/care')));
    const response = await follow(gatewayOn(api.database, { maxCells: 2 }), link);
    expect((await response.json()).errors[0].extensions.code).toBe('LIMIT_EXCEEDED');
  });

  it('names the file after the cube, escaped', async () => {
    const { 'fact_care.csv': facts, ...rest } = care;
    const own = await serving({ 'health/odd': { ...rest, 'fact_sää.csv': facts } });
    const { headers } = await download(own, tableOf('health/odd'));
    expect(headers.get('content-disposition')).toBe(
      `attachment; filename="fact_s__.csv"; filename*=UTF-8''fact_s%C3%A4%C3%A4.csv`,
    );
  });
});
