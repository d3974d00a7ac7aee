import { randomBytes, scrypt, scryptSync } from 'node:crypto';
import { expect, test, vi } from 'vitest';
import { matchPasswords } from '../../src/model/password.js';
import { trusted } from '../../src/sql/sql.js';
import { careWith } from '../support/care.js';
import { basic, load, newDatabase, serving } from '../support/gateway.js';

vi.mock('node:crypto', async (original) => {
  const crypto = await original<any>();
  return { ...crypto, scrypt: vi.fn(crypto.scrypt) };
});

const locked = (password) => careWith({ meta: `urn:cube:care;password;;${password}` });

/** A hash with a salt of its own, as another program or an earlier version makes it. */
function foreignHash(password) {
  const salt = randomBytes(16);
  const key = scryptSync(password, salt, 32, { N: 16, r: 8, p: 1 });
  const parts = [salt, key].map((bytes) => bytes.toString('base64').replaceAll('=', ''));
  return `$scrypt$ln=4,r=8,p=1$${parts.join('$')}`;
}

test('a listing derives a password once, however many datasets are locked', async () => {
  const api = await serving({ 'a/x': locked('x'), 'a/y': locked('y'), 'a/z': locked('z') });
  const locks = async (password) => {
    const query = '{ subject(key: "a") { datasets { cubes { locked } } } }';
    const { subject } = await api.data(query, { headers: basic(password) });
    return subject.datasets.map(({ cubes }) => cubes[0].locked);
  };
  vi.mocked(scrypt).mockClear();
  expect(await locks('unrelated')).toEqual([true, true, true]);
  expect(vi.mocked(scrypt).mock.calls.map((call) => call[3])).toMatchObject([
    { N: 32_768, r: 8, p: 1 },
  ]);
  expect(await locks('y')).toEqual([true, false, true]);
});

test('one password has another hash in each dataset, and another salt in each database', async () => {
  const stored = async (database, name) => {
    const table = `${database.schema}.x${await load(database, name, locked('same'))}_meta`;
    const [row] = await database.query(trusted(`SELECT data FROM ${table} WHERE tag = 'password'`));
    const [salt, hash] = row.data.split('$').slice(-2);
    return { salt, hash };
  };
  const database = newDatabase();
  const [x, y] = [await stored(database, 'a/x'), await stored(database, 'a/y')];
  expect(x.hash).not.toBe(y.hash);
  expect((await stored(newDatabase(), 'a/x')).salt).not.toBe(x.salt);
});

test('a plain scrypt hash opens to its password', async () => {
  const stored = [foreignHash('one'), foreignHash('two'), '$scrypt$malformed'];
  expect(await matchPasswords('two', stored)).toEqual([stored[1]]);
});

test('a guess that has many salts to try lets another pass', async () => {
  const many = Array.from({ length: 20 }, () => foreignHash('other'));
  vi.mocked(scrypt).mockClear();
  await Promise.all([
    ...many.map((hash) => matchPasswords('slow', [hash])),
    matchPasswords('quick', [foreignHash('quick')]),
  ]);
  const order = vi.mocked(scrypt).mock.calls.map(([password]) => password);
  expect(order.slice(0, 3)).toEqual(['slow', 'quick', 'slow']);
});
