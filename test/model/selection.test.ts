import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { care, careWith } from '../support/care.js';
import { serving, statementsDuring } from '../support/gateway.js';
import { NodesDocument, SliceTextsDocument } from '../support/operations.generated.js';

describe('a selection', () => {
  let api;
  beforeAll(async () => {
    api = await serving({
      'health/care': care,
      'health/twins': careWith({ meta: 'urn:area:south;code;;091\nurn:area:oulu;name;en;North' }),
    });
  });
  const ask = (select, path = 'health/care') => ({
    variables: { path, select: { dimension: 'area', ...select } },
  });
  const keys = async (select, path?) =>
    (await api.data(NodesDocument, ask(select, path))).cube.nodes.map(({ key }) => key).join();

  test.each([
    [{}, 'aland,north,south'],
    [{ keys: ['oulu', 'fi'] }, 'oulu,fi'],
    [{ codes: ['091'] }, 'hki'],
    [{ names: ['SOUTH', 'uleåborg'] }, 'south,oulu'],
    [{ refs: ['urn:area:north'], children: true }, 'oulu'],
    [{ level: 'town' }, 'aland,oulu,espoo,hki'],
    [{ keys: ['hki', 'espoo'], level: 'region' }, 'south'],
    [{ level: 'town', from: '564', to: 'espoo' }, 'oulu,espoo'],
    [{ level: 'town', except: ['south'], last: 1 }, 'oulu'],
    [{ keys: ['south'], children: true, first: 1, total: true }, 'espoo,south'],
    [{ keys: [] }, ''],
  ])('%j stands for %s', async (select, expected) => {
    expect(await keys(select)).toBe(expected);
  });

  test.each([
    { keys: ['fi'], codes: ['091'] },
    { level: 'town', children: true },
    { first: 1, last: 1 },
    { first: -1 },
    { level: 'town', from: 'hki', to: 'oulu' },
  ])('%j is refused', async (select) => {
    expect((await api.error(NodesDocument, ask(select))).code).toBe('BAD_SELECTION');
  });

  test('that matches several nodes is ambiguous, unless one of them is on its level', async () => {
    const { code, message } = await api.error(
      NodesDocument,
      ask({ codes: ['091'] }, 'health/twins'),
    );
    expect(code).toBe('AMBIGUOUS');
    expect(message).toContain('key "south" on "region", key "hki" on "town"');
    expect(await keys({ names: ['North'], level: 'region' }, 'health/twins')).toBe('north');
  });
});

/** A ragged tree, depth first. A node's level is any number above its parent's. */
const treeArb = (name) =>
  fc
    .array(fc.record({ up: fc.nat(), skip: fc.nat(1), sort: fc.nat(99) }), {
      minLength: 5,
      maxLength: 24,
    })
    .map((steps) => {
      const nodes: any[] = [{ key: `${name}0`, depth: 0, parent: null }];
      for (const { up, skip, sort } of steps) {
        const parent = nodes[up % nodes.length];
        const index = nodes.length;
        nodes.push({
          key: `${name}${index}`,
          depth: parent.depth + 1 + skip,
          parent,
          sort: sort * 100 + index,
        });
      }
      const walk = (top) => {
        top.children = nodes.filter(({ parent }) => parent === top).sort((a, b) => a.sort - b.sort);
        return [top, ...top.children.flatMap(walk)];
      };
      return walk(nodes[0]);
    });

const lineOf = (node) => (node ? [node, ...lineOf(node.parent)] : []);

function selectionArb(dimension, tree) {
  const key = fc.constantFrom(...tree.map((node) => node.key));
  const maybe = (arb) => fc.oneof(fc.constant({}), arb);
  const range = fc.tuple(fc.nat(tree.length - 1), fc.nat(tree.length - 1)).map((ends) => ({
    from: tree[Math.min(...ends)].key,
    to: tree[Math.max(...ends)].key,
  }));
  return fc
    .tuple(
      maybe(fc.record({ keys: fc.array(key, { minLength: 1, maxLength: 6 }) })),
      fc.oneof(
        fc.constantFrom({}, { children: true }),
        fc.record({ level: fc.constantFrom(...tree.map(({ depth }) => `l${depth}`)) }),
      ),
      maybe(maybe(range)),
      maybe(maybe(fc.record({ except: fc.array(key, { maxLength: 2 }) }))),
      maybe(fc.oneof(fc.record({ first: fc.nat(5) }), fc.record({ last: fc.nat(5) }))),
      maybe(fc.constant({ total: true })),
    )
    .map((parts) => Object.assign({ dimension }, ...parts));
}

/** The four steps of the schema's description, one node at a time. */
function naiveSelect(tree, select, enclosing = tree[0]) {
  const find = (key) => tree.find((node) => node.key === key);
  const start = select.keys?.map(find) ?? [enclosing];
  let nodes = start;
  if (select.level) {
    const related = (a, b) => lineOf(a).includes(b) || lineOf(b).includes(a);
    nodes = start.flatMap((top) =>
      tree.filter((n) => `l${n.depth}` === select.level && related(n, top)),
    );
  } else if (select.children || !select.keys) nodes = start.flatMap((node) => node.children);
  const moved = [...new Set<any>(nodes)];
  const covers = (key, node) =>
    node.key === key || (!moved.includes(find(key)) && lineOf(node).includes(find(key)));
  nodes = moved.filter((node) => {
    const at = tree.indexOf(node);
    if (select.from && at < tree.indexOf(find(select.from))) return false;
    if (select.to && at > tree.indexOf(find(select.to)) && !covers(select.to, node)) return false;
    return !select.except?.some((key) => covers(key, node));
  });
  nodes = nodes.filter(
    (_, at) => at < (select.first ?? Infinity) && nodes.length - at <= (select.last ?? Infinity),
  );
  return [...new Set<any>(select.total ? [...nodes, ...start] : nodes)];
}

/** Tells every cell from every other, and leaves some empty and some withheld. */
function naiveText(a, b, c) {
  const number = [a, b, c].reduce((sum, { key }) => sum * 100 + Number(key.slice(1)), 0);
  return number % 7 === 3 ? null : number % 11 === 5 ? '..' : String(number);
}

function filesOf(trees) {
  const [A, B, C] = trees;
  const rows = trees.flatMap((tree, at) =>
    tree.map((n) => `${n.key};${n.parent?.key ?? ''};${'abc'[at]};l${n.depth};urn:${n.key}\n`),
  );
  const sorts = trees.flat().map((node) => `urn:${node.key};sort;;${node.sort ?? 0}\n`);
  const facts = A.flatMap((a) =>
    B.flatMap((b) => C.map((c) => [a.key, b.key, c.key, 'm', naiveText(a, b, c)])),
  );
  return {
    'tree.csv': `key;parent_key;dim;stage;ref\nm;;measure;root;urn:m\n${rows.toReversed().join('')}`,
    'meta.csv': `ref;tag;lang;data\n${sorts.join('')}`,
    'fact_x.csv': `a_key;b_key;c_key;measure_key;val\n${facts
      .filter((row) => row[4])
      .map((row) => `${row.join(';')}\n`)
      .join('')}`,
  };
}

const forests = fc.sample(fc.tuple(treeArb('a'), treeArb('b'), treeArb('c')), {
  seed: 7,
  numRuns: 6,
});

describe.each(forests.map((trees, index) => ({ trees, index })))(
  'random cube $index',
  ({ trees, index }) => {
    const [A, B, C] = trees;
    const [selectA, selectB] = [selectionArb('a', A), selectionArb('b', B)];
    const runs = (numRuns) => ({ seed: index, numRuns });
    let api;
    beforeAll(async () => {
      api = await serving({ 'random/cube': filesOf(trees) });
    });

    test('slices agree with a reading cell by cell', async () => {
      const property = fc.asyncProperty(
        selectA,
        selectB,
        fc.constantFrom(...C),
        async (a, b, c) => {
          const where = [{ dimension: 'c', keys: [c.key] }];
          const variables = { path: 'random/cube', by: [b, a], where };
          const { slice } = (await api.data(SliceTextsDocument, { variables })).cube;
          const [down, across] = [naiveSelect(B, b), naiveSelect(A, a)];
          expect(slice).toEqual({
            axes: [down, across].map((nodes) => ({ nodes: nodes.map(({ key }) => ({ key })) })),
            texts: down.flatMap((row) => across.map((column) => naiveText(column, row, c))),
          });
        },
      );
      await fc.assert(property, runs(60));
    });

    test('so does the whole cube, whose facts are read in groups', async () => {
      const by = trees.map((tree, at) => ({
        dimension: 'abc'[at],
        keys: tree.map(({ key }) => key),
      }));
      const { cube } = await api.data(SliceTextsDocument, {
        variables: { path: 'random/cube', by },
      });
      expect(cube.slice.texts).toEqual(
        A.flatMap((a) => B.flatMap((b) => C.map((c) => naiveText(a, b, c)))),
      );
    });

    test('nested drills agree too, in one statement', async () => {
      const query = `query ($a: Selection!, $b: Selection!, $again: Selection!) { cube(path: "random/cube") {
      cell { text drill(by: $a) { text drill(by: $b) { drill(by: $again) { text } } } } } }`;
      const property = fc.asyncProperty(selectA, selectB, selectA, async (a, b, again) => {
        const { result, statements } = await statementsDuring(() =>
          api.data(query, { variables: { a, b, again } }),
        );
        expect(statements).toHaveLength(1);
        expect(result.cube.cell.drill).toEqual(
          naiveSelect(A, a).map((outer) => ({
            text: naiveText(outer, B[0], C[0]),
            drill: naiveSelect(B, b).map((middle) => ({
              drill: naiveSelect(A, again, outer).map((inner) => ({
                text: naiveText(inner, middle, C[0]),
              })),
            })),
          })),
        );
      });
      await fc.assert(property, runs(30));
    });

    test('so do many scattered cells', async () => {
      const cell = fc.tuple(...trees.map((tree) => fc.constantFrom(...tree)));
      const property = fc.asyncProperty(
        fc.array(cell, { minLength: 40, maxLength: 40 }),
        async (cells) => {
          const fields = cells.map((nodes, at) => {
            const picks = nodes.map(({ key }) => `{ dimension: "${key[0]}", keys: ["${key}"] }`);
            return `c${at}: cell(at: [${picks.join()}]) { text }`;
          });
          const { result, statements } = await statementsDuring(() =>
            api.data(`{ cube(path: "random/cube") { ${fields.join(' ')} } }`),
          );
          expect(statements).toHaveLength(1);
          expect(Object.values(result.cube)).toEqual(
            cells.map(([a, b, c]) => ({ text: naiveText(a, b, c) })),
          );
        },
      );
      await fc.assert(property, runs(4));
    });
  },
);

test('control characters in keys and values move no cell', async () => {
  const api = await serving({
    'odd/keys': {
      'tree.csv':
        'key;parent_key;dim;stage;ref\nm;;measure;root;urn:m\nall;;a;root;urn:all\n' +
        ['x\x1fy', 'x', 'y'].map((key, at) => `${key};all;a;leaf;urn:${at}\n`).join(''),
      'meta.csv': 'ref;tag;lang;data\n',
      'fact_x.csv': 'a_key;measure_key;val\nall;m;.\x1f.\nx\x1fy;m;1\nx;m;2\ny;m;3\n',
    },
  });
  const valuesOf = async (keys) => {
    const query = `query ($by: [Selection!]!) { cube(path: "odd/keys") { slice(by: $by) { values } } }`;
    return (await api.data(query, { variables: { by: [{ dimension: 'a', keys }] } })).cube.slice
      .values;
  };
  expect(await valuesOf(['all', 'x', 'y'])).toEqual([null, 2, 3]);
  expect(await valuesOf(['all', 'x\x1fy', 'x', 'y'])).toEqual([null, 1, 2, 3]);
});
