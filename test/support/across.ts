import { care, careWith } from './care.js';

/** A dataset of one measure, `n`. A node is `key parent level [code] [ref]`, with `-` for none. */
function dataset(name, dimensions, facts, meta = '') {
  const nodes = Object.entries<string[]>({
    ...dimensions,
    measure: ['m - root', 'n m leaf'],
  }).flatMap(([dimension, lines]) =>
    lines.map((line, sort) => {
      const [key, parent, level, code = '-', ref = `urn:${name}:${key}`] = line.split(' ');
      return { dimension, key, parent: parent === '-' ? '' : parent, level, code, ref, sort };
    }),
  );
  const rows = (header, lines) => [header, ...lines, ''].join('\n');
  return {
    'tree.csv': rows(
      'key;parent_key;dim;stage;ref',
      nodes.map((n) => [n.key, n.parent, n.dimension, n.level, n.ref].join(';')),
    ),
    'meta.csv': rows('ref;tag;lang;data', [
      ...nodes.map((n) => `${n.ref};sort;;${n.sort}`),
      ...nodes.filter((n) => n.code !== '-').map((n) => `${n.ref};code;;${n.code}`),
      meta,
    ]),
    'fact_x.csv': rows(
      `${Object.keys(dimensions)
        .map((key) => `${key}_key;`)
        .join('')}measure_key;val`,
      facts.map((fact) => fact.replaceAll(' ', ';').replace(/;(?=[^;]*$)/, ';n;')),
    ),
  };
}

// Beside `care`: other keys, Oulu by ref, Helsinki by code, no Espoo, and Turku and two more years.
const beds = (meta?) =>
  dataset(
    'beds',
    {
      area: [
        'land - root',
        'coast land district',
        'inland land district',
        'b1 coast town 091',
        'b2 coast town 853',
        'b3 inland town - urn:area:oulu',
      ],
      time: ['ever - root', 't21 ever year 2021', 't24 ever year 2024', 't25 ever year 2025'],
    },
    [
      'land ever 99',
      'land t21 70',
      'land t24 80',
      'land t25 90',
      'coast t24 50',
      'b1 t24 30',
      'b2 t24 20',
      'b3 t24 10',
    ],
    meta,
  );
const months = (name, year, codes) =>
  dataset(
    name,
    { time: ['all - root', `y all year ${year}`, ...codes.map((m) => `m${m} y month ${m}`)] },
    codes.map((m) => `m${m} ${year}${m}`),
  );
const flat = (name, codes) =>
  dataset(name, { kind: ['all - root', ...codes.map((code) => `${code} all leaf ${code}`)] }, [
    `${codes[0]} 1`,
  ]);

/** Datasets that share some of their dimensions and nodes, by path. */
export const DATASETS = {
  'a/care': {
    ...care,
    'fact_staff.csv': 'area_key;measure_key;val\nfi;cost;7\nsouth;cost;5\nfi;patients;3\n',
  },
  'b/beds': beds(),
  'b/locked': beds('urn:c;is;;fact_x\nurn:c;password;;own'),
  'b/partly': beds(
    'urn:beds:b1;password;;hki\nurn:beds:b2;password;;turku\nurn:area:oulu;password;;oulu',
  ),
  'b/rootless': beds('urn:beds:land;password;;all\nurn:beds:coast;password;;coast'),
  'b/denied': beds('urn:c;is;;fact_x\nurn:c;deny;;1'),
  'c/dated': careWith({ meta: 'urn:dim:time;default;;urn:time:2023' }),
  'c/south': dataset(
    'south',
    { area: ['top - root - urn:area:south', 'h top kunta - urn:area:hki', 'v top kunta 092'] },
    ['top 9', 'h 6', 'v 3'],
  ),
  'm/old': months('old', 2023, [1, 2]),
  'm/new': months('new', 2024, [1, 2]),
  'm/more': months('more', 2024, [2, 10]),
  'k/one': flat('one', ['low', 'mid', 'high']),
  'k/two': flat('two', ['none', 'low', 'high', 'extreme']),
  'k/down': flat('down', ['2020', '2018']),
  'k/fall': flat('fall', ['2021', '2019']),
};
