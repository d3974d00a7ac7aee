import fc from 'fast-check';
import { assertEnumValueName } from 'graphql';
import { describe, expect, test } from 'vitest';
import { constantFor, nameFor, typePartFor } from '../../src/resolvers/typed/names.js';
import { care, careWith } from '../support/care.js';
import { kuutio, onSchema } from '../support/cli.js';
import { load, newDatabase } from '../support/gateway.js';

describe('publishing', () => {
  async function publish(before, after) {
    const database = newDatabase();
    await load(database, 'a/b', before);
    await load(database, 'a/b', after, { state: 'deve' });
    const { status, stderr } = await kuutio(['publish', 'a/b', ...onSchema(database.schema)]);
    expect(status).toBe(0);
    return stderr;
  }
  const more = { tree: 'y2025;years;time;year;urn:time:2025\nbeds;measures;measure;leaf;urn:beds' };

  test('warns of what the schema loses, behind passwords too', async () => {
    const meta = 'urn:beds;password;;secret';
    const stderr = await publish(careWith({ ...more, meta }), care);
    expect(stderr).toMatch(/^warning: .*can break its clients/);
    expect(stderr).toContain('Care_Row.beds was removed.');
    expect(stderr).toContain('y2025 was removed from enum type Care_Time_Node.');
  });

  test('warns when an open dataset becomes locked', async () => {
    expect(await publish(care, careWith({ meta: 'urn:area:south;password;;south' }))).toContain(
      'Without a password: No cube can be read.',
    );
  });

  test('does not warn of additions', async () => {
    expect(await publish(care, careWith(more))).toMatch(/^Published/);
  });
});

test.each([nameFor, constantFor, typePartFor])(
  'no key that a run adds can take the name of another (%o)',
  (name) => {
    const key = fc.string({
      unit: fc.constantFrom(...'a A b ä _ 1 + - x N true 年'.split(' ')),
      maxLength: 4,
    });
    const property = fc.property(
      fc.uniqueArray(key, { minLength: 300, maxLength: 400 }),
      (keys) => {
        const names = keys.map((one) => assertEnumValueName(name(one)));
        expect(names.filter((one) => one.startsWith('__'))).toEqual([]);
        expect(new Set(names).size).toBe(keys.length);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 30 });
  },
);
