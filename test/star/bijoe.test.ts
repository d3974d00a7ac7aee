import { inject, beforeAll, describe, expect, it } from 'vitest';
import { sql, identifier } from '../../src/sql/sql.js';
import { folderWith } from '../support/files.js';
import { statementsDuring } from '../support/gateway.js';
import { selections, servingModels, tablesOf } from './support.js';

const TABLES = `
  CREATE TABLE category (id int, label text);
  INSERT INTO category VALUES (1, 'Roads'), (2, 'Schools'), (3, 'Parks');
  CREATE TABLE form (id int, label text, category_id int);
  INSERT INTO form VALUES (1, 'Pothole', 1), (2, 'Lamp', 1), (3, 'Canteen', 2), (4, 'Unused', 2);
  CREATE TABLE channel (id int, label text);
  INSERT INTO channel VALUES (1, 'web'), (2, 'mail'), (3, 'phone');
  CREATE TABLE agent (id int, label text);
  INSERT INTO agent VALUES (1, 'Zoé'), (2, 'Ali'), (3, 'Idle');
  CREATE TABLE tag (request_id int, tag text);
  INSERT INTO tag VALUES (1, 'a'), (1, 'b'), (2, 'a'), (2, 'a');
  CREATE TABLE request (
    id int, form_id int, channel_id int, agent_id int, received date, delay interval,
    urgent bool, town text, fee numeric);
  INSERT INTO request VALUES
    (1, 1, 1, 1, '2023-12-31', '1 day', true, 'Lyon', 9007199254740993),
    (2, 1, 1, 1, '2024-01-05', '2 hours', false, 'a,b\\c', 0.1),
    (3, 2, 2, 2, '2024-01-05', '4 hours', false, '*', 0.2),
    (4, 3, NULL, NULL, '2024-10-01', NULL, NULL, NULL, NULL),
    (5, 3, 99, 99, '2024-02-29', '30 minutes', true, 'x''); --', NULL);`;

const joined = (name, more = {}) => ({
  name,
  type: 'integer',
  join: [name],
  value: `${name}.id`,
  value_label: `${name}.label`,
  ...more,
});

const CUBE = {
  name: 'requests',
  label: 'All requests',
  fact_table: 'request',
  key: 'id',
  joins: [
    { name: 'form', table: 'form', master: 'form_id', detail: 'id' },
    { name: 'category', table: 'category', master: 'form.category_id', detail: 'id' },
    { name: 'channel', table: 'channel', master: 'channel_id', detail: 'id', kind: 'inner' },
    { name: 'agent', table: 'agent', master: 'agent_id', detail: 'id', kind: 'left' },
    { name: 'tag', table: 'tag', master: 'id', detail: 'request_id', kind: 'left' },
  ],
  dimensions: [
    { name: 'received', type: 'date', value: 'received' },
    joined('form'),
    joined('category'),
    joined('channel', { order_by: 'channel.label DESC, length(concat(1, 2))' }),
    joined('agent', { order_by: 'agent.label' }),
    { name: 'urgent', type: 'bool', value: '"{fact_table}".urgent' },
    { name: 'town', type: 'string', value: 'town -- as typed' },
    { name: 'tag', join: ['tag'], value: 'tag.tag' },
    {
      name: 'listed',
      value: 'channel_id',
      members_query: 'SELECT id, label FROM channel ORDER BY 2;',
    },
    {
      name: 'topic',
      levels: [
        {
          name: 'category',
          join: ['category'],
          value: 'category.id',
          value_label: 'category.label',
        },
        { name: 'form', value: 'form.id', value_label: 'form.label' },
      ],
    },
  ],
  measures: [
    { name: 'delay', label: 'Mean delay', type: 'duration', expression: 'avg(delay)' },
    { name: 'fees', type: 'integer', expression: 'sum({fact_table}.fee)' },
    { name: 'days', type: 'integer', expression: 'count(DISTINCT received)' },
  ],
};

let database;
let served;
let cube;
const modelWith = (changes, name = 'city') => ({
  [`${name}.model`]: { cubes: [{ ...CUBE, ...changes }] },
});

beforeAll(async () => {
  database = await tablesOf(TABLES);
  const { host, password } = new URL(inject('databaseUrl'));
  const model = {
    name: 'city',
    pg_dsn: `dbname=postgres user = kuutio host='${decodeURIComponent(host)}' password=${password}`,
    search_path: [database.schema, 'public'],
    cubes: [CUBE],
  };
  const withCommas = JSON.stringify(model, null, 1).replace(/\n *[}\]]/g, ',$&');
  served = await servingModels(database, { 'any.model': withCommas }, { connection: undefined });
  cube = served.cube('city');
});

describe('a Bi-Joe model', () => {
  it('is a dataset without runs, whose first measure is the count', async () => {
    expect(served.problems).toEqual([]);
    expect(
      await cube.data('name features dataset { runId } measures { key unit } cell { value }'),
    ).toEqual({
      name: 'All requests',
      features: ['SET_FILTERS', 'FACTS'],
      dataset: { runId: null },
      measures: ['count', 'delay', 'fees', 'days'].map((key) => ({
        key,
        unit: key === 'delay' ? 's' : null,
      })),
      cell: { value: 5 },
    });
  });

  it('drops unmatched facts below the root of an inner join, but not at it', async () => {
    expect(await cube.along('dimension: "channel", total: true')).toEqual({ 1: 2, 2: 1, '*': 5 });
  });

  it('puts null and unmatched keys of a left join under one unknown node, last', async () => {
    const { slice } = await cube.data(
      'slice(by: [{ dimension: "agent" }]) { axes { nodes { name code } } values }',
    );
    expect(slice.axes[0].nodes).toEqual([
      { name: 'Ali', code: '2' },
      { name: 'Zoé', code: '1' },
      { name: 'Unknown', code: null },
    ]);
    expect(slice.values).toEqual([1, 2, 2]);
  });

  it('shows every combination of the members of right joins', async () => {
    const { slice } = await cube.data(
      'slice(by: [{ dimension: "category" }, { dimension: "form" }]) { values }',
    );
    expect(slice.values).toEqual([2, 1, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0]);
    expect(await cube.value({ form: '4', measure: 'fees' })).toBeNull();
  });

  it('leaves a cell without facts empty where no join keeps members', async () => {
    expect(await cube.value({ channel: '2', urgent: 'true' })).toBeNull();
  });

  it('orders members by order_by, and lists those of a members_query', async () => {
    const names = async (key) =>
      (await cube.data(`nodes(select: { dimension: "${key}" }) { name }`)).nodes.map((n) => n.name);
    expect(await names('channel')).toEqual(['web', 'mail']);
    expect(await names('listed')).toEqual(['mail', 'phone', 'web', 'Unknown']);
    expect(await cube.along('dimension: "listed"')).toEqual({ 1: 2, 2: 1, 3: 0, '\\N': 1 });
  });

  it('gives a date years, months and days, in the order of time', async () => {
    const { dimension } = await cube.data(
      'dimension(key: "received") { role levels { key } nodes(level: "month") { key code name } }',
    );
    expect(dimension).toMatchObject({
      role: 'time',
      levels: [{ key: 'year' }, { key: 'month' }, { key: 'day' }],
    });
    expect(dimension.nodes.map(Object.values)).toEqual([
      ['2023,12', '12', '2023-12'],
      ['2024,1', '1', '2024-01'],
      ['2024,2', '2', '2024-02'],
      ['2024,10', '10', '2024-10'],
    ]);
    const range = '{ dimension: "received", level: "day", from: "2023,12,31", to: "2024,1" }';
    expect((await cube.data(`cell(at: [${range}]) { value }`)).cell.value).toBe(3);
  });

  it("takes a dimension's own levels, and gives shares of a parent", async () => {
    const { cell } = await cube.data(`cell(at: ${selections({ topic: '1' })}) {
      drill(by: { dimension: "topic" }) { node(dimension: "topic") { key name } share(dimension: "topic") } }`);
    expect(cell.drill).toEqual([
      { node: { key: '1,1', name: 'Pothole' }, share: 2 / 3 },
      { node: { key: '1,2', name: 'Lamp' }, share: 1 / 3 },
    ]);
  });

  it('gives durations in seconds, exact sums, and distinct counts from the facts', async () => {
    expect(await cube.value({ received: '2024,1', measure: 'delay' })).toBe(3 * 3600);
    const { cell } = await cube.data(`cell(at: ${selections({ measure: 'fees' })}) { text }`);
    expect(cell.text).toBe('9007199254740993.3');
    expect(await cube.along('dimension: "form", total: true', { measure: 'days' })).toEqual({
      1: 2,
      2: 1,
      3: 2,
      4: 0,
      '*': 4,
    });
  });

  it('counts a fact once in overlapping sets, and under a join that finds several rows', async () => {
    expect(await cube.value({ received: ['2024', '2024,1', '2024,1,5'] })).toBe(4);
    expect(await cube.value({ tag: ['a', 'b'] })).toBe(2);
    expect(await cube.along('dimension: "tag", total: true')).toEqual({
      a: 2,
      b: 1,
      '\\N': 3,
      '*': 5,
    });
  });

  it('keeps any text of a member apart in its key, and out of the SQL', async () => {
    const { result, statements } = await statementsDuring(
      async () => [await cube.along('dimension: "town"'), await cube.value({ town: "x'); --" })],
      /request/,
    );
    expect(result).toEqual([{ '\\*': 1, Lyon: 1, 'a\\,b\\\\c': 1, "x'); --": 1, '\\N': 1 }, 1]);
    expect(statements.join()).not.toContain("x'");
  });

  it('answers an operation with one statement, which makes only the joins that it needs', async () => {
    const { statements } = await statementsDuring(
      () =>
        cube.data(`a: cell { value drill(by: { dimension: "received" }) { value
            drill(by: { dimension: "channel" }) { value share(dimension: "channel") } } }
          b: cell(at: ${selections({ urgent: ['true', 'false'], measure: 'delay' })}) { value }`),
      /request/,
    );
    expect(statements).toHaveLength(1);
    expect(statements[0].match(/JOIN "\w+"/g)).toEqual(['JOIN "channel"']);
  });

  it('gives every node a sid of its own, which another gateway gives it too', async () => {
    const fields = 'dimensions { nodes { sid } }';
    const sidsOf = async (one) =>
      (await one.data(fields)).dimensions.flatMap((d) => d.nodes.map((n) => n.sid));
    const sids = await sidsOf(cube);
    expect(new Set(sids).size).toBe(sids.length);
    expect(await sidsOf((await servingModels(database, modelWith({}))).cube('city'))).toEqual(sids);
  });

  it('lists as facts only what the model names', async () => {
    const { facts } = await cube.data(
      `facts(where: ${selections({ tag: ['a', 'b'] })}, first: 1) { total rows }`,
    );
    expect(facts.total).toBe(2);
    expect(facts.rows[0]).toMatchObject({
      id: 1,
      received: '2023-12-31',
      'agent.label': 'Zoé',
      urgent: true,
    });
    expect(Object.keys(facts.rows[0])).not.toContain('fee');
  });
});

describe('a fault in a model', () => {
  it('breaks only the dimension or the measure that has it, and shows no SQL', async () => {
    const broken = (
      await servingModels(
        database,
        modelWith({
          joins: [
            ...CUBE.joins,
            { name: 'typo', table: 'form', master: 'secret_column', detail: 'id' },
          ],
          dimensions: [
            joined('form'),
            joined('hour'),
            joined('typo'),
            { name: 'odd', value: 'secret_column + 1' },
          ],
          measures: [{ name: 'bad', expression: 'sum(secret_column)' }],
        }),
      )
    ).cube('city');
    expect(await broken.along('dimension: "form"')).toEqual({ 1: 2, 2: 1, 3: 2, 4: 0 });
    const errors = [];
    for (const at of [{ hour: '1' }, { typo: '1' }, { odd: '1' }, { measure: 'bad' }]) {
      errors.push(await broken.error(`cell(at: ${selections(at)}) { value }`));
    }
    expect(errors.map(({ code }) => code)).toEqual(Array(4).fill('BAD_DATASET'));
    expect(errors[0].message).toContain('declares no join "hour"');
    expect(errors[1].message).toContain('the join "typo" does not fit');
    expect(JSON.stringify(errors)).not.toContain('secret_column');
  });

  it('leaves the other models served, as does a dead database', async () => {
    const dead = { pg_dsn: `host=${folderWith()} password=hunter2`, cubes: [CUBE] };
    const gateway = await servingModels(database, [
      modelWith({}),
      { 'cut.model': '{ "cubes": [' },
      { 'dead.model': dead },
    ]);
    const { data, errors } = await gateway.ask(`{
      subject(key: "models") { datasets { key cubes { cell { value } } } }
      search(text: "mean delay") { __typename } }`);
    expect(data.subject.datasets).toEqual([
      { key: 'city', cubes: [{ cell: { value: 5 } }] },
      { key: 'cut', cubes: null },
      { key: 'dead', cubes: [{ cell: null }] },
    ]);
    expect(data.search).toHaveLength(1);
    expect(errors.map((error) => error.extensions.code).sort()).toEqual([
      'BAD_DATASET',
      'UNAVAILABLE',
    ]);
    expect(JSON.stringify(errors)).not.toMatch(/hunter2|files-/);
    expect((await gateway.fetch('/readyz')).status).toBe(200);
  });

  it('cannot write to the database', async () => {
    const sequence = identifier(database.schema, 'counter');
    await database.query(sql`CREATE SEQUENCE ${sequence}`);
    const measures = [{ name: 'writer', expression: "max(nextval('counter'))" }];
    const writer = (await servingModels(database, modelWith({ measures }))).cube('city');
    const error = await writer.error(`cell(at: ${selections({ measure: 'writer' })}) { value }`);
    expect(error).toEqual({ code: 'BAD_DATASET', message: expect.stringContaining('25006') });
    expect(await database.query(sql`SELECT is_called FROM ${sequence}`)).toEqual([
      { is_called: false },
    ]);
  });
});

describe('members', () => {
  it('are read on first use, kept, and read again once they are old or a figure shows a new one', async () => {
    const own = await tablesOf(
      `CREATE TABLE request (id int, town text); INSERT INTO request VALUES (1, 'a')`,
    );
    const files = modelWith({
      joins: [],
      measures: [],
      dimensions: [{ name: 'town', value: 'town' }],
    });
    const [kept, fresh] = [
      await servingModels(own, files),
      await servingModels(own, files, { refreshMs: 0 }),
    ];
    for (const one of [kept, fresh]) await one.cube('city').along('dimension: "town"');
    await own.query(
      sql`INSERT INTO ${identifier(own.schema, 'request')} VALUES (2, 'b'), (3, 'a')`,
    );
    const towns = async (one) =>
      (await one.cube('city').data('nodes(select: { dimension: "town" }) { key }')).nodes;
    expect(await towns(kept)).toEqual([{ key: 'a' }]);
    expect(await towns(fresh)).toEqual([{ key: 'a' }, { key: 'b' }]);
    expect(await kept.cube('city').along('dimension: "town"')).toEqual({ a: 2, b: 1 });
  });
});
