import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, inject, it } from 'vitest';
import { parseModel, readModels, writeBundle } from '../../src/index.js';
import { runScript } from '../../src/sql/star/script.js';
import { kuutio, server } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { servingModels, tablesOf, written } from './support.js';

let database;
beforeAll(async () => {
  database = await tablesOf(`
    CREATE TABLE agent (id int PRIMARY KEY, name text);
    INSERT INTO agent VALUES (1, 'Zoe'), (2, 'Ali'), (3, 'Ali');
    CREATE TABLE call (id int, agent_id int, town text, at date, wait interval, seconds int, fee int);
    INSERT INTO call VALUES
      (1, 1, 'Lyon', '2024-01-02', '1 day', 90, 1), (2, 2, 'LYON', '2024-02-03', '24 hours', 90, 10),
      (3, 3, 'Nice', '2024-03-04', '2 hours', 5, 100), (4, 3, 'Nice', '2024-04-05', NULL, 600, 1000);
    CREATE VIEW mft_calls AS SELECT call.id, fee * 2 AS fee, town, agent.id AS "agent.id",
      name AS "agent.name.en", upper(name) AS "agent.name.fi" FROM call JOIN agent ON agent.id = agent_id;`);
});

const NODES = 'axes { nodes { key name } } values';
async function membersOf(cube, selection) {
  const { slice } = await cube.data(`slice(by: [{ ${selection} }]) { ${NODES} }`);
  return slice.axes[0].nodes.map(({ key, name }, at) => [key, name, slice.values[at]]);
}

describe("a Bi-Joe dimension's", () => {
  let served, cube;
  const dimensions = {
    namesakes: { value: 'agent.name', group_by: 'agent.id' },
    listed: { value: 'agent.id', value_label: 'agent.name', group_by: 'agent.id, agent.name' },
    spelt: { value: "town || '/' || agent_id", group_by: ['town', 'agent_id'] },
    pair: { value: 'agent.name', group_by: 'agent.name, town' },
    folded: { value: 'min(town)', group_by: 'lower(town)' },
    town: { value: 'town', sql_filter: 'lower(town)' },
    due: { type: 'date', value: 'at', sql_filter: 'at + 365' },
    wait: { type: 'duration', value: 'wait' },
    seconds: { type: 'duration', value: 'seconds' },
  };
  beforeAll(async () => {
    const joins = [{ name: 'agent', table: 'agent', master: 'agent_id', detail: 'id' }];
    const cubes = [{ name: 'calls', fact_table: 'call', joins, dimensions }];
    served = await servingModels(database, { 'b.model': { cubes } });
    cube = served.cube('b');
  });
  const filtered = async (dimension, key) =>
    (
      await cube.data(
        `cell(at: [{ dimension: "${dimension}", hierarchy: "filter", keys: ["${key}"] }]) { value }`,
      )
    ).cell.value;

  it('group_by keeps namesakes apart, in the order of their values', async () => {
    expect(served.problems).toEqual([]);
    expect(await membersOf(cube, 'dimension: "namesakes"')).toEqual([
      ['2', 'Ali', 1],
      ['3', 'Ali', 2],
      ['1', 'Zoe', 1],
    ]);
    const pairs = await membersOf(cube, 'dimension: "pair"');
    expect(pairs.map(([, name, count]) => `${name} ${count}`)).toEqual(['Ali 1', 'Ali 2', 'Zoe 1']);
    expect(await filtered('namesakes', 'Ali')).toBe(3);
  });

  it('group_by leaves the keys as they are where it only spells out the value', async () => {
    expect(await cube.along('dimension: "listed"')).toEqual({ 1: 1, 2: 1, 3: 2 });
    expect(await cube.along('dimension: "spelt"')).toEqual({
      'Lyon/1': 1,
      'LYON/2': 1,
      'Nice/3': 2,
    });
  });

  it('group_by gathers several values under one that an aggregate picks', async () => {
    expect(await membersOf(cube, 'dimension: "folded"')).toEqual([
      ['lyon', expect.stringMatching(/^(Lyon|LYON)$/), 2],
      ['nice', 'Nice', 2],
    ]);
  });

  it('sql_filter filters, while a drill-down goes by the value', async () => {
    expect(await cube.along('dimension: "town"')).toEqual({ Lyon: 1, LYON: 1, Nice: 2 });
    expect(await filtered('town', 'lyon')).toBe(2);
    expect([await cube.value({ due: '2024' }), await filtered('due', '2025')]).toEqual([4, 4]);
  });

  it('type duration has seconds for codes, from an interval or from a number', async () => {
    expect(await membersOf(cube, 'dimension: "wait"')).toEqual([
      ['7200', '02:00:00', 1],
      ['86400', '1 day', 2],
      ['\\N', 'Unknown', 1],
    ]);
    expect(await membersOf(cube, 'dimension: "seconds"')).toEqual([
      ['5', '00:00:05', 1],
      ['90', '00:01:30', 2],
      ['600', '00:10:00', 1],
    ]);
  });
});

describe("a Cubes level's role", () => {
  /** The periods of a level that holds a part of each date, under one that holds its year. */
  async function periodsOf(level, extract) {
    const mappings = {
      'when.a': { column: 'at', extract: extract === 'week' ? 'isoyear' : 'year' },
      [`when.${level.name}`]: { column: 'at', extract },
    };
    const served = await servingModels(database, {
      'm.json': {
        cubes: [{ name: 'call', dimensions: ['when'], mappings }],
        dimensions: [{ name: 'when', levels: [{ name: 'a', role: 'year' }, level] }],
      },
    });
    expect(served.problems).toEqual([]);
    const { dimension } = await served
      .cube('m')
      .data(`dimension(key: "when") { role nodes(level: "${level.name}") { period { start } } }`);
    expect(dimension.role).toMatch(/time/i);
    return dimension.nodes.map(({ period }) => period?.start ?? null);
  }
  const MONTHS = ['2024-01-01', '2024-02-01', '2024-03-01', '2024-04-01'];

  it.each(['b', 'quarter', 'fiscal_part'])('makes months of 1 to 4 in a level %s', async (name) => {
    expect(await periodsOf({ name, role: 'Month' }, 'month')).toEqual(MONTHS);
  });

  it('makes ISO weeks', async () => {
    expect(await periodsOf({ name: 'b', role: 'isoweek' }, 'week')).toEqual([
      '2024-01-01',
      '2024-01-29',
      '2024-03-04',
      '2024-04-01',
    ]);
  });

  it('keeps the days of a week from being read as quarters', async () => {
    expect(await periodsOf({ name: 'b', role: 'dow' }, 'month')).toEqual([null, null, null, null]);
  });
});

const CALLS = {
  name: 'calls',
  fact: 'call',
  dimensions: ['agent', 'town'],
  measures: ['fee'],
  joins: [{ master: 'agent_id', detail: 'agent.id' }],
  mappings: { 'agent.name.en': 'agent.name', 'agent.name.fi': 'agent.name' },
};
const modelWith = (cube = {}, more = {}) => ({
  name: 'm',
  cubes: [{ ...CALLS, ...cube }],
  dimensions: [
    'town',
    { name: 'agent', attributes: ['id', { name: 'name', locales: ['en', 'fi'] }] },
  ],
  ...more,
});

describe('a denormalized view', () => {
  const feesOf = async (files) => {
    const served = await servingModels(database, files);
    expect(served.problems).toEqual([]);
    return served.cube('m').along('dimension: "agent"');
  };
  // The view doubles the fees, which shows what was read.
  const OF_VIEW = { 1: 2, 2: 20, 3: 2200 };

  it('is read by the refs of the attributes, without joins and mappings', async () => {
    const browser_options = { denormalized_view: 'mft_calls' };
    expect(await feesOf({ 'm.json': modelWith({ browser_options }) })).toEqual(OF_VIEW);
  });

  it("is found by the store's prefix and schema", async () => {
    const ini = `[store]\nschema: none\nuse_denormalization: yes\ndenormalized_view_prefix: mft_
denormalized_view_schema: ${database.schema}\n[model]\npath: m.json`;
    expect(await feesOf({ 'slicer.ini': ini, 'm.json': modelWith() })).toEqual(OF_VIEW);
  });

  it('is passed over where use_denormalization is off', async () => {
    const options = { denormalized_view: 'mft_calls', use_denormalization: false };
    expect(await feesOf({ 'm.json': modelWith({ options }) })).toEqual({ 1: 1, 2: 10, 3: 1100 });
  });

  it('is not guessed at where the switch is neither on nor off', async () => {
    const ini = '[store]\nuse_denormalization: maybe\n[model]\npath: m.json';
    expect((await readModels(written({ 'slicer.ini': ini }))).problems).toEqual([
      expect.stringMatching(/line 2: "use_denormalization" should be yes or no/),
    ]);
  });
});

describe('implicit_aggregates', () => {
  const aggregates = [{ name: 'most', function: 'max', measure: 'fee' }];
  const namesIn = (model) =>
    (parseModel(model, 'm').model.cubes[0] as any).measures.map((one) => one.key);

  it.each([
    [{ implicit_aggregates: false }, {}, ['fact_count']],
    [{ options: { implicit_aggregates: false } }, {}, ['fact_count']],
    [{ aggregates }, { implicit_aggregates: true }, ['most', 'fee_sum']],
    [{ aggregates, implicit_aggregates: false }, { implicit_aggregates: true }, ['most']],
  ])('in a cube with %j and a model with %j gives %j', (cube, model, names) => {
    expect(namesIn(modelWith(cube, model))).toEqual(names);
  });

  it('adds nothing to a model that has been written out', () => {
    const measures = [{ name: 'fee', aggregates: ['min'] }];
    const { model } = parseModel(
      modelWith({ aggregates, measures, implicit_aggregates: true }),
      'm',
    );
    expect(namesIn(model.expanded)).toEqual(['most', 'fee_min']);
  });
});

describe('replace', () => {
  const named = (name) => parseModel(modelWith({ name }), 'm').model;

  it("removes the earlier bundle's cubes, and keeps the folder's other files", async () => {
    const folder = folderWith();
    await writeBundle(named('old'), folder);
    writeFileSync(path.join(folder, 'notes.txt'), 'mine');
    await expect(writeBundle(named('new'), folder)).rejects.toThrow('Set "replace"');
    await writeBundle(named('new'), folder, { replace: true });
    expect(readdirSync(folder).sort().join(' ')).toBe(
      'cube_new.json dim_agent.json dim_town.json model.json notes.txt',
    );
  });

  it('leaves alone a folder that is no bundle, and a bundle when writing fails', async () => {
    const other = folderWith({ 'cube_mine.json': '{}' });
    await expect(writeBundle(named('a'), other, { replace: true })).rejects.toThrow('no bundle');
    const folder = folderWith();
    await writeBundle(named('old'), folder);
    const before = readdirSync(folder);
    await expect(writeBundle(named('x'.repeat(300)), folder, { replace: true })).rejects.toThrow();
    expect([readdirSync(other), readdirSync(folder)]).toEqual([['cube_mine.json'], before]);
  });
});

it('finds models_directory from the working directory, unless the INI file has it too', async () => {
  const cwd = folderWith();
  const put = (name, text) => {
    mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
    writeFileSync(path.join(cwd, name), text);
  };
  const check = () => kuutio(['check', 'etc/slicer.ini'], { cwd });
  put('etc/slicer.ini', '[workspace]\nmodels_directory: models\n[models]\nm: m.json');
  put('models/m.json', JSON.stringify(modelWith()));
  expect((await check()).stdout).toContain('1 cube, 0 warnings');

  put('etc/models/m.json', JSON.stringify(modelWith({}, { cubes: [CALLS, { name: 'b' }] })));
  const { stdout, stderr } = await check();
  expect(stdout).toContain('2 cubes, 1 warning');
  expect(stdout + stderr).toContain('the working directory has models/m.json too');
});

describe('models in a table', () => {
  it('are served by the example, as their rows come, change and go', async () => {
    const tables = await tablesOf(readFileSync('examples/models-in-table/tables.sql', 'utf8'));
    const env = {
      DATABASE_URL: inject('databaseUrl'),
      PGOPTIONS: `-c search_path=${tables.schema}`,
    };
    const api = await server([], {
      bin: 'examples/models-in-table/server.js',
      env: { ...env, PORT: '0' },
    });
    const total = (name) => `{ cube(path: "models/${name}/loans") { cell { value } } }`;
    expect((await api.data(total('library'))).cube.cell.value).toBe(10);

    await runScript(
      tables,
      `UPDATE models SET definition = replace(definition::text, '["books"]', '[]')::json;
       INSERT INTO models VALUES ('broken', '{}')`,
    );
    expect((await api.data(total('library'))).cube.cell.value).toBe(3);
    expect(JSON.stringify(await api.ask(total('broken')))).toContain('BAD_DATASET');

    await runScript(tables, 'DELETE FROM models');
    expect(JSON.stringify(await api.ask(total('library')))).toContain('NOT_FOUND');
    await api.stop();
  });

  it('have their faults named by their rows, and cannot name files', () => {
    expect(parseModel('{ "cubes": [', 'row 7').problems).toEqual([
      expect.stringMatching(/^error: row 7 line 1: this is not JSON/),
    ]);
    const { model, problems } = parseModel(modelWith({}, { translations: { fi: 'fi.json' } }), 'm');
    expect([model.cubes, problems]).toEqual([null, [expect.stringContaining('must hold its')]]);
  });
});
