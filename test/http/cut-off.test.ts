import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { buildDataset, cellsOf } from '../../src/index.js';
import { linksIn } from '../export/download.js';
import { gatewayOn, newDatabase } from '../support/gateway.js';

const COUNT = 20_000;

/** Cells that count up from 0. While `isBroken`, those of the second half cannot be looked at. */
let isBroken = false;
function valuesOf(box) {
  return new Proxy(
    cellsOf(box).map((_, at) => String(at)),
    {
      get(values, key: any) {
        if (isBroken && Number(String(key)) > COUNT / 2) throw new Error('A late fault');
        return values[key];
      },
    },
  );
}
const children = Array.from({ length: COUNT }, (_, at) => ({ key: `n${at}`, level: 'leaf' }));
const dataset = await buildDataset([
  {
    key: 'rows',
    dimensions: [{ key: 'row', root: { key: 'all', level: 'root', children } }],
    measures: [{ key: 'count' }],
    backend: { read: async (boxes) => boxes.map((box) => ({ raw: valuesOf(box) })) },
  },
]);
const version = { subject: 'a', key: 'b', runId: null, states: ['prod'], addedAt: null };
const provider = { list: async () => [{ ...version, load: async () => dataset }] };
const api = gatewayOn(newDatabase(), { providers: [provider] });

const server = createServer(api.gateway.handle).listen(0, '127.0.0.1');
await once(server, 'listening');
afterAll(() => server.close().closeAllConnections());
const { port } = server.address() as any;

const query = '{ cube(path: "a/b") { slice(by: { dimension: "row" }) { download(format: CSV) } } }';
const url = new URL(linksIn(await api.data(query))[0], `http://127.0.0.1:${port}/graphql`);
const whole = Buffer.from(await (await api.fetch(url.pathname + url.search)).arrayBuffer());

/** All that comes back for a request in HTTP/1.0, as nginx makes them. */
async function askAsNginx(encoding) {
  const socket = connect(port, '127.0.0.1');
  socket.write(
    `GET ${url.pathname}${url.search} HTTP/1.0\r\nHost: a\r\nAccept-Encoding: ${encoding}\r\n\r\n`,
  );
  const bytes = await buffer(socket);
  const end = bytes.indexOf('\r\n\r\n');
  return { head: bytes.toString('latin1', 0, end), body: bytes.subarray(end + 4) };
}

test.each(['identity', 'gzip'])(
  'a download in %s that fails midway is an error to its client, and is logged',
  async (encoding) => {
    const headers = { 'accept-encoding': encoding };
    isBroken = false;
    expect(Buffer.from(await (await fetch(url, { headers })).arrayBuffer()).equals(whole)).toBe(
      true,
    );
    isBroken = true;
    const response = await fetch(url, { headers });
    expect(response.status).toBe(200);
    await expect(response.text()).rejects.toThrow('terminated');
    expect(api.logged.at(-1)).toMatchObject({
      cause: 'A late fault',
      requestId: response.headers.get('x-request-id'),
    });
  },
);

test.each([
  ['identity', (body) => body],
  ['gzip', gunzipSync],
])(
  'HTTP/1.0, which has no chunks, is told the length of a download in %s',
  async (encoding, decode) => {
    isBroken = false;
    const { head, body } = await askAsNginx(encoding);
    expect(/content-length: (\d+)/i.exec(head)?.[1]).toBe(String(body.length));
    expect(decode(body).equals(whole)).toBe(true);
    expect(whole.toString().trimEnd().split('\n')).toHaveLength(COUNT + 1);
  },
);

test('HTTP/1.0 gets an error, and nothing of a download that fails', async () => {
  isBroken = true;
  const { head, body } = await askAsNginx('identity');
  expect(head).toMatch(/^HTTP\/1.1 500 /);
  expect(body.toString()).not.toContain('n0,');
  expect(api.logged.at(-1)).toMatchObject({ cause: 'A late fault' });
});
