import { strFromU8, unzipSync } from 'fflate';
import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { describe, expect, test } from 'vitest';
import { unpackLink } from '../../src/export/link.js';
import { createRoutes } from '../../src/gateway.js';
import { TOKEN_COOKIE } from '../../src/http/cookies.js';
import { schema } from '../../src/resolvers/schema.js';
import { follow, linksIn, parquetOf } from '../export/download.js';
import {
  CLOSED,
  DRAFT,
  LOCKED,
  markedGateway,
  NEVER,
  PASSWORDS,
  SECRET,
} from './leaks/datasets.js';
import {
  argumentsFor,
  goesOn,
  idsFor,
  SENT,
  typedArguments,
  typedEndpoints,
  urlsFor,
  urlsOfRuns,
} from './leaks/requests.js';
import { fieldsIn, walk } from './leaks/walk.js';
import { basic, bearer } from '../support/gateway.js';

const api = await markedGateway();
const MARKERS = { ...CLOSED, ...LOCKED, ...DRAFT, ...NEVER };

/** All that a response tells: its headers and its body, unzipped. */
async function textOf(response) {
  const bytes = new Uint8Array(await response.arrayBuffer());
  if (response.headers.get('content-type')?.includes('parquet'))
    return [...response.headers, JSON.stringify(await parquetOf(new Response(bytes)))].join('\n');
  const isZip = response.headers.get('content-type')?.includes('spreadsheetml');
  const parts = (isZip ? Object.values(unzipSync(bytes)) : [bytes]).map((one) => strFromU8(one));
  // GraphiQL's page has megabytes of its own code, and then the examples.
  const told = parts.map((text) => text.slice(Math.max(text.lastIndexOf('"defaultTabs"'), 0)));
  return [...response.headers, ...told].join('\n');
}

/** An id spells its keys in base64, where no marker would be seen. */
const withIdsRead = (text) =>
  text.replace(/(?<=")WyJ[\w.-]+(?=")/g, (id) =>
    id
      .split('.')
      .map((part) => Buffer.from(part, 'base64url').toString())
      .join(),
  );

/** A caller, who notes for each marker the first request that showed it. */
function callerWith(headers = {}) {
  const seen: Record<string, string> = {};
  const faults = new Set<string>();
  const links = new Set<string>();
  const answered = new Set<string>();

  function note(request, answer) {
    const text = withIdsRead(answer);
    for (const [name, marker] of Object.entries(MARKERS)) {
      const at = text.search(marker);
      if (at >= 0) seen[name] ??= `${request} gave …${text.slice(Math.max(at - 80, 0), at + 40)}`;
    }
    if (text.includes('Unexpected error')) faults.add(request);
  }
  /** An error or a redirect may repeat what the request itself said. */
  const unquoted = (request, text) =>
    text.replace(SENT, (sent) => (withIdsRead(request).includes(sent) ? '' : sent));

  async function ask(query, path = '/graphql') {
    const { data, errors = [] } = await api.ask(query, { headers, path });
    note(query, JSON.stringify(data ?? null) + unquoted(query + path, JSON.stringify(errors)));
    const isInvalid = errors.some(({ extensions }) => extensions?.code?.startsWith('GRAPHQL'));
    if (isInvalid && path === '/graphql') faults.add(`${query}: ${errors[0].message}`);
    for (const link of linksIn(data)) if (link) links.add(link);
    return data;
  }

  async function read(request, response) {
    const text = await textOf(response);
    note(request, response.ok ? text : unquoted(request, text));
  }

  return {
    seen,
    faults,
    links,
    answered,
    async fields() {
      for (const one of await walk(schema, argumentsFor(api.draftRun), ask, goesOn))
        answered.add(one);
    },
    async olderRuns() {
      for (const [path, runId] of Object.entries(api.olderRuns)) {
        await ask(`{ dataset(path: "${path}", runId: "${runId}") {
          triples { ref value }
          cubes { savedViews { name query } dimensions { levels { key } nodes { key name sid } }
            slice(by: [{ dimension: "area", level: "region" }, { dimension: "time", total: true }]) {
              texts download(format: CSV) } } } }`);
      }
    },
    async ids() {
      const at = '[{ dimension: "time", last: 1 }]';
      const ofNode = `key sid ref code name notes { text } children { name } parent { name } cell(at: ${at}) { text }`;
      const fields = `... on Subject { name datasets { path } } ... on Summary { name view { note } }
        ... on Dataset { name triples { ref value } } ... on Cube { name description cell { text } }
        ... on Dimension { nodes { name } } ... on Hierarchy { root { children { key } } }
        ... on Level { key name } ... on Measure { key formula } ... on HierarchyNode { ${ofNode} }`;
      for (const id of idsFor(api.draftRun, api.olderRuns))
        await ask(`{ node(id: "${id}") { ${fields} } }`);
    },
    async typedSchemas() {
      for (const path of typedEndpoints) {
        const data = await ask(getIntrospectionQuery(), path);
        if (data)
          await walk(
            buildClientSchema(data),
            typedArguments,
            (one) => ask(one, path),
            (call) => !call.includes('(') || call.includes('(compute:'),
          );
      }
    },
    async downloads(given: Set<string>) {
      for (const link of given) {
        const { query } = unpackLink(new URLSearchParams(link.split('?')[1]).get('q'));
        await read(query, await follow(api, link, { headers }));
      }
    },
    async urls() {
      for (const url of [...urlsFor(api.draftRun), ...urlsOfRuns(api.olderRuns)]) {
        await read(url, await api.fetch(url, { headers: { ...headers, accept: 'text/html' } }));
      }
    },
  };
}

const names = (...groups) => groups.flatMap(Object.keys).sort();

// The holder of the cubes' own password goes first, and so fills every cache with what is closed.
const owner = callerWith(basic(PASSWORDS.own));

describe.each([
  ["the cubes' own password", owner, names(CLOSED, LOCKED)],
  ["a region's password", callerWith(basic(PASSWORDS.north)), names(LOCKED)],
  ['no password', callerWith(), []],
])('a caller with %s', { timeout: 300_000 }, (_, caller, open) => {
  const closed = names(MARKERS).filter((name) => !open.includes(name));
  const findings = () => [...closed.flatMap((name) => caller.seen[name] ?? []), ...caller.faults];

  test('finds nothing closed in any field', async () => {
    await caller.fields();
    expect(findings()).toEqual([]);
  });

  test('finds nothing closed in the runs from before the passwords', async () => {
    await caller.olderRuns();
    expect(findings()).toEqual([]);
  });

  test('finds nothing closed by an id', async () => {
    await caller.ids();
    expect(findings()).toEqual([]);
  });

  test("finds nothing closed in a dataset's own schema", async () => {
    await caller.typedSchemas();
    expect(findings()).toEqual([]);
  });

  test("finds nothing closed behind their own links, or the owner's", async () => {
    await caller.downloads(new Set([...caller.links, ...owner.links]));
    expect(findings()).toEqual([]);
  });

  test('finds nothing closed at any URL', async () => {
    await caller.urls();
    expect(findings()).toEqual([]);
  });

  test('has seen all that is open to them', () => {
    expect(names(caller.seen)).toEqual(open);
  });
});

test('the preview password shows the draft, and opens no cube', { timeout: 300_000 }, async () => {
  const previewer = callerWith(basic(PASSWORDS.preview));
  await previewer.urls();
  expect(names(previewer.seen)).toEqual(names(DRAFT));
});

test("a saved view that names only open nodes stays, though `fo=1` spells a closed one's key", async () => {
  const query = '{ cube(path: "health/regional") { savedViews { query } } }';
  const { cube } = await api.data(query, { headers: basic(PASSWORDS.north) });
  expect(cube.savedViews).toEqual([{ query: 'row=area-north&search=id&fo=1' }]);
});

test('a guess sent beside a preview token does not get into the next token', async () => {
  const unlock = `mutation { unlock(path: "", password: "${PASSWORDS.preview}") { token } }`;
  const cookie = `${TOKEN_COOKIE}=${(await api.data(unlock)).unlock.token}`;
  const { token } = (await api.data(unlock, { headers: { cookie, ...basic(PASSWORDS.own) } }))
    .unlock;
  const query = '{ cube(path: "health/vault") { locked } }';
  expect(await api.data(query, { headers: bearer(token) })).toEqual({ cube: { locked: true } });
});

test('every field has given a value', () => {
  expect(fieldsIn(schema).filter((one) => !owner.answered.has(one))).toEqual([]);
});

test('every route has been asked', async () => {
  const page = await (await api.fetch('/prod/en/')).text();
  await api.fetch(`/${/assets\/[^"]+/.exec(page)[0]}`);
  const metrics = await (await api.fetch('/metrics')).text();
  const routes = Object.keys(createRoutes({ warn() {}, error() {} }, {}));
  expect(routes.filter((route) => !metrics.includes(`route="${route}",status="200"`))).toEqual([]);
});

test('the log holds no password, and nothing closed but what a path said', () => {
  const lines = api.logged.map((fields) => JSON.stringify({ ...fields, path: null }));
  expect(lines.length).toBeGreaterThan(1000);
  const markers = Object.values({ ...CLOSED, ...LOCKED, ...SECRET });
  expect(lines.filter((line) => markers.some((marker) => marker.test(line)))).toEqual([]);
});
