import { describe, expect, test } from 'vitest';
import { linesOf } from '../export/download.js';
import { REGIONS, IN_YEAR, show, summary, YEAR } from '../summary/reports.js';
import { care, careWith } from '../support/care.js';
import { basic, bearer, gatewayOn, load, newDatabase } from '../support/gateway.js';

const locked = (password) => careWith({ meta: `urn:cube:care;password;;${password}` });
const REGIONAL = careWith({
  meta: `urn:cube:care;password;;master
    urn:area:north;password;;north
    urn:area:south;password;;south`,
});

const edited = (files, edit) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [edit(name), edit(text)]));

/** Loads two runs of a dataset, and asks for the first by its id. */
async function runs(older, newer, [olderState, newerState] = ['prod', 'prod'], options = {}) {
  const database = newDatabase();
  const runId = await load(database, 'health/care', older, { state: olderState });
  await load(database, 'health/care', newer, { state: newerState });
  const api = gatewayOn(database, options);
  const ask = (fields, headers) =>
    api.ask(`{ cube(path: "health/care", runId: "${runId}") { ${fields} } }`, { headers });
  return {
    api,
    runId,
    /** The total, or the code of the error. */
    total: async (headers = {}) => {
      const { data, errors } = await ask('cell { value }', headers);
      return errors?.[0].extensions.code ?? data.cube.cell.value;
    },
    areas: async (password) => {
      const { data } = await ask('dimension(key: "area") { nodes { key } }', basic(password));
      return data.cube.dimension.nodes.map(({ key }) => key).sort();
    },
  };
}

const tokenFor = async (api, password, path = '/graphql') => {
  const mutation = `mutation { unlock(path: "health/care", password: "${password}") { token } }`;
  return (await api.data(mutation, { path })).unlock.token;
};

describe('a run that a newer one has replaced', () => {
  test("takes the current run's password", async () => {
    const { api, total } = await runs(care, locked('new'));
    expect(await total()).toBe('LOCKED');
    expect(await total(basic('new'))).toBe(1500);
    expect(await total(bearer(await tokenFor(api, 'new')))).toBe(1500);
  });

  test('opens to a password that both have', async () => {
    const { total } = await runs(locked('same'), locked('same'));
    expect([await total(), await total(basic('same'))]).toEqual(['LOCKED', 1500]);
  });

  test('is closed to a password that was taken away, and to one that it never had', async () => {
    const { api, total } = await runs(locked('old'), locked('new'));
    expect([await total(basic('old')), await total(basic('new'))]).toEqual(['LOCKED', 'LOCKED']);
    const cookie = `kuutio_token=${await tokenFor(api, 'new')}`;
    expect(await total({ cookie, ...basic('old') })).toBe(1500);
  });

  test('keeps its own password when the current run has none', async () => {
    const { total } = await runs(locked('old'), care);
    expect([await total(), await total(basic('old'))]).toEqual(['LOCKED', 1500]);
  });

  test('is locked though the cube has been renamed', async () => {
    const renamed = edited(locked('new'), (text) => text.replace('fact_care', 'fact_new'));
    const { total } = await runs(care, renamed);
    expect([await total(), await total(basic('new'))]).toEqual(['LOCKED', 1500]);
  });

  test('shows a region only what the current run shows it', async () => {
    const { api, runId, areas } = await runs(care, REGIONAL);
    expect(await areas('north')).toEqual(['aland', 'fi', 'north', 'oulu']);
    expect(await areas('south')).toEqual(['aland', 'espoo', 'fi', 'hki', 'south']);
    expect(await areas('master')).toHaveLength(7);
    const url = `/prod/en/health/care/fact_care.csv?search=id&row=fi&filter=y2023&run_id=${runId}`;
    expect(await linesOf(await api.fetch(url, { headers: basic('north') }))).toEqual([
      'Area;val',
      'Åland;',
      'North;210',
      'Whole country;800',
    ]);
  });

  test('gives no total where the current root is closed', async () => {
    const meta = 'urn:area:fi;password;;country\nurn:area:north;password;;north';
    const { total } = await runs(care, careWith({ meta }));
    expect([await total(basic('north')), await total(basic('country'))]).toEqual([null, 1500]);
  });

  test('shows a node that is gone only to one who sees all under its parent', async () => {
    const tree = `kemi;north;area;town;urn:area:kemi
      vantaa;south;area;town;urn:area:vantaa
      east;fi;area;region;urn:area:east`;
    const { areas } = await runs(careWith({ tree }), REGIONAL);
    expect(await areas('north')).toEqual(['aland', 'fi', 'kemi', 'north', 'oulu']);
    expect(await areas('master')).toHaveLength(10);
  });

  test.each([
    ['key', (text) => text.replace(/(?<!:)\b(south|hki)\b/g, '$1_old')],
    ['ref', (text) => text.replace(/:(south|hki)\b/g, ':$1_old')],
    ['key and ref', (text) => text.replace(/\b(south|hki)\b/g, '$1_old')],
  ])('keeps a node closed whose %s has changed', async (_, edit) => {
    const { areas } = await runs(edited(care, edit), REGIONAL);
    expect(await areas('north')).toEqual(['aland', 'fi', 'north', 'oulu']);
  });

  test('is locked to a region if it lacks the dimension that limits the region', async () => {
    const renamed = edited(care, (text) => text.replace(/(?<=^|;)area(?=[;_/\n])/g, 'place'));
    const { total } = await runs(renamed, REGIONAL);
    expect([await total(basic('north')), await total(basic('master'))]).toEqual(['LOCKED', 1500]);
  });

  test('keeps the regions apart though the current cube has lost their dimension', async () => {
    const meta = 'urn:area:north;password;;north\nurn:area:south;password;;south';
    const facts = 'time_key;measure_key;val\nyears;patients;1\n';
    const { areas } = await runs(care, { ...careWith({ meta }), 'fact_care.csv': facts });
    expect(await areas('north')).toEqual(['aland', 'fi']);
  });

  test('is denied with the current one, and loses the summaries which that one lacks', async () => {
    const report = (own) =>
      summary(YEAR + show('table', `<rows>${REGIONS}</rows>${IN_YEAR}`, { own }));
    const { api, runId, total } = await runs(
      { ...care, 'kept.xml': report('id="a"'), 'edited.xml': report('id="b"') },
      {
        ...careWith({ meta: 'urn:cube:care;deny;;1' }),
        'kept.xml': report('id="a"'),
        'edited.xml': report('id="c"'),
      },
    );
    expect(await total()).toBe('FORBIDDEN');
    const query = `{ dataset(path: "health/care", runId: "${runId}") { summaries { key } } }`;
    expect((await api.data(query)).dataset.summaries).toEqual([{ key: 'kept' }]);
  });
});

describe('with several states served', () => {
  const options = { states: ['prod', 'test'] };

  test('a run left behind in an earlier state takes the published password', async () => {
    const { api, total } = await runs(care, locked('new'), ['test', 'prod'], options);
    const path = '/test/en/graphql';
    const { code } = await api.error('{ cube(path: "health/care") { cell { value } } }', { path });
    expect([code, await total()]).toEqual(['LOCKED', 'LOCKED']);
    expect(await total(bearer(await tokenFor(api, 'new', path)))).toBe(1500);
  });

  test("a draft's password does not lock the published run", async () => {
    const { total } = await runs(care, locked('new'), ['prod', 'test'], options);
    expect(await total()).toBe(1500);
  });
});
