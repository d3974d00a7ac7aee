import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { GROUPED, IN_TURTLE } from '../import/lakes.js';
import { check, fileWith } from '../import/reading.js';
import { by, TOWNS, VISITS } from '../import/towns.js';
import { kuutio, onSchema, server } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { gatewayOn, load, newDatabase } from '../support/gateway.js';

async function exported(source, options?) {
  const [database, folder] = [newDatabase(), folderWith()];
  await load(database, 's/d', source, options);
  expect((await kuutio(['export', 's/d', folder, ...onSchema(database.schema)])).status).toBe(0);
  return { folder, api: gatewayOn(database) };
}

const linesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder).map((name) => [
      name,
      readFileSync(path.join(folder, name), 'utf8').split('\n').sort(),
    ]),
  );

const EVERYTHING = `{ dataset(path: "s/d") { languages triples { ref predicate lang value } }
  cube(path: "s/d") { dimensions { key role nodes { key sid name concept { ref } parent { key } }
    hierarchies { key root { key children { key name children { key name } } } } } } }`;

test.each([
  ['a classified table', () => fileWith(VISITS), () => ({ ...by(), sum: true })],
  [
    'countries',
    () => fileWith('Country,People\nFI,5\nNorway,4\n'),
    () => ({ classify: ['country=countries'] }),
  ],
  ['groupings', () => path.join(folderWith(GROUPED), 'db/birds/nests.px'), () => ({})],
  ['Turtle', () => folderWith(IN_TURTLE), () => ({})],
])('export and import give back %s', async (_, source, options) => {
  const first = await exported(source(), options());
  const second = await exported(first.folder);
  expect(linesIn(second.folder)).toEqual(linesIn(first.folder));
  expect(await second.api.data(EVERYTHING)).toEqual(await first.api.data(EVERYTHING));
  expect(await check(first.folder)).toMatchObject({ errors: [], warnings: [] });
});

test('export tells an IRI from a text that looks like one', async () => {
  const { folder } = await exported(folderWith(IN_TURTLE));
  expect(linesIn(folder)['meta.csv']).toEqual(
    expect.arrayContaining([
      'cube;dct:source;@value;https://example.org/a-text',
      'cube;dct:relation;@id;mailto:birds@example.org',
    ]),
  );
});

test("a map draws countries by the nodes' own codes, and none across the whole world", async () => {
  const { folder } = await exported(fileWith('Country,People\nSuomi,5\nRUS,4\nMT,1\nWorld,9\n'), {
    classify: ['country=countries'],
  });
  writeFileSync(
    path.join(folder, 'map.xml'),
    '<summary><lang define="yes">en</lang><title>Map</title><fact>fact_d</fact><presentation><type>map</type><dim>country</dim><stage>country</stage></presentation></summary>',
  );
  const database = newDatabase();
  await load(database, 's/d', folder);
  const { summary } = await gatewayOn(database).data(
    '{ summary(path: "s/d/map") { view { presentations { ... on ChartPresentation { map { shapes } } } } } }',
  );
  const { features } = summary.view.presentations[0].map.shapes;
  const spans = features.map(({ properties, geometry }) => {
    const widths = geometry.coordinates
      .flat()
      .flatMap((ring) => ring.slice(1).map(([x], at) => Math.abs(x - ring[at][0])));
    return [properties.name, Math.max(...widths) < 20];
  });
  expect(spans).toEqual([
    ['Finland', true],
    ['Russia', true],
    ['Malta', true],
  ]);
});

test('serve classifies each file that has the dimension, so that they line up', async () => {
  const cwd = folderWith({
    'towns.ttl': TOWNS,
    'visits.csv': VISITS,
    'residents.csv':
      'Kunta;Kuukausi;Asukkaat\nLinna;2024-02;900\nAlakylä;2024-02;400\nRapula;2024-02;1000\n',
  });
  const args = [
    'serve',
    'visits.csv',
    'residents.csv',
    '--classify',
    'town=towns.ttl',
    '--classify',
  ];
  const api = await server([...args, 'Kunta=towns.ttl'], { cwd });
  const { across } =
    await api.data(`{ across(measures: [{ cube: "files/visits", measure: "Visits" }, { cube: "files/residents", measure: "Asukkaat" }],
    by: { dimension: "town", leaves: true }, where: { dimension: "time", from: "2024-02", to: "2024-02" }) { values } }`);
  expect(across.values).toEqual([12, 400, 18, 900, 50, 1000]);
  await api.stop();

  const { status, stderr } = await kuutio([...args, 'city=towns.ttl', '--port', '0'], { cwd });
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining('city=towns.ttl: none of the files has that dimension'),
  ]);
});
