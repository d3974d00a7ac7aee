import fc from 'fast-check';
import {
  getNamedType,
  isAbstractType,
  isLeafType,
  isObjectType,
  isRequiredArgument,
} from 'graphql';
import { describe, expect, test } from 'vitest';
import { schema } from '../../src/resolvers/schema.js';
import { markedGateway, PASSWORDS } from '../catalogue/leaks/datasets.js';
import { forgedId } from '../catalogue/leaks/requests.js';
import { follow } from '../export/download.js';
import { servingModels, tablesOf } from '../star/support.js';
import { care, careWith } from '../support/care.js';
import { basic, bearer, load, serving } from '../support/gateway.js';

const api = await markedGateway();

const hasId = (type) => 'id' in type.getFields();
const concrete = (type): any[] =>
  isAbstractType(type) ? [...schema.getPossibleTypes(type)] : [type];
const WITH_IDS = Object.values(schema.getTypeMap()).filter(
  (one) => isObjectType(one) && hasId(one),
);

const LATEST = '[{ dimension: "time", last: 1 }]';
const BY_AREA = '[{ dimension: "area", total: true }]';
const twice = (more = '') => `[{ key: "f", formula: "2 * patients" ${more} }]`;

/** The arguments of the fields that need some, or give other objects with some. */
const CALLS = {
  'Cube.slice': [
    `(by: ${BY_AREA}, where: ${LATEST})`,
    `(by: ${BY_AREA}, where: ${LATEST}, compute: ${twice()})`,
    `(by: [{ dimension: "measure" }], compute: ${twice('name: "Double"')})`,
  ],
  'Cube.dimension': ['(key: "area")', '(key: "measure")'],
  'Cube.nodes': ['(select: { dimension: "area", level: "town" })'],
  'Cube.cell': [`(at: ${LATEST})`],
  'HierarchyNode.cell': [`(at: ${LATEST})`],
  'Slice.split': ['(by: [{ dimension: "area", keys: ["north"] }])'],
  'Slice.top': ['(dimension: "area", first: 1)'],
  'Cell.drill': ['(by: { dimension: "area" })', '(by: { dimension: "measure" })'],
  'Cell.rollUp': ['(dimension: "measure")'],
};

const callsOf = (type) =>
  Object.values<any>(type.getFields()).flatMap((field) =>
    (CALLS[`${type.name}.${field.name}`] ?? (field.args.some(isRequiredArgument) ? [] : [''])).map(
      (args) => ({ text: field.name + args, type: getNamedType(field.type) }),
    ),
  );

/** Every field of a type. An object in it is given by its id, or if it has none by its own fields. */
function fieldsOf(type, depth = 0): string {
  const each = concrete(type).map((one) => {
    if (depth > 0 && hasId(one)) return `... on ${one.name} { id }`;
    const fields = callsOf(one)
      .filter((call) => isLeafType(call.type) || depth === 0)
      .filter(({ text }) => !/^(slice|view|facts|jsonStat)\b/.test(text))
      .map(({ text, type: inner }, at) =>
        [`${one.name}_${at}: ${text}`, isLeafType(inner) ? '' : fieldsOf(inner, depth + 1)].join(
          ' ',
        ),
      );
    return `... on ${one.name} { __typename ${hasId(one) ? 'id' : ''} ${fields.join(' ')} }`;
  });
  return `{ ${each.join(' ')} }`;
}

const across = (cubes, compute) =>
  `across(measures: [${cubes.map((cube, at) => `{ cube: "${cube}", measure: "patients", as: "m${at}" }`).join()}],
    by: ${BY_AREA}, where: ${LATEST}, compute: [{ key: "f", formula: "${compute}" }])`;

const ROOTS = [
  ...['health/open', 'health/regional', 'health/denied', 'models/star', 'models/guarded'].flatMap(
    (path) => [`cube(path: "${path}")`, `cube(path: "${path}", lang: "sv")`],
  ),
  `dataset(path: "health/regional", runId: "${api.olderRuns['health/regional']}")`,
  `cube(path: "health/regional", runId: "${api.olderRuns['health/regional']}")`,
  'cube(path: "health/open", state: DEVE)',
  `dataset(path: "health/open", runId: "${api.draftRun}")`,
  'subject(key: "health")',
  'summary(path: "health/regional/report")',
  'search(text: "patients")',
  'cubes(text: "north", subject: "health")',
  'concept(ref: "urn:concept:north")',
  across(['health/open', 'models/star'], 'm0 + m1'),
  across(['health/open', 'health/regional'], 'm0 + m1'),
  across(['health/open', 'health/regional'], 'm0 - m1'),
];

/** Follows fields as some numbers choose, and then on until it stands at a type that has an id. */
function walkOf(root, choices: number[]) {
  let type = getNamedType(schema.getQueryType().getFields()[root.split('(')[0]].type);
  let [start, end, steps] = [`{ to: ${root}`, '}', 1];
  for (const [at, choice] of choices.entries()) {
    const from = concrete(type)[choice % concrete(type).length];
    if (hasId(from) && at >= choices[0] % 6)
      return { query: `${start} ${fieldsOf(from)} ${end}`, steps, endsAt: from };
    const calls = callsOf(from).filter((call) => !isLeafType(call.type));
    const call = calls[choice % calls.length];
    if (!call) return undefined;
    [start, end] = [`${start} { ... on ${from.name} { to: ${call.text}`, `} } ${end}`];
    [type, steps] = [call.type, steps + 1];
  }
  return undefined;
}

const objectsAt = (value, steps) =>
  [value]
    .flat(Infinity)
    .filter((one) => one != null)
    .flatMap((one) => (steps === 0 ? [one] : objectsAt(one.to, steps - 1)));

test('every type that has an id is a Node', () => {
  expect(concrete(schema.getType('Node'))).toEqual(expect.arrayContaining(WITH_IDS));
});

test('an id stands for one object, whoever meets it and however, and gives that object back', async () => {
  const unlock = `mutation { unlock(path: "health/regional", password: "${PASSWORDS.north}") { token } }`;
  const credentials = [
    {},
    ...Object.values(PASSWORDS).map(basic),
    bearer((await api.data(unlock)).unlock.token),
  ];
  const known = new Map<string, any>();
  const walks = fc.record({
    root: fc.constantFrom(...ROOTS),
    choices: fc.array(fc.nat(1000), { minLength: 10, maxLength: 10 }),
    callers: fc.array(
      fc.record({
        headers: fc.constantFrom(...credentials),
        languages: fc.constantFrom('', 'fi', 'de, sv;q=0.5', 'sv'),
        path: fc.constantFrom('/graphql', '/graphql', '/prod/fi/graphql', '/graphql?lang=sv'),
      }),
      { minLength: 2, maxLength: 2 },
    ),
  });
  // Few walks end at some of the types, so some to each are tried first.
  const drawn = fc.sample(walks, { seed: 20, numRuns: 2000 });
  const ends = drawn.map(({ root, choices }) => walkOf(root, choices)?.endsAt);
  const examples = WITH_IDS.flatMap((type) =>
    drawn.filter((_, at) => ends[at] === type).slice(0, 8),
  );
  await fc.assert(
    fc.asyncProperty(walks, async ({ root, choices, callers }) => {
      const walk = walkOf(root, choices);
      for (const { headers, languages, path } of walk ? callers : []) {
        const options = { path, headers: { ...headers, 'accept-language': languages } };
        const { data, errors } = await api.ask(walk.query, options);
        expect(data === undefined ? errors : []).toEqual([]);
        const met = objectsAt(data, walk.steps).filter(({ id }) => id);
        const added = met.filter((object) => {
          // Only a dataset can tell two passwords apart, so those that lead to many share an id.
          const isShared =
            object.__typename === 'Subject' && headers['authorization']?.startsWith('Basic');
          const key = isShared ? object.id + headers['authorization'] : object.id;
          expect(object).toEqual(known.get(key) ?? object);
          return !known.has(key) && known.set(key, object);
        });
        if (added.length === 0) continue;
        const fields = fieldsOf(schema.getType(added[0].__typename));
        const some = added.filter(({ __typename }) => __typename === added[0].__typename);
        const again = await api.ask(
          `{ ${some.map(({ id }, at) => `n${at}: node(id: "${id}") { ...All }`).join(' ')} }
            fragment All on Node ${fields}`,
          { path: '/prod/en/graphql', headers },
        );
        expect(Object.values(again.data ?? again)).toEqual(some);
      }
    }),
    {
      seed: 20,
      numRuns: 300 + examples.length,
      examples: examples.map((one) => [one] as const),
      endOnFailure: true,
    },
  );
  const types = new Set([...known.values()].map(({ __typename }) => __typename));
  expect(types).toEqual(new Set(WITH_IDS.map(({ name }) => name)));
});

const NODE = 'query ($id: ID!) { node(id: $id) { id } }';
const area = (cube, key, run = null) => forgedId(['Node', cube, run, 'area', 'area', key]);
const errorFor = (id, headers?, path?) => api.error(NODE, { variables: { id }, headers, path });
const NOTHING = { code: 'NOT_FOUND', message: 'Nothing that is served here has this id.' };

describe('node', () => {
  test.each([
    ['health/regional', 'fact_care', null],
    ['health/regional', 'fact_care', api.olderRuns['health/regional']],
    ['models/guarded', 'visits', null],
  ])('tells no closed node of %s from one that was never there', async (path, key, run) => {
    const [closed, absent] = ['sekretkey', 'absent'].map((one) => area(`${path}/${key}`, one, run));
    await api.data(NODE, { variables: { id: closed }, headers: basic(PASSWORDS.own) });
    for (const id of [closed, absent]) {
      expect(await errorFor(id, basic(PASSWORDS.north))).toEqual(NOTHING);
      expect(await errorFor(id, basic(PASSWORDS.north), `/prod/en/${path}/graphql`)).toEqual(
        NOTHING,
      );
      expect((await errorFor(id)).code).toBe('LOCKED');
    }
  });

  test("does not take a password holder's id for their password", async () => {
    const { cube } = await api.data('{ cube(path: "health/vault") { id locked } }', {
      headers: basic(PASSWORDS.own),
    });
    const { node } = await api.data(`{ node(id: "${cube.id}") { ... on Cube { id locked } } }`);
    expect([cube.locked, node.locked, node.id === cube.id]).toEqual([false, true, false]);
  });

  test('gives ids that do not tell one wrong password from another', async () => {
    const idFor = (password) =>
      api.data('{ cube(path: "health/open") { id } }', { headers: basic(password) });
    expect(await idFor(PASSWORDS.own)).toEqual(await idFor('a guess'));
  });

  test('keeps a draft from those who may not preview it', async () => {
    const headers = basic(PASSWORDS.preview);
    const { cube } = await api.data('{ cube(path: "health/open", state: DEVE) { id } }', {
      headers,
    });
    expect((await errorFor(cube.id)).code).toBe('FORBIDDEN');
    expect(await errorFor(forgedId(['Cube', 'health/open/fact_care', api.draftRun]))).toEqual(
      NOTHING,
    );
  });

  test('answers any text with an object or a clear error', async () => {
    const word = fc.constantFrom('area', 'measure', 'north', '*', '', '\0', '\ud800', '__proto__');
    const address = fc
      .tuple(
        fc.constantFrom('Subject', 'Dataset', 'Summary', 'Cube', 'Level', 'Node', 'Measure', 'X'),
        fc.constantFrom('health/open/fact_care', 'models/star/visits', 'health/open', 'prod', '/'),
        fc.constantFrom(null, null, null, '', 7),
        fc.array(word, { maxLength: 4 }),
      )
      .map((parts) => parts.flat());
    const compute = fc.array(fc.record({ key: word, formula: word, decimals: fc.integer() }));
    const selections = fc.array(fc.record({ dimension: word, first: fc.integer() }), {
      maxLength: 2,
    });
    const measures = fc.constantFrom([], [{ cube: 'health/open', measure: 'patients' }]);
    const setting = fc.oneof(
      fc.constant(undefined),
      fc.jsonValue(),
      fc.record({ lang: fc.array(word) }),
      fc.record({
        recipe: fc.record({
          compute,
          across: fc.option(fc.record({ measures, by: selections, where: selections }), {
            nil: undefined,
          }),
        }),
      }),
    );
    const ids = fc.oneof(
      { arbitrary: fc.tuple(address, setting).map((parts) => forgedId(...parts)), weight: 8 },
      { arbitrary: fc.oneof(fc.string(), fc.integer()), weight: 1 },
    );
    await fc.assert(
      fc.asyncProperty(ids, async (id) => {
        const { data, errors } = await api.ask(NODE, { variables: { id } });
        expect(data.node ? 'NOT_FOUND' : errors[0].extensions.code).toBe('NOT_FOUND');
      }),
      { seed: 20, numRuns: 400 },
    );
  });

  test('stays with its run after a newer one is published, and so does a download under it', async () => {
    const own = await serving({ 'a/b': care });
    const { cube } = await own.data('{ cube(path: "a/b") { dataset { id } } }');
    const newer = await load(
      own.database,
      'a/b',
      careWith({ meta: 'urn:area:north;name;de;Nord' }),
    );
    const runOf = async () => (await own.data('{ dataset(path: "a/b") { runId } }')).dataset.runId;
    await expect.poll(runOf).toBe(newer);
    const { node } =
      await own.data(`{ node(id: "${cube.dataset.id}") { ... on Dataset { runId cubes {
      slice(by: [{ dimension: "area" }]) { download(format: TURTLE) } } } } }`);
    expect(node.runId).not.toBe(newer);
    const link = node.cubes[0].slice.download
      .replace(/lang=\w+/, 'lang=de')
      .replace('.ttl', '.csv');
    const file = await (await follow(own, link)).text();
    expect([file.includes('North'), file.includes('Nord')]).toEqual([true, false]);
  });

  test('takes the ids of the last release, which callers with no language or password still get', async () => {
    const { cube } = await api.data(`{ cube(path: "health/open") { dataset { runId }
      nodes(select: { dimension: "area", keys: ["hki"] }) { id } } }`);
    const parts = ['Node', 'health/open/fact_care', cube.dataset.runId, 'area', 'area', 'hki'];
    const id = Buffer.from(JSON.stringify(parts)).toString('base64url');
    expect(cube.nodes).toEqual([{ id }]);
    expect(await api.data(NODE, { variables: { id } })).toEqual({ node: { id } });
  });

  test("gives a node of a dataset's own schema back in both schemas, in its language", async () => {
    const rows = '{ care(area: { nodes: [north] }) { area { id } } }';
    const [{ area: north }] = (await api.data(rows, { path: '/prod/fi/health/open/graphql' })).care;
    const own = (path) => api.ask(`{ node(id: "${north.id}") { id name } }`, { path });
    const node = { ...north, name: 'Pohjoinen' };
    expect((await own('/prod/en/health/open/graphql')).data).toEqual({ node });
    expect((await own('/prod/en/models/star/graphql')).errors[0].message).toBe(NOTHING.message);
    const main = `{ node(id: "${north.id}") { id ... on HierarchyNode { name } } }`;
    expect(await api.data(main)).toEqual({ node });
  });

  test("finds a member of a star's level that is too large to list", async () => {
    const database = await tablesOf('CREATE TABLE f AS SELECT generate_series(1, 12000) AS buyer');
    const model = {
      dimensions: [{ name: 'buyer', cardinality: 'high' }],
      cubes: [{ name: 'f', dimensions: ['buyer'], aggregates: [{ name: 'n', function: 'count' }] }],
    };
    const star = await servingModels(database, { 'm.json': model });
    const fields = '{ id key cell { value } }';
    const { cube } = await star.data(
      `{ cube(path: "models/m") { nodes(select: { dimension: "buyer", last: 1 }) ${fields} } }`,
    );
    const { node } = await star.data(
      `{ node(id: "${cube.nodes[0].id}") { ... on HierarchyNode ${fields} } }`,
    );
    expect(node).toEqual({ ...cube.nodes[0], key: '12000' });
  });
});

describe('lang on a root field', () => {
  test('sets the names and their order for all that is under it', async () => {
    const regions = (lang) =>
      `${lang}: cube(path: "health/open", lang: "${lang}") { nodes(select: { dimension: "area" }) { name } }`;
    const data = await api.data(`{ ${regions('fi')} ${regions('sv')} }`, {
      path: '/prod/en/graphql',
    });
    expect(Object.values<any>(data).map(({ nodes }) => nodes.map(({ name }) => name))).toEqual([
      ['Ahvenanmaa', 'Etelä', 'Pohjoinen'],
      ['Norra', 'Södra', 'Åland'],
    ]);
  });

  test('is limited, since each language takes its own listing', async () => {
    const fields = Array.from(
      { length: 40 },
      (_, at) => `a${at}: subject(key: "health", lang: "en-${100 + at}") { key }`,
    );
    const { errors } = await api.ask(`{ ${fields.join(' ')} }`);
    expect(errors[0].extensions.code).toBe('LIMIT_EXCEEDED');
  });
});
