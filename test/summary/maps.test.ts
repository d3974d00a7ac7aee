import { expect, test } from 'vitest';
import { statementsDuring } from '../support/gateway.js';
import { IN_YEAR, reports, REGIONS, show, summary, TOWNS, YEAR } from './reports.js';

const point = (x) => ({ type: 'Point', coordinates: [x, 60] });
const collection = (...features) => JSON.stringify({ type: 'FeatureCollection', features });
const feature = (id, x) => ({
  type: 'Feature',
  id,
  properties: { remark: 'private' },
  geometry: point(x),
});

const files = {
  'towns.geojson': collection(feature('091', 1), feature(49, 2), feature('999', 3), {
    type: 'Feature',
    properties: { code: 564 },
    geometry: point(4),
  }),
  'atlas.topojson': JSON.stringify({
    type: 'Topology',
    transform: { scale: [2, 2], translate: [10, 20] },
    arcs: [
      [
        [0, 0],
        [1, 0],
        [0, 1],
        [-1, -1],
      ],
    ],
    objects: {
      coarse: {
        type: 'GeometryCollection',
        geometries: [{ type: 'Polygon', id: '091', arcs: [[0]] }],
      },
    },
  }),
};
const summaries = {
  map: summary(
    YEAR +
      show('map', TOWNS + IN_YEAR) +
      show('map', TOWNS + IN_YEAR, { type: 'geometry="COARSE"' }) +
      show('map', REGIONS + IN_YEAR),
  ),
};
const mapsOf = async (api) => (await api.view('map')).presentations.map(({ map }) => map);
const api = await reports(summaries, { files });

test('a map has the shapes whose ids are its codes, and nothing else of the file', async () => {
  const { result, statements } = await statementsDuring(() => mapsOf(api));
  expect(result[0].shapes).toEqual({
    type: 'FeatureCollection',
    features: [
      { type: 'Feature', id: '564', properties: { key: 'oulu', name: 'Oulu' }, geometry: point(4) },
      {
        type: 'Feature',
        id: '091',
        properties: { key: 'hki', name: 'Helsinki' },
        geometry: point(1),
      },
    ],
  });
  expect(result[2].shapes).toBeNull();
  expect(statements).toHaveLength(1);
});

test('`geometry` picks the shapes, and TopoJSON is served as GeoJSON', async () => {
  expect((await mapsOf(api))[1].shapes.features.map(({ geometry }) => geometry)).toEqual([
    {
      type: 'Polygon',
      coordinates: [
        [
          [10, 20],
          [12, 20],
          [12, 22],
          [10, 20],
        ],
      ],
    },
  ]);
});

const brief = (classes) =>
  classes.map(({ from, to, label, keys }) => [from, to, label, keys.join(' ')]);

test('without declared bounds, the values are classed by quantile', async () => {
  expect(brief((await mapsOf(api))[0].classes)).toEqual([
    [0, 300, null, 'aland'],
    [300, 500, null, 'espoo'],
    [500, 500, null, 'hki'],
  ]);
});

test.each([
  [
    'between the bounds',
    'limit1;;0 limit2;;300 limit10;;500 label1;en;few label2;en;many label2;fi;paljon',
    [
      [0, 300, 'few', 'aland'],
      [300, 500, 'many', 'espoo hki'],
    ],
  ],
  [
    'open for values outside',
    'limit1;;0,5 limit2;;400',
    [
      [null, 0.5, null, 'aland'],
      [0.5, 400, null, 'espoo'],
      [400, null, null, 'hki'],
    ],
  ],
  [
    'around the bounds if there is a label more',
    'limit1;;400 label1;;few label2;;many',
    [
      [null, 400, 'few', 'aland espoo'],
      [400, null, 'many', 'hki'],
    ],
  ],
  [
    'lowest first',
    'limit1;;600 limit2;;400 limit3;;0 label1;;many label2;;few',
    [
      [0, 400, 'few', 'aland espoo'],
      [400, 600, 'many', 'hki'],
    ],
  ],
])('declared classes are %s', async (_, triples, expected) => {
  const meta = [
    'urn:measure:patients;meta:limits;;urn:limits',
    ...triples.split(' ').map((one) => `urn:limits;meta:${one}`),
  ].join('\n');
  expect(brief((await mapsOf(await reports(summaries, { meta })))[0].classes)).toEqual(expected);
});
