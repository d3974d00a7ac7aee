import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkText, fileWith, imported } from './reading.js';

const area = {
  label: 'Area',
  category: { index: ['091', '049'], label: { '091': 'Helsinki', '049': 'Espoo' } },
};
const year = { category: { index: { 2024: 0, 2023: 1 } } };
const dataset = (fields = {}) => ({
  version: '2.0',
  class: 'dataset',
  label: 'Visits',
  id: ['Alue ja väestö', 'year'],
  size: [2, 2],
  dimension: { 'Alue ja väestö': area, year },
  value: [1, 2, 3, 4],
  ...fields,
});
const oneDimension = (category, value, fields = {}) =>
  dataset({
    id: ['x'],
    size: [category.index.length],
    dimension: { x: { category } },
    value,
    ...fields,
  });
const open = (json, ...rest) => imported(fileWith(JSON.stringify(json)), ...rest);
const checkJson = (json, options?) => checkText(JSON.stringify(json), options);

describe('a JSON-stat dataset', () => {
  test('gives codes, names, order and roles, under a root that holds no values', async () => {
    const { cube } = await open(
      dataset({ role: { time: ['year'] }, source: 'Us', note: ['a', 'b'] }),
    );
    expect(
      await cube(`name source: property(predicate: "source") note: property(predicate: "note")
        dimensions { key role id: property(predicate: "id") defaultNode { code } root { children { code name } } }`),
    ).toMatchObject({
      name: 'Visits',
      source: 'Us',
      note: 'a\n\nb',
      dimensions: [
        {
          key: 'alue_ja_vaesto',
          id: 'Alue ja väestö',
          defaultNode: null,
          root: { children: [{ code: '091', name: 'Helsinki' }, { code: '049' }] },
        },
        { key: 'year', role: 'time', root: { children: [{ name: '2024' }, { name: '2023' }] } },
        { key: 'measure', defaultNode: { code: 'value' } },
      ],
    });
  });

  test('keeps digits as written, and markers and flags as statuses', async () => {
    const json = JSON.stringify(dataset({ value: 'HERE', status: { 0: 'p', 3: 'c' } }));
    const text = json.replace('"HERE"', '[12345678901234567890.125, 1.500, "..", null]');
    expect(await (await imported(fileWith(text))).figures()).toEqual({
      'Helsinki|2024|Value': '12345678901234567890.125 p',
      'Helsinki|2023|Value': '1.500',
      'Espoo|2024|Value': '..',
      'Espoo|2023|Value': 'c',
    });
  });

  test.each([['e'], [['e']]])('takes the status %j for all its values', async (status) => {
    const { facts } = await checkJson(oneDimension({ index: ['a', 'b'] }, [1, 2], { status }));
    expect(facts).toEqual(['x/a measure/value = 1 e', 'x/b measure/value = 2 e']);
  });

  test('asks which mark is meant in a text such as "1,234", and leaves numbers alone', async () => {
    const json = oneDimension({ index: ['a', 'b'] }, ['1,234', 5.678]);
    expect((await checkJson(json)).errors).toEqual([expect.stringContaining('--decimal')]);
    expect((await checkJson(json, { decimal: ',' })).facts).toEqual([
      'x/a measure/value = 1.234',
      'x/b measure/value = 5.678',
    ]);
  });

  test('makes its metric the measures, with their units and decimals', async () => {
    const unit = { a: { symbol: '$', label: 'million', decimals: 1 }, b: { base: 'persons' } };
    const category = { index: ['a', 'b'], unit, child: { a: ['b'] } };
    const { cube } = await open(oneDimension(category, [1.25, 7], { role: { metric: ['x'] } }));
    expect((await cube('measures { unit decimals node { cell { text } } }')).measures).toEqual([
      { unit: '$ million', decimals: 1, node: { cell: { text: '1.3' } } },
      { unit: 'persons', decimals: null, node: { cell: { text: '7' } } },
    ]);
  });

  test('makes the single top of a hierarchy the root, but not one top of several', async () => {
    const roots = async (child) => {
      const { cube } = await open(oneDimension({ index: ['fi', 'eu', 'us'], child }, [1, 2, 3]));
      return (await cube('dimension(key: "x") { root { code } defaultNode { code } }')).dimension;
    };
    expect(await roots({ eu: ['fi', 'us'] })).toEqual({
      root: { code: 'eu' },
      defaultNode: { code: 'eu' },
    });
    expect(await roots({ eu: ['fi'] })).toEqual({ root: { code: null }, defaultNode: null });
  });

  test('keeps a category with two parents under the lower, and warns', async () => {
    const child = { all: ['dk', 'eu', 'xx'], eu: ['dk'] };
    const { warnings } = await checkJson(
      oneDimension({ index: ['all', 'eu', 'dk'], child }, [1, 2, 3]),
    );
    expect(warnings).toEqual([
      expect.stringContaining('names "xx", which is not a category'),
      expect.stringContaining('"dk" is under both "eu" and "all". It is kept under "eu"'),
    ]);
  });

  test('keeps its surrogate ids when categories are added and moved', async () => {
    const sids = async (index) => {
      const { cells } = await open(
        oneDimension(
          { index },
          index.map((_, at) => at),
        ),
        {},
        's/same',
      );
      return Object.fromEntries((await cells()).map(({ nodes }) => [nodes[0].code, nodes[0].sid]));
    };
    const first = await sids(['a', 'b']);
    expect(await sids(['c', 'b', 'a'])).toMatchObject(first);
  });

  test('may start with a comment, and write its sizes as 2.0', async () => {
    const text = `// Saved today\n${JSON.stringify(dataset()).replace('[2,2]', '[2.0,2.0]')}`;
    expect((await checkText(text)).facts).toEqual((await checkJson(dataset())).facts);
  });

  test('takes any text as an id', async () => {
    const index = ['__proto__', 'constructor', '', 'a/b\t\\', 'ä'.repeat(5000), '\0\uD800'];
    const { cells } = await open(oneDimension({ index, label: {} }, [0, 1, 2, 3, 4, 5]));
    expect((await cells()).map(({ nodes, value }) => [nodes[0].code, value])).toEqual(
      [...index.slice(0, 5), '\uFFFD\uFFFD'].map((id, at) => [id || null, at]),
    );
  });
});

describe('a bundle or collection', () => {
  test('gives each cube only its own categories and measures', async () => {
    const old = (years, metric) => ({
      dimension: {
        id: ['area', 'year', 'what'],
        size: ['2', String(years.length), 1],
        role: { metric: ['what'] },
        area,
        year: { category: { index: years } },
        what: { category: { label: { n: metric } } },
      },
      value: { 0: metric.length },
    });
    const { cube, figures } = await open({ a: old(['1'], 'Births'), b: old(['2', '3'], 'Moves') });
    const fields = 'dimensions { key root { children { name } } }';
    const outline = async (key) =>
      (await cube(fields, key)).dimensions.map(
        (one) => `${one.key}: ${one.root.children.map(({ name }) => name).join()}`,
      );
    expect(await outline('fact_a')).toEqual(['area: Helsinki,Espoo', 'year: 1', 'measure: Births']);
    expect(await outline('fact_b')).toEqual([
      'area: Helsinki,Espoo',
      'year_b: 2,3',
      'measure: Moves',
    ]);
    expect(await figures('fact_b')).toEqual({ 'Helsinki|2|Moves': '5' });
  });

  test('says which items are only links', async () => {
    const link = { class: 'dataset', href: 'https://example.org/a.json' };
    const collection = (...item) => checkJson({ class: 'collection', link: { item } });
    expect((await collection(link)).errors).toEqual([expect.stringContaining('only links')]);
    expect(await collection(link, dataset())).toMatchObject({
      errors: [],
      warnings: [expect.stringContaining('1 of the 2 items')],
    });
  });
});

test.each([
  [dataset({ value: [1, 2, 3] }), 'value has 3 entries, but the sizes of the dimensions give 4'],
  [dataset({ value: { 4: 1 } }), 'value has the position "4", but the cells go from 0 to 3'],
  [
    dataset({
      value: [
        [1, 2],
        [3, 4],
      ],
    }),
    'value should hold only numbers, texts and nulls',
  ],
  [dataset({ status: ['a', 'b'] }), 'status has 2 entries'],
  [dataset({ size: [2, 3] }), '"year" has 2 categories, but size 3'],
  [dataset({ size: [2] }), 'id names 2 dimensions, and size has 1'],
  [dataset({ size: undefined }), 'size should be a list of sizes'],
  [dataset({ id: ['year', 'age'] }), 'id names "age", which is not in dimension'],
  [dataset({ id: ['year', 'year'] }), 'id has "year" twice'],
  [oneDimension({ index: ['a', 'a'] }, [1, 2]), 'dimension.x.category.index has "a" twice'],
  [oneDimension({ index: { a: 0, b: 2 } }, [1, 2], { size: [2] }), '"b" has 2 where 1 is due'],
  [oneDimension({ index: ['a', 'b'], child: { a: ['b'], b: ['a'] } }, [1, 2]), 'is in a cycle'],
  [{ rows: [] }, 'this is JSON, but not JSON-stat'],
  ['{\n"value": [1,\n2', 'line 3: the JSON ends in the middle. The file is cut short.'],
  ['{\n"value": [1, NaN],\n"a": 1}', 'line 2: this is not valid JSON: invalid symbol at "NaN"'],
  ['{"value": {"0": 1,\n"0": 2}}', 'line 2: the key "0" is given twice'],
  [`{"a":${'['.repeat(50_000)}`, 'the nesting of the JSON is past the limit of 64 levels'],
])('bad JSON-stat is refused with its cause: %#', async (json, message) => {
  const { errors } = await (typeof json === 'string' ? checkText(json) : checkJson(json));
  expect(errors).toEqual([expect.stringContaining(message)]);
});

test('each value lands in its cell, whichever way the dataset is written', async () => {
  const ids = fc.uniqueArray(fc.stringMatching(/^[a-c0-9]{1,3}$/), { minLength: 1, maxLength: 4 });
  const values = fc.infiniteStream(fc.option(fc.integer()));
  const property = fc.asyncProperty(
    fc.array(ids, { minLength: 1, maxLength: 3 }),
    values,
    fc.tuple(fc.boolean(), fc.boolean(), fc.boolean()),
    async (lists, stream, [isSparse, isIndexed, isOld]) => {
      const cells = lists
        .reduce(
          (all, list, at) => all.flatMap((one) => list.map((id) => `${one}d${at}/${id} `)),
          [''],
        )
        .map((place) => [place, stream.next().value]);
      const layout = { id: lists.map((_, at) => `d${at}`), size: lists.map((l) => l.length) };
      const dimension = Object.fromEntries(
        lists.map((list, at) => {
          const index = isIndexed ? Object.fromEntries(list.map((id, i) => [id, i])) : list;
          return [`d${at}`, { category: { index } }];
        }),
      );
      const dense = cells.map(([, value]) => value);
      const value = isSparse
        ? Object.fromEntries([...dense.entries()].filter(([, one]) => one !== null))
        : dense;
      const json = isOld
        ? { dataset: { value, dimension: { ...dimension, ...layout } } }
        : { ...layout, dimension, value };
      const expected = cells.filter(([, one]) => one !== null);
      expect(await checkJson(json)).toMatchObject({
        errors: [],
        facts: expected.map(([place, one]) => `${place}measure/value = ${one}`),
      });
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
