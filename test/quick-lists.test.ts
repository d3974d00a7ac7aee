import fc from 'fast-check';
import { expect, test } from 'vitest';
import { care } from './support/care.js';
import { serving } from './support/gateway.js';

// A list with the alias `__proto__` anywhere under it is left to the GraphQL executor.
const MARK = '__proto__: __typename';

/** Selection sets over cells and nodes. A few of their fields fail, some at only one cell. */
const { cell } = fc.letrec<any>((tie) => {
  const set = (scalars, objects) =>
    fc
      .array(
        fc.oneof(
          { maxDepth: 4, depthIdentifier: 'query' },
          fc.constantFrom(...scalars),
          ...objects.map(([field, type]) => tie(type).map((inner) => `${field} ${inner}`)),
        ),
        { minLength: 1, maxLength: 3 },
      )
      .map((fields) => `{ ${fields.join(' ')} ${MARK} }`);
  return {
    cell: set(
      [
        'value',
        'text',
        'status',
        '__typename',
        'share(dimension: "area")',
        'raw @skip(if: $yes)',
        '... on Cell { constructor: formatted(lang: $lang) }',
        'bad: share(dimension: "aera")',
      ],
      [
        ['drill(by: { dimension: "area" })', 'cell'],
        ['rollUp(dimension: "area")', 'cell'],
        ['lower', 'cell'],
        ['under: at(where: [{ dimension: "area", children: true }])', 'cell'],
        ['nowhere: drill(by: { dimension: "time", level: "week" })', 'cell'],
        ['node(dimension: "area")', 'node'],
        ['nodes', 'node'],
      ],
    ),
    node: set(
      ['key', 'code', 'sid', 'name(lang: $lang)', 'level { key }'],
      [
        ['children', 'node'],
        ['parent', 'node'],
        ['cell', 'cell'],
      ],
    ),
  };
});

test('lists come out as the GraphQL executor would build them, with the same errors', async () => {
  const api = await serving({ 'health/care': care });
  const ask = async (fields) => {
    const { data, errors = [] } = await api.ask(
      `query ($yes: Boolean! = true, $lang: Locale = "sv") { cube(path: "health/care") {
        name(lang: $lang) @include(if: $yes)
        slice(by: [{ dimension: "area", total: true }], where: [{ dimension: "time", codes: ["2024"] }]) {
          cells ${fields} } } }`,
    );
    expect(data).toBeDefined();
    return {
      data: JSON.parse(
        JSON.stringify(data, (key, value) => (key === '__proto__' ? undefined : value)),
      ),
      errors: errors.map(({ message, path }) => `${path.join('.')}: ${message}`).sort(),
    };
  };
  const errorCounts = new Set();
  await fc.assert(
    fc.asyncProperty(cell, async (fields: string) => {
      const expected = await ask(fields);
      errorCounts.add(Math.min(expected.errors.length, 1));
      expect(await ask(fields.replaceAll(MARK, ' '.repeat(MARK.length)))).toEqual(expected);
    }),
    { seed: 8, numRuns: 150 },
  );
  expect(errorCounts).toEqual(new Set([0, 1]));
});
