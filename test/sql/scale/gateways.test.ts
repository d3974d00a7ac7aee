import { expect, test } from 'vitest';
import { trusted } from '../../../src/sql/sql.js';
import { care, careWith } from '../../support/care.js';
import { kuutio, onSchema, server } from '../../support/cli.js';
import { basic, bearer, gatewayOn, load, newDatabase, newSchema } from '../../support/gateway.js';
import { eventually } from './clusters.js';

const LOCKED = careWith({ meta: 'urn:cube:care;password;;sesame' });
const TOTAL = '{ cube(path: "health/care") { cell { value } } }';
const OPENED = { cube: { cell: { value: 1500 } } };

async function tokenFrom(api, password = 'sesame') {
  const query = `mutation { unlock(path: "health/care", password: "${password}") { token } }`;
  return bearer((await eventually(() => api.data(query))).unlock.token);
}

test('gateways that started on an empty database share tokens once it has a dataset', async () => {
  const schema = newSchema();
  const start = () => server(['serve', ...onSchema(schema), '--preview-password', 'peek']);
  const [one, two] = await Promise.all([start(), start()]);
  // This makes the first gateway seal a token before the database has a secret.
  await tokenFrom(one, 'peek');
  await load(newDatabase(schema), 'health/care', LOCKED);
  const [fromOne, fromTwo] = [await tokenFrom(one), await tokenFrom(two)];
  const late = gatewayOn(newDatabase(schema));
  expect(await two.data(TOTAL, { headers: fromOne })).toEqual(OPENED);
  expect(await one.data(TOTAL, { headers: fromTwo })).toEqual(OPENED);
  expect(await late.data(TOTAL, { headers: fromOne })).toEqual(OPENED);
});

test("another schema's token opens nothing", async () => {
  const [ours, theirs] = [newDatabase(), newDatabase()];
  for (const database of [ours, theirs]) await load(database, 'health/care', LOCKED);
  const headers = await tokenFrom(gatewayOn(theirs));
  expect((await gatewayOn(ours).error(TOTAL, { headers })).code).toBe('LOCKED');
});

test('on a database without a secret, gateways share tokens only if given one, and say so', async () => {
  const database = newDatabase();
  await load(database, 'health/care', LOCKED);
  await database.query(trusted(`DROP TABLE ${database.schema}.kuutio_setting`));
  const [one, two] = [gatewayOn(database), gatewayOn(database)];
  expect(await one.data(TOTAL, { headers: basic('sesame') })).toEqual(OPENED);
  expect(one.logged).toEqual([]);

  const headers = await tokenFrom(one);
  expect(await one.data(TOTAL, { headers })).toEqual(OPENED);
  expect((await two.error(TOTAL, { headers })).code).toBe('LOCKED');
  expect(one.logged).toEqual([{ message: expect.stringContaining('--token-secret') }]);

  const [three, four] = [1, 2].map(() => gatewayOn(database, { tokenSecret: 'the same' }));
  expect(await four.data(TOTAL, { headers: await tokenFrom(three) })).toEqual(OPENED);
  expect(three.logged).toEqual([]);
});

test('every gateway sees a publication and a withdrawal', async () => {
  const database = newDatabase();
  await load(database, 'health/care', care, { state: 'deve' });
  const gateways = [1, 2, 3].map(() => gatewayOn(newDatabase(database.schema)));
  const allServe = (data) =>
    eventually(async () => {
      for (const api of gateways) expect((await api.ask(TOTAL)).data).toEqual(data);
    });
  await allServe({ cube: null });
  await kuutio(['publish', 'health/care', ...onSchema(database.schema)]);
  await allServe(OPENED);
  await kuutio(['withdraw', 'health/care', ...onSchema(database.schema)]);
  await allServe({ cube: null });
});
