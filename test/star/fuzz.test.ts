import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readModels } from '../../src/index.js';
import { shop, TABLES } from './shop.js';
import { servingModels, tablesOf, written } from './support.js';

const file = written({ 'fuzz.json': '' });
function read(model) {
  writeFileSync(file, typeof model === 'string' ? model : JSON.stringify(model));
  return readModels(file);
}
const errorsOf = async (model) =>
  (await read(model)).problems.filter((line) => line.startsWith('error'));
const withAggregates = (expressions, more = {}) =>
  shop({
    aggregates: expressions.map((expression, at) => ({ name: `a${at}`, expression })),
    ...more,
  });

describe('an expression', () => {
  // prettier-ignore
  const token = fc.constantFrom(
    'sum(amount)', 'sum(', 'count(*)', 'if(', 'round(', 'a0', 'amount', 'item.weight', 'constructor', '(', ')',
    ',', '1', '0', '1e999', '.5', '+', '-', '--', '*', '/', '/*', '%', '**', '>', '=', ' not ', ' and ', '~',
    '?', ':', '[', ']', ';', "'", '"', '\\', "'); --'", '$1', '\0', ' ', 'null',
  );
  const { sound } = fc.letrec<{ sound: string }>((tie) => ({
    sound: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('sum(amount)', 'count()', 'avg(price)', '0', '2', "length('\\'; --')"),
      fc
        .tuple(tie('sound'), fc.constantFrom('+', '-', '*', '/', '- -'), tie('sound'))
        .map((parts) => `(${parts.join('')})`),
    ),
  }));

  it('gives a number, or breaks its own aggregate and no other', async () => {
    const soup = fc.array(token, { maxLength: 7 }).map((tokens) => tokens.join(''));
    const good = fc.sample(sound, { seed: 1, numRuns: 40 });
    const model = withAggregates([...good, ...fc.sample(soup, { seed: 1, numRuns: 1500 })]);
    const served = await servingModels(await tablesOf(TABLES), { 'shop.json': model });
    const values = await served.cube('shop').along('dimension: "measure"');
    expect(Object.keys(values)).toEqual(expect.arrayContaining(good.map((_, at) => `a${at}`)));
    expect(served.problems.length).toBeGreaterThan(1000);
    for (const line of served.problems) expect(line).toMatch(/shop\.json \$\.cubes\[0\]/);
  });

  const doubling = (name) => Array.from({ length: 40 }, (_, at) => `${name}${at} + ${name}${at}`);
  it.each([
    [
      'in 20,000 brackets',
      [`${'abs('.repeat(20_000)}1${')'.repeat(20_000)}`],
      /cannot be read|too deeply/,
    ],
    ['of 50,000 terms', [`1${'+1'.repeat(50_000)}`], /too deeply|too long/],
    ['that doubles forty times', ['count()', ...doubling('a')], /too long/],
    ['in a circle', ['a1', 'a0'], /refers to itself/],
    ['with an argument too many', ['round(1, 2, 3)'], /wrong number of arguments/],
    ['with a sign before a power', ['-count() ** 2'], /two ways/],
    ['over a bare measure', ['amount * 2'], /as sum\(amount\) would/],
  ])('is refused %s', async (_, expressions, message) => {
    expect((await errorsOf(withAggregates(expressions)))[0]).toMatch(message);
  });

  it('of a measure is refused when it doubles forty times', async () => {
    const measures = doubling('m').map((expression, at) => ({ name: `m${at + 1}`, expression }));
    expect(await errorsOf(shop({ measures: ['m0', ...measures] }))).toEqual([
      expect.stringMatching(/\$\.cubes\[0\]\.measures\[\d+\]\.expression: .*too long/),
    ]);
  });
});

describe('a damaged model', () => {
  const bijoe = {
    search_path: ['a'],
    pg_dsn: 'dbname=a',
    cubes: [
      {
        name: 'c',
        fact_table: 'f',
        key: 'id',
        joins: [
          { name: 'a', table: 'a', master: 'a_id', detail: 'id', kind: 'left' },
          { name: 'b', table: 'b', master: 'a.b_id', detail: 'id' },
        ],
        dimensions: [
          { name: 'd', type: 'date', join: ['b'], value: 'b.day' },
          { name: 'e', value: 'e', order_by: 'e DESC', members_query: 'SELECT 1' },
          { name: 'f', levels: [{ name: 'g', value: 'a.g' }] },
        ],
        measures: [{ name: 'm', type: 'integer', expression: 'sum({fact_table}.m)' }],
      },
    ],
  };
  const pathsIn = (value): string[][] =>
    Object.entries(typeof value === 'object' ? value : {}).flatMap(([key, inner]) => [
      [key],
      ...pathsIn(inner).map((rest) => [key, ...rest]),
    ]);
  const junk = fc.oneof(
    fc.constantFrom(
      undefined,
      null,
      '',
      '.',
      '"',
      'a',
      'date',
      'dim_item.id',
      '__proto__',
      'measure',
      '\ud800',
      [],
      [[]],
      {},
    ),
    fc.jsonValue({ maxDepth: 2 }),
  );

  it.each([
    ['Cubes', shop({}, { translations: { fi: { cubes: { sales: 'Myynti' } } } })],
    ['Bi-Joe', bijoe],
  ])('of %s is read without a crash, and each problem names its place', async (_, model) => {
    const changes = fc.array(fc.tuple(fc.constantFrom(...pathsIn(model)), junk), {
      minLength: 1,
      maxLength: 3,
    });
    const property = fc.asyncProperty(changes, async (list) => {
      const damaged = structuredClone(model);
      for (const [steps, value] of list) {
        const owner = steps.slice(0, -1).reduce((inner, step) => inner?.[step], damaged);
        if (owner && typeof owner === 'object') owner[steps.at(-1)] = structuredClone(value);
      }
      const { models, problems } = await read(damaged);
      expect(models).toHaveLength(1);
      for (const line of problems) expect(line).toMatch(/files-/);
    });
    await fc.assert(property, { seed: 2, numRuns: 400 });
  });

  it('is an error wherever it is cut short', async () => {
    const text = JSON.stringify(bijoe, null, 1);
    for (let length = 0; length < text.length; length += 37)
      expect(await errorsOf(text.slice(0, length))).toEqual([expect.stringContaining('fuzz.json')]);
  });
});
