import { expect, test } from 'vitest';
import { servingModels, tablesOf } from '../star/support.js';
import { careWith } from '../support/care.js';
import { basic, serving } from '../support/gateway.js';

const point = (x) => ({ type: 'Point', coordinates: [x, 60] });
const shapes = (byId) =>
  JSON.stringify({
    type: 'FeatureCollection',
    features: Object.entries(byId).map(([id, x]) => ({ type: 'Feature', id, geometry: point(x) })),
  });
const TOWNS = shapes({ '091': 1, '049': 2, 564: 3, 999: 4 });
// The region has the code of a town.
const meta = 'urn:area:south;code;;091';
const withoutRole = (files) => ({
  ...files,
  'meta.csv': files['meta.csv'].replace('urn:dim:area;role;;geo\n', ''),
});

const api = await serving({
  'maps/shared': { ...careWith({ meta }), 'kunnat.geojson': TOWNS },
  'maps/levels': {
    ...careWith({ meta }),
    'town.geojson': TOWNS,
    'region.geojson': shapes({ '091': 7 }),
  },
  'maps/found': { ...withoutRole(careWith({})), 'kunnat.geojson': TOWNS },
  'maps/chance': {
    ...withoutRole(careWith({})),
    'parishes.geojson': shapes({ 563: 1, 564: 2, 565: 3, 2023: 4, 2024: 5 }),
  },
  'maps/closed': {
    ...careWith({
      meta: `${meta}
        urn:area:north;password;;north-only
        urn:area:fi;password;;all-of-it`,
    }),
    'kunnat.geojson': TOWNS,
  },
});

/** Each node that has a shape, as `key@longitude`. */
async function shapesIn(dataset, headers?) {
  const query = `{ cube(path: "maps/${dataset}") { dimensions { nodes { key shape } } } }`;
  return (await api.data(query, { headers })).cube.dimensions
    .flatMap(({ nodes }) => nodes)
    .flatMap(({ key, shape }) => (shape ? `${key}@${shape.coordinates[0]}` : []))
    .sort();
}

/** The levels that have shapes, and the places under the root. */
async function mapOf(dataset, headers?) {
  const query = `{ cube(path: "maps/${dataset}") { dimension(key: "area") {
    levels { key hasShapes } root { places { key } } } } }`;
  const { levels, root } = (await api.data(query, { headers })).cube.dimension;
  const keysOf = (list) => list.map(({ key }) => key).sort();
  return [keysOf(levels.filter(({ hasShapes }) => hasShapes)), keysOf(root.places)];
}

test("a region that shares a town's code does not get the town's shape", async () => {
  expect(await shapesIn('shared')).toEqual(['espoo@2', 'hki@1', 'oulu@3']);
});

test('each level takes the file that is named after it', async () => {
  expect(await shapesIn('levels')).toEqual(['espoo@2', 'hki@1', 'oulu@3', 'south@7']);
});

test('shapes are found without a role or a name, but not by a chance match', async () => {
  expect(await shapesIn('found')).toEqual(['espoo@2', 'hki@1', 'oulu@3']);
  expect(await shapesIn('chance')).toEqual([]);
});

test('a password opens the shapes of its own nodes only', async () => {
  expect(await shapesIn('closed', basic('north-only'))).toEqual(['oulu@3']);
});

test("a node's places are the nearest under it that have shapes, on any level", async () => {
  expect(await mapOf('shared')).toEqual([['town'], ['aland', 'espoo', 'hki', 'oulu']]);
  expect(await mapOf('levels')).toEqual([
    ['region', 'town'],
    ['aland', 'oulu', 'south'],
  ]);
  expect(await mapOf('chance')).toEqual([[], []]);
  expect(await mapOf('closed', basic('north-only'))).toEqual([['town'], ['oulu']]);
});

test("a star's members have shapes, and a password opens only its own", async () => {
  const database = await tablesOf(`CREATE TABLE visits (region text, town text);
    INSERT INTO visits VALUES ('south', '091'), ('south', '049'), ('north', '564'), ('north', '565')`);
  const cube = {
    name: 'visits',
    info: { password: 'all-of-it' },
    dimensions: ['area'],
    aggregates: [{ name: 'count', function: 'count' }],
    mappings: { 'area.region': 'region', 'area.town': 'town' },
  };
  const star = await servingModels(database, {
    'care.json': { cubes: [cube], dimensions: [{ name: 'area', levels: ['region', 'town'] }] },
    'meta.csv': `ref;tag;lang;data
member:area:north;password;;north-only
member:area:south;password;;south-only`,
    'town.geojson': TOWNS,
  });
  async function placesFor(password) {
    const query = `{ cube(path: "models/care/visits") { dimension(key: "area") {
      levels { key hasShapes } root { places { name shape } } } } }`;
    const { levels, root } = (await star.data(query, { headers: basic(password) })).cube.dimension;
    expect(levels.filter(({ hasShapes }) => hasShapes).map(({ key }) => key)).toEqual(['town']);
    return root.places.map(({ name, shape }) => `${name}@${shape?.coordinates[0] ?? ''}`).sort();
  }
  expect(await placesFor('all-of-it')).toEqual(['049@2', '091@1', '564@3', '565@']);
  expect(await placesFor('north-only')).toEqual(['564@3', '565@']);
});
