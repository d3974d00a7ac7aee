// Answers captured from THL's service. Only the hospital cube was rebuilt in full; for the others,
// a cube is made from the answer's own labels and figures, and must give that answer back.
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { realData, realFile } from '../../support/files.js';
import { serving } from '../../support/gateway.js';

const captured = (name) => readFileSync(realFile(`tiku-answers/${name}`), 'utf8');
const textAt = async (api, path) => (await api.fetch(path)).text();
const csv = (rows) => rows.map((row) => row.map((field) => `"${field}"`).join(';') + '\n').join('');

/** A dataset with flat dimensions, each as [key, name, nodes as [sid, label], the root last]. */
function datasetOf(names, dimensions, facts) {
  const nodes = dimensions.flatMap(([key, , list]) =>
    list.map(([sid, label], at) => ({ key, sid, label, at, root: list.at(-1)[0] })),
  );
  return {
    'tree.csv': csv([
      ['key', 'parent_key', 'dim', 'stage', 'ref'],
      ...nodes.map(({ key, sid, root }) =>
        sid === root
          ? [sid, '', key, 'root', `urn:${sid}`]
          : [sid, root, key, 'leaf', `urn:${sid}`],
      ),
    ]),
    'meta.csv': csv([
      ['ref', 'tag', 'lang', 'data'],
      ['urn:cube', 'is', '', 'fact_thil_perus01'],
      ...Object.entries(names).map(([lang, name]) => ['urn:cube', 'name', lang, name]),
      ...dimensions.flatMap(([key, name]) => [
        [`urn:${key}`, 'is', '', key],
        [`urn:${key}`, 'name', 'fi', name],
      ]),
      ...nodes.flatMap(({ sid, label, at }) => [
        [`urn:${sid}`, 'name', 'fi', label],
        [`urn:${sid}`, 'sort', '', at],
      ]),
    ]),
    'ids.csv': csv([['map_id', 'ref'], ...nodes.map(({ sid }) => [sid, `urn:${sid}`])]),
    'fact_thil_perus01.csv': csv([[...dimensions.map(([key]) => `${key}_key`), 'val'], ...facts]),
  };
}

const MEASURES: any = [
  'measure',
  'Mittari',
  [
    [1, 'Shown'],
    [2, 'Other'],
    [3, 'All'],
  ],
];
const CUBE = '/pivot/prod/fi/thil/perus01/fact_thil_perus01';

describe.skipIf(!realData)("the answers of THL's service", () => {
  describe('for the hospital cube', () => {
    const base = '/pivot/prod/fi/thil/perus03/fact_thil_perus03j';
    let api;
    beforeAll(async () => {
      api = await serving({ 'thil/perus03': realFile('hydra/thl-hospital') });
    });

    it.each([
      'row=area-2079&column=time-6656&filter=speciality-17958&filter=measure-17881',
      'filter=speciality-17958',
    ])('are given byte for byte at ?%s', async (query) => {
      expect(await textAt(api, `${base}.json?${query}`)).toBe(captured('hospital.json'));
    });

    it('are given byte for byte for the trees', async () => {
      expect(await textAt(api, `${base}.dimensions.json`)).toBe(
        captured('hospital.dimensions.json'),
      );
    });
  });

  it.each(['percentages.json', 'empty.json'])('are given byte for byte in %s', async (name) => {
    const { label, dimension, value } = JSON.parse(captured(name)).dataset;
    const dimensions = dimension.id.map((key) => {
      const { index, label: labels } = dimension[key].category;
      const nodes = Object.entries(labels).sort(([a], [b]) => index[a] - index[b]);
      return [key, key, nodes];
    });
    const [rows, columns] = dimensions.map(([, , nodes]) => nodes.map(([sid]) => sid));
    const facts = Object.entries<any>(value).map(([at, text]) => [
      rows[Math.floor(Number(at) / columns.length)],
      columns[Number(at) % columns.length],
      1,
      text,
    ]);
    const all = [...facts, [rows[0], columns[0], 2, 0]];
    const api = await serving({
      'thil/perus01': datasetOf({ fi: label }, [...dimensions, MEASURES], all),
    });
    expect(await textAt(api, `${CUBE}.json`)).toBe(captured(name));
  });

  const linesIn = (name) =>
    captured(name)
      .trimEnd()
      .split('\n')
      .slice(1)
      .map((line) => line.split(';'));

  it('are given byte for byte in districts.csv', async () => {
    const lines = linesIn('districts.csv');
    const areas = lines.map(([label], at) => [445222 - (lines.length - 1) + at, label]);
    const facts = lines.map(([, value], at) => [areas[at][0], 1, value]);
    const dimensions = [['hcdmunicipality2020', 'Alue', areas], MEASURES];
    const api = await serving({ 'thil/perus01': datasetOf({ fi: 'x' }, dimensions, facts) });
    expect(await textAt(api, `${CUBE}.csv?column=hcdmunicipality2020-445222`)).toBe(
      captured('districts.csv'),
    );
  });

  it('are given byte for byte in days.csv', async () => {
    const lines = linesIn('days.csv');
    const labels = ['an empty day', ...new Set(lines.map(([, day]) => day)), 'All'];
    const days = labels.map((label, at) => [509093 + at, label]);
    const measures = [444833, 445356, 492118, 3].map((sid, at) => [sid, lines[at][0]]);
    const facts = lines.flatMap(([, day, value], at) =>
      value === '' ? [] : [[509093 + labels.indexOf(day), measures[at % 3][0], value]],
    );
    const dimensions = [
      ['dateweek20200101', 'Aika', days],
      ['measure', 'Mittari', measures],
    ];
    const api = await serving({ 'thil/perus01': datasetOf({ fi: 'x' }, dimensions, facts) });
    const query = 'row=dateweek20200101-509093L&column=measure-444833.445356.492118.&fo=1';
    expect(await textAt(api, `${CUBE}.csv?${query}`)).toBe(captured('days.csv'));
  });

  it('are given byte for byte in collection.json, but for the day', async () => {
    const [fi, sv] = JSON.parse(captured('collection.json')).link.item.map(({ label }) => label);
    const dimensions = [
      [
        'area',
        'Alue',
        [
          [4, 'a'],
          [5, 'All'],
        ],
      ],
      MEASURES,
    ];
    const api = await serving({ 'thil/perus01': datasetOf({ fi, sv }, dimensions, [[4, 1, 0]]) });
    const { updatedAt } = (await api.data('{ dataset(path: "thil/perus01") { updatedAt } }'))
      .dataset;
    const headers = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'sampo.thl.fi' };
    const response = await api.fetch('/pivot/prod/api/thil/perus01.json', { headers });
    expect(await response.text()).toBe(
      captured('collection.json').replace('2026-08-11', updatedAt.slice(0, 10)),
    );
  });
});
