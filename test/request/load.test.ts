import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { buildDataset, cellsOf, KuutioError } from '../../src/index.js';
import { careWith } from '../support/care.js';
import { gatewayOn, newDatabase, serving } from '../support/gateway.js';

// A heap so small that one heavy request takes all the room that there is for them.
vi.mock('node:v8', async (original) => ({
  ...(await original<object>()),
  getHeapStatistics: () => ({ heap_size_limit: 10_000_000 }),
}));

const dimension = (key, size) => ({
  key,
  root: {
    key: 'all',
    level: 'root',
    children: Array.from({ length: size }, (_, at) => ({ key: `${key}${at}`, level: 'leaf' })),
  },
});

/** A cube of 300 × 300 ones, whose large reads last until they are let go. */
function heldCube(options = {}, readInstead?) {
  const held = [];
  const read = async (boxes) => {
    const sizes = boxes.map((box) => box.reduce((size, list) => size * list.length, 1));
    if (sizes[0] > 1000) await new Promise((resolve) => held.push(resolve));
    return sizes.map((size) => ({ raw: new Array(size).fill('1') }));
  };
  const dimensions = [dimension('a', 300), dimension('b', 300)];
  const dataset = buildDataset([
    { key: 'c', dimensions, measures: [{ key: 'n' }], backend: { read: readInstead ?? read } },
  ]);
  const version = { subject: 's', key: 'd', runId: null, states: ['prod'], load: () => dataset };
  const providers = [{ list: async () => [version] }];
  const api = gatewayOn(newDatabase(), { providers, answerCache: 0, ...options });
  const slice = (fields) =>
    `{ cube(path: "s/d") { slice(by: [{ dimension: "a" }, { dimension: "b" }]) { ${fields} } } }`;
  const heavy = (init?) => api.fetch(`/graphql?query=${encodeURIComponent(slice('values'))}`, init);
  const letGo = async () => {
    await expect.poll(() => held.length).toBe(1);
    held.pop()();
  };
  return { api, held, slice, heavy, letGo };
}

const SMALL = '{ cube(path: "s/d") { cell { value } } }';

describe('a heavy request', () => {
  test('waits for its turn, while small ones pass it', async () => {
    const { api, held, heavy, letGo } = heldCube();
    const both = [heavy(), heavy()];
    await expect.poll(() => held.length).toBe(1);
    expect(await api.data(SMALL)).toEqual({ cube: { cell: { value: 1 } } });
    await setTimeout(50);
    expect(held).toHaveLength(1);
    await letGo();
    await letGo();
    for (const answer of await Promise.all(both)) {
      expect((await answer.json()).data.cube.slice.values).toHaveLength(90_000);
    }
  });

  test('is told to ask again when it has waited too long', async () => {
    const { held, heavy, letGo } = heldCube({ maxWait: 0.05 });
    const first = heavy();
    await expect.poll(() => held.length).toBe(1);
    const second = await heavy();
    expect([second.status, second.headers.get('retry-after')]).toEqual([503, '5']);
    expect((await second.json()).errors[0].extensions.code).toBe('UNAVAILABLE');
    await letGo();
    expect((await first).status).toBe(200);
  });

  test('gives its room up when its client leaves', async () => {
    const { held, heavy, letGo } = heldCube();
    const leaving = new AbortController();
    const first = heavy({ signal: leaving.signal });
    await expect.poll(() => held.length).toBe(1);
    leaving.abort();
    await first;
    held.pop();
    const [second] = await Promise.all([heavy(), letGo()]);
    expect(second.status).toBe(200);
  });

  test('gives its room up when an error ends it while its cells are being read', async () => {
    const { api, held, slice, heavy, letGo } = heldCube({ maxWait: 0.05 });
    const { errors } = await api.ask(
      slice('cells(order: DESC) { value } top(dimension: "c") { __typename }'),
    );
    expect(errors[0].extensions.code).toBe('NOT_FOUND');
    await setTimeout(50);
    held.pop()?.();
    await setTimeout(50);
    expect((await Promise.all([heavy(), letGo()]))[0].status).toBe(200);
  });

  test('keeps its room until its file has been taken', async () => {
    const { api, heavy, slice, letGo } = heldCube({ maxWait: 0.05 });
    const { cube } = await api.data(slice('download(format: CSV)'));
    const [file] = await Promise.all([api.fetch(`/${cube.slice.download}`), letGo()]);
    expect((await heavy()).status).toBe(503);
    expect((await file.text()).trim().split('\n')).toHaveLength(90_001);
    expect((await Promise.all([heavy(), letGo()]))[0].status).toBe(200);
  });

  test('may be a file of few cells that is kept for a client of HTTP/1.0', async () => {
    // 30 MB that hardly compress, which is more than a socket takes unread.
    const cell = (count) => (count === 3000 ? randomBytes(7500).toString('base64') : '1');
    const read = async (boxes) =>
      boxes.map((box) => ({ raw: cellsOf(box).map((_, __, all) => cell(all.length)) }));
    const { api, heavy } = heldCube({ maxWait: 0.05 }, read);
    const { cube } = await api.data(`{ cube(path: "s/d") {
      slice(by: [{ dimension: "a" }, { dimension: "b", first: 10 }]) { download(format: CSV) } } }`);
    const server = createServer(api.gateway.handle).listen(0, '127.0.0.1');
    onTestFinished(() => server.close().closeAllConnections());
    await once(server, 'listening');
    const socket = connect((server.address() as any).port, '127.0.0.1');
    socket.write(`GET /${cube.slice.download} HTTP/1.0\r\nHost: a\r\n\r\n`);
    await once(socket, 'readable');
    expect((await heavy()).status).toBe(503);
    await once(socket.resume(), 'end');
    expect((await heavy()).status).toBe(200);
  });

  test.each([
    ['the fast path', true, 'cells(order: DESC) { value rollUp(dimension: "a") { text } }'],
    ['the executor', false, 'cells { value measure { cube { key } } }'],
    ['a table', true, 'table(omit: EMPTY) { rows { nodes { name } cells { value } } }'],
  ])('lets small ones be answered while it works on %s', async (_, fastPath, fields) => {
    const { api, held, slice, letGo } = heldCube({ fastPath });
    let [isDone, answered] = [false, 0];
    const large = api.data(slice(fields)).finally(() => (isDone = true));
    await letGo();
    for (; !isDone; answered++) {
      held.pop()?.();
      await api.data(SMALL);
    }
    expect(JSON.stringify(await large).match(/"value":1/g)).toHaveLength(90_000);
    expect(answered).toBeGreaterThan(3);
  });
});

test('a fault under a long list of the executor is told at its own place', async () => {
  const read = () => Promise.reject(new KuutioError('UNAVAILABLE', 'Down.'));
  const { api, slice } = heldCube({ fastPath: false }, read);
  const by = '{ dimension: "a", total: true }';
  const query = slice(`cells(first: 6000) { drill(by: ${by}, order: ASC) { value } }`);
  const { errors } = await api.ask(query);
  expect(errors.map(({ message }) => message)).toEqual(['Down.']);
  const few = await api.ask(
    slice('cells(first: 6000) { key: __typename } one: cells(first: 2) { value }'),
  );
  expect(few.data.cube.slice.cells).toHaveLength(6000);
  expect(few.data.cube.slice.one).toEqual([{ value: null }, { value: null }]);
  expect(few.errors[0].path).toEqual(['cube', 'slice', 'one', 0, 'value']);
  const fatal = await api.ask(
    slice(
      `cells(first: 6000) { __typename } one: cells(first: 2) { drill(by: ${by}, order: ASC) { value } }`,
    ),
  );
  expect(fatal.data).toEqual({ cube: { slice: null } });
  expect(fatal.errors[0].path).toEqual(['cube', 'slice', 'one', 0, 'drill']);
});

describe('an answer of too many bytes is refused', () => {
  const tooLong = (bytes) => ({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringContaining(`One answer may take ${bytes} bytes`),
  });
  const alias = 'x'.repeat(15_000);

  test.each([
    `cells { ${alias}: value }`,
    `cells { rollUp(dimension: "a") { ${alias}: value } }`,
    `cells(first: 300) { drill(by: { dimension: "a", level: "leaf", keys: ["all"] }) { ${alias}: value } }`,
  ])('for a long alias, before any cell is read (%#)', async (fields) => {
    const { api, held, slice } = heldCube();
    expect(await api.error(slice(fields))).toEqual(tooLong('250,000,000'));
    expect(held).toEqual([]);
  });

  test.each([true, false])('for long labels, with the fast path %s', async (fastPath) => {
    const files = careWith({ meta: `urn:area:fi;note;;${'ä'.repeat(50_000)}` });
    const api = await serving({ 's/d': files }, { maxAnswer: 1_000_000, fastPath });
    const notes = (count) =>
      Array.from({ length: count }, (_, at) => `n${at}: property(predicate: "note")`).join(' ');
    for (const way of ['root', 'nodes']) {
      const query = (count) =>
        `{ cube(path: "s/d") { dimension(key: "area") { ${way} { ${notes(count)} } } } }`;
      expect(JSON.stringify(await api.data(query(9))).match(/ä{50000}/g)).toHaveLength(9);
      expect(await api.error(query(11))).toEqual(tooLong('1,000,000'));
    }
  });
});

test('languages that get the same names share one sorted tree', async () => {
  const api = await serving({ 's/d': careWith({}) });
  const { Collator } = Intl;
  const collators = vi.spyOn(Intl, 'Collator').mockImplementation(function (locales) {
    return new Collator(locales);
  });
  const ask = async (lang) => {
    collators.mockClear();
    const { cube } = await api.data(
      '{ cube(path: "s/d") { nodes(select: { dimension: "area" }) { name } } }',
      { headers: { 'accept-language': lang } },
    );
    return [cube.nodes.map(({ name }) => name).join(), collators.mock.calls.length];
  };
  expect(await ask('sv')).toEqual(['Norra,Södra,Åland', 1]);
  expect(await ask('sv-FI')).toEqual(['Norra,Södra,Åland', 0]);
  expect(await ask('en-US')).toEqual(['Åland,North,South', 1]);
  expect(await ask('en-GB')).toEqual(['Åland,North,South', 0]);
  expect(await ask('de')).toEqual(['Åland,North,South', 1]);
  expect(await ask('ja')).toEqual(['Åland,North,South', 0]);
  collators.mockRestore();
});

test('requests that come together wait for one sort of a large tree', async () => {
  const { key, root } = dimension('a', 12_000);
  const rankOf = (at) => (at * 7) % 12_000;
  const children = root.children.map((node, at) => ({ ...node, about: { sort: `${rankOf(at)}` } }));
  const dimensions = [{ key, root: { ...root, children } }];
  const backend = { read: async () => [] };
  const dataset = await buildDataset([{ key: 'c', dimensions, measures: [{ key: 'n' }], backend }]);
  const version = {
    subject: 's',
    key: 'd',
    runId: null,
    states: ['prod'],
    load: async () => dataset,
  };
  const api = gatewayOn(newDatabase(), { providers: [{ list: async () => [version] }] });
  const { Collator } = Intl;
  const collators = vi.spyOn(Intl, 'Collator').mockImplementation(function (locales) {
    return new Collator(locales);
  });
  onTestFinished(() => collators.mockRestore());

  const query = '{ cube(path: "s/d") { nodes(select: { dimension: "a" }) { key } } }';
  const answers = await Promise.all([1, 2, 3].map(() => api.data(query)));
  const expected = new Array(12_000);
  for (const [at, node] of children.entries()) expected[rankOf(at)] = { key: node.key };
  for (const { cube } of answers) expect(cube.nodes).toEqual(expected);
  expect(collators).toHaveBeenCalledTimes(1);
});
