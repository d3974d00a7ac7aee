import { expect, test } from 'vitest';
import { basic, serving } from '../support/gateway.js';

const rows = (header, text) =>
  `${header}\n${text
    .trim()
    .replace(/\s*\n\s*/g, '\n')
    .replace(/ +/g, ';')
    .replaceAll(';-;', ';;')}\n`;

// Alby and Borg lie under a password, and so does Cray. Dale is open to any reader.
const api = await serving({
  's/d': {
    'tree.csv': rows(
      'key;parent_key;dim;stage;ref',
      `
      all - area root r:all
      north all area region r:north
      south all area region r:south
      alby north area town r:alby
      borg north area town r:borg
      cray south area town r:cray
      dale all area town r:dale
      sizes - area:sizes root r:sizes
      large sizes area:sizes size r:large
      small sizes area:sizes size r:small
      mixed sizes area:sizes size r:mixed
      alby2 mixed area:sizes town r:alby
      m - measure root r:m
      v m measure measure r:v`,
    ),
    'meta.csv': rows(
      'ref;tag;lang;data',
      `
      r:north password - north
      r:north password - both
      r:south password - south
      r:south password - both
      r:large member - r:alby
      r:large member - r:borg
      r:small member - r:cray
      r:small member - r:dale
      r:mixed member - r:alby
      r:mixed member - r:cray`,
    ),
    'fact_a.csv': rows(
      'area_key;measure_key;val',
      'alby v 1\nalby2 v 1\nborg v 2\ncray v 4\ndale v 8\nlarge v 3\nsmall v 12\nmixed v 5',
    ),
  },
});

test.each([
  ['north', { large: 3, alby: 1, alby2: 1, borg: 2, dale: 8 }, /cray|small|mixed/],
  ['south', { small: 12, cray: 4, dale: 8 }, /alby|borg|large|mixed/],
  ['both', { large: 3, small: 12, mixed: 5, alby: 1, alby2: 1, borg: 2, cray: 4, dale: 8 }, /^$/],
])(
  'a further hierarchy shows the holder of %s no closed node, and no group that has one',
  async (password, expected, closed) => {
    const options = { headers: basic(password) };
    const everything = await api.data(
      `{
    dataset(path: "s/d") { triples { ref value } }
    cube(path: "s/d") { dimension(key: "area") { hierarchies { root { ...node children { ...node children { ...node } } } } } } }
    fragment node on HierarchyNode { key ref property(predicate: "member") }`,
      options,
    );
    expect(JSON.stringify(everything)).not.toMatch(closed);
    const keys = everything.cube.dimension.hierarchies[1].root.children
      .flatMap((node) => [node, ...node.children])
      .map(({ key }) => key);
    const { cube } = await api.data(
      `{ cube(path: "s/d") { slice(by: { dimension: "area", hierarchy: "sizes", keys: ${JSON.stringify(keys)} }) { values } } }`,
      options,
    );
    expect(Object.fromEntries(keys.map((key, at) => [key, cube.slice.values[at]]))).toEqual(
      expected,
    );
  },
);
