import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { care } from '../support/care.js';
import { basic, serving, statementsDuring } from '../support/gateway.js';
import { pick } from './calculations/asking.js';

const range = (length) => Array.from({ length }, (_, at) => at);
const [ROWS, COLUMNS] = [110, 50];
const isClosed = (row) => row % 20 === 3;

/** 5,500 cells. The closed rows have the highest and the lowest values. */
function large(rawAt) {
  const nodes = (name, size) => [
    `${name};;${name};root;urn:${name}`,
    ...range(size).map((n) => `${name}${1000 + n};${name};${name};leaf;urn:${name}${n}`),
  ];
  const facts = range(ROWS * COLUMNS).flatMap((n) => {
    const [row, column] = [Math.floor(n / COLUMNS), n % COLUMNS];
    const raw = isClosed(row) ? `${n % 2 ? '-' : ''}999999${n}` : rawAt(n);
    return raw === null ? [] : [`row${1000 + row};col${1000 + column};x;${raw}`];
  });
  return {
    'tree.csv': [
      'key;parent_key;dim;stage;ref',
      ...nodes('row', ROWS),
      ...nodes('col', COLUMNS),
      'x;;measure;root;urn:x',
    ].join('\n'),
    'meta.csv': [
      'ref;tag;lang;data\nurn:row;password;;mine',
      ...range(ROWS)
        .filter(isClosed)
        .map((row) => `urn:row${row};password;;theirs`),
    ].join('\n'),
    'fact_x.csv': [
      'row_key;col_key;measure_key;val',
      ...facts,
      ...range(COLUMNS).map((n) => `row;col${1000 + n};x;4`),
    ].join('\n'),
  };
}

const scattered = (n, spread) => ((n * 7919) % spread) - Math.floor(spread / 2);
const FORMS = [
  (v) => `${v}`,
  (v) => `${v},5`,
  (v) => `${v}.50`,
  () => '..',
  () => null,
  (v) => `${v}.00000000000000000${Math.abs(v % 7)}`,
  (v) => `${v}`,
];
/** Each with whether the database can be sure of a short page. */
const LARGE = {
  mixed: [(n) => FORMS[n % 7](scattered(n, 601)), true],
  tied: [(n) => `${scattered(n, 3)}`, false],
  sparse: [(n) => (n % 1500 ? null : `${n - 2000}`), false],
  odd: [(n) => ({ 7: '1 000 000', 8: '−2e6', 9: '<5' })[n] ?? `${scattered(n, 601)}`, false],
} as const;

const api = await serving(
  {
    'c/care': care,
    ...Object.fromEntries(
      Object.entries(LARGE).map(([name, [rawAt]]) => [`large/${name}`, large(rawAt)]),
    ),
  },
  { answerCache: 0 },
);

describe('top', () => {
  const query = (by, args) => `{ cube(path: "c/care") { slice(by: [${by}]) {
    top(${args}) { slice { values axes { nodes { key } } } } } } }`;
  const BY = [pick('area', 'oulu', 'espoo', 'aland', 'hki'), '{ dimension: "time" }'];
  const kept = async (args, by = BY) =>
    (await api.data(query(by, args))).cube.slice.top.slice.axes[0].nodes
      .map(({ key }) => key)
      .join(' ');

  test.each([
    [`at: [${pick('time', 'y2023')}]`, 'hki espoo oulu aland'],
    [`at: [${pick('time', 'y2024')}], order: ASC`, 'aland espoo hki oulu'],
    [`at: [${pick('time', 'y2024')}], min: 0, max: 300`, 'espoo aland'],
    ['at: [{ dimension: "time", last: 1 }]', 'hki espoo aland oulu'],
    ['first: 0', ''],
  ])('with %s keeps %s', async (args, expected) => {
    expect(await kept(`dimension: "area", ${args}`)).toBe(expected);
  });

  test.each([
    ['dimension: "aera"', 'The slice has no axis "aera". Did you mean "area"?'],
    ['dimension: "area", first: -1', 'cannot be negative'],
    [`dimension: "area", at: [${pick('area', 'hki')}]`, 'is on the axis that is ranked'],
  ])('refuses %s', async (args, problem) => {
    expect((await api.error(query(BY, args))).message).toContain(problem);
  });
});

describe.each(Object.entries(LARGE))('the first of many %s cells', (name, [, isSure]) => {
  const cells = async (args) => {
    const { result, statements } = await statementsDuring(() =>
      api.data(
        `{ cube(path: "large/${name}") { slice(by: [{ dimension: "col" }, { dimension: "row" }]) {
          cells(${args}) { raw nodes { key } } } } }`,
        { headers: basic('mine') },
      ),
    );
    const ways = statements.map((text) => (/ORDER BY/.test(text) ? 'ranked' : 'read'));
    return { cells: result.cube.slice.cells, ways };
  };

  test.each(['ASC', 'DESC'])('in %s order are those of a full read', async (order) => {
    for (const omit of ['NONE', 'EMPTY_AND_ZERO']) {
      const full = await cells(`order: ${order}, omit: ${omit}`);
      expect(full.ways).toEqual(['read']);
      expect(full.cells.filter(({ raw }) => raw?.includes('999999'))).toEqual([]);
      const pages = fc.sample(fc.tuple(fc.nat(500), fc.nat(500)), { seed: 15, numRuns: 2 });
      for (const [first, offset] of [[10, 0], [1, 0], [0, 0], ...pages]) {
        const found = await cells(
          `order: ${order}, omit: ${omit}, first: ${first}, offset: ${offset}`,
        );
        expect(found.cells).toEqual(full.cells.slice(offset, offset + first));
      }
      const { ways } = await cells(`order: ${order}, omit: ${omit}, first: 10`);
      expect(ways).toEqual(isSure ? ['ranked'] : ['ranked', 'read']);
    }
  });
});

test('moves from cells that the database has ranked take one more statement', async () => {
  const { result, statements } = await statementsDuring(() =>
    api.data(
      `{ cube(path: "large/mixed") { slice(by: [{ dimension: "row" }, { dimension: "col" }]) {
        cells(order: DESC, first: 20) { value share(dimension: "row") } } } }`,
      { headers: basic('mine') },
    ),
  );
  const { cells } = result.cube.slice;
  expect(cells[0].value).toBe(300.5);
  expect(cells.map(({ share }) => share * 4)).toEqual(cells.map(({ value }) => value));
  expect(statements.map((text) => /ORDER BY/.test(text))).toEqual([true, false]);
});
