import { expect, test } from 'vitest';
import { care, careWith } from '../support/care.js';
import { kuutio, onSchema } from '../support/cli.js';
import { load, newDatabase } from '../support/gateway.js';

const locked = (password, more = '') =>
  careWith({ meta: `urn:cube:care;password;;${password}\n${more}` });

/** The warnings of a command that goes back from the second of two runs to the first. */
async function warnings(older, newer, command = (_runId) => ['withdraw', 'a/b']) {
  const database = newDatabase();
  const runId = await load(database, 'a/b', older);
  await load(database, 'a/b', newer);
  const { status, stderr } = await kuutio([...command(runId), ...onSchema(database.schema)]);
  expect(status).toBe(0);
  return stderr.split('\n').filter((line) => line.startsWith('warning:'));
}

test.each([
  ['has no password, and is open to anyone again', care, locked('new')],
  ['opens again to a password that the newer run had taken away', locked('old'), locked('new')],
  ['can be read directly again', care, careWith({ meta: 'urn:cube:care;deny;;1' })],
  ['does not guard all the nodes', locked('a'), locked('a', 'urn:area:north;password;;n')],
  [
    'opens to the passwords that it was stored with',
    locked(`$scrypt$ln=15,r=8,p=1$c2FsdA$${'A'.repeat(43)}`),
    locked('new'),
  ],
])('withdraw warns that a cube %s', async (change, older, newer) => {
  expect(await warnings(older, newer)).toEqual([
    expect.stringContaining(`the cube "fact_care" ${change}`),
  ]);
});

test.each([
  ['the same password', locked('same'), locked('same')],
  ['more guards', locked('old'), care],
])('withdraw does not warn of a run with %s', async (_, older, newer) => {
  expect(await warnings(older, newer)).toEqual([]);
});

test('publishing an older run warns as withdraw does', async () => {
  expect(await warnings(care, locked('new'), (id) => ['publish', 'a/b', '--run', id])).toEqual([
    expect.stringContaining('is open to anyone again'),
  ]);
});
