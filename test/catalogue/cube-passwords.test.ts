import { beforeAll, describe, expect, test } from 'vitest';
import { linesOf } from '../export/download.js';
import { careWith } from '../support/care.js';
import { basic, bearer, gatewayOn, load, serving } from '../support/gateway.js';
import { tikuSite } from '../support/tiku-site.js';

const REGIONS = 'urn:area:north;password;;north-word\nurn:area:south;password;;south-word';

const withNational = (meta) => ({
  ...careWith({ meta: `${REGIONS}\nurn:cube:national;is;;fact_national\n${meta}` }),
  'fact_national.csv': 'time_key;measure_key;val\nyears;patients;4242\n',
});

describe('a cube without the dimension that has passwords', () => {
  let api;
  beforeAll(async () => {
    api = await serving({
      'health/own': withNational('urn:cube:national;password;;national-word'),
      'health/bare': withNational(''),
    });
  });
  const total = (dataset) => `{ cube(path: "health/${dataset}/fact_national") { cell { value } } }`;
  const OPENED = { cube: { cell: { value: 4242 } } };

  test("opens to its own password, and not to a region's", async () => {
    expect(await api.data(total('own'), { headers: basic('national-word') })).toEqual(OPENED);
    const { unlock } = await api.data(
      'mutation { unlock(path: "health/own", password: "north-word") { token } }',
    );
    for (const headers of [basic('north-word'), bearer(unlock.token)]) {
      expect((await api.error(total('own'), { headers })).code).toBe('LOCKED');
      const listing = '{ dataset(path: "health/own") { cubes { key locked } } }';
      expect((await api.data(listing, { headers })).dataset.cubes).toEqual([
        { key: 'fact_care', locked: false },
        { key: 'fact_national', locked: true },
      ]);
    }
  });

  test("opens to a region's password if it has none of its own", async () => {
    expect((await api.error(total('bare'))).code).toBe('LOCKED');
    expect(await api.data(total('bare'), { headers: basic('north-word') })).toEqual(OPENED);
  });
});

describe('a cube with several passwords', () => {
  const areas = async (api, path, password) => {
    const query = `{ cube(path: "${path}") { dimension(key: "area") { nodes { key } } } }`;
    const { cube } = await api.data(query, { headers: basic(password) });
    return cube.dimension.nodes.map(({ key }) => key).sort();
  };

  test('opens all its nodes only to the last one, in a run that tiku wrote', async () => {
    const api = gatewayOn(await tikuSite());
    const url = '/prod/fi/s/pw/fact_c.csv?row=area-10&column=time-21.';
    expect(await linesOf(await api.fetch(url, { headers: basic('reader') }))).toEqual([
      'Time;Area;val',
      '2020;Lappi;..',
      '2020;Country;102131',
    ]);
    expect(await areas(api, 's/pw', 'reader')).toEqual(['10', '13']);
    expect(await areas(api, 's/pw', 'master')).toHaveLength(7);
  });

  test('counts as the last the one stored last, whichever ref of the cube has it', async () => {
    const api = gatewayOn(
      await tikuSite(`INSERT INTO x20240601013000004_meta VALUES
        ('http://x.test/a', null, 'is', 'fact_c'), ('http://x.test/a', null, 'password', 'later')`),
    );
    expect(await areas(api, 's/pw', 'master')).toEqual(['10', '13']);
    expect(await areas(api, 's/pw', 'later')).toHaveLength(7);
  });

  test("opens all its nodes to each, in a run imported into tiku's database", async () => {
    const database = await tikuSite();
    const meta = `${REGIONS}\nurn:cube:care;password;;first\nurn:cube:care;password;;last`;
    await load(database, 'health/care', careWith({ meta }));
    const api = gatewayOn(database);
    expect(await areas(api, 'health/care', 'first')).toHaveLength(7);
    expect(await areas(api, 's/pw', 'reader')).toEqual(['10', '13']);
  });
});
