import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll } from 'vitest';

// A stand-in for a w.c.s. site. It checks signatures, timestamps and nonces as w.c.s. does.

export const ORIG = 'bi.example.test';
export const KEY = 's3cr#t;key';

const statuses = [
  { id: 'new', name: 'New', endpoint: false },
  { id: 'done', name: 'Done', endpoint: true },
  { id: 'no', name: 'Refused', endpoint: true },
];

/** `steps` are the statuses that it went through, with the hours from its receipt. */
export function formdata(
  id,
  day,
  steps,
  { channel = 'web', backoffice = {}, ...fields }: any = {},
) {
  const at = (hours) =>
    new Date(Date.parse(`${day}T10:00:00Z`) + hours * 3600_000).toISOString().slice(0, 19);
  const user = { name: 'PRIVATE name', email: 'PRIVATE@example.test' };
  return {
    id: String(id),
    receipt_time: at(0),
    user,
    fields: { ...fields, remark: 'PRIVATE remark' },
    workflow: { status: { id: 'new' }, real_status: { id: steps.at(-1)[0] }, fields: backoffice },
    submission: { channel },
    evolution: steps.map(([status, hours]) => ({
      status,
      time: at(hours),
      who: user,
      comment: 'PRIVATE comment',
    })),
  };
}

const NEW = [['new', 0]];

export const sampleForms = (): any => ({
  'street-repair': {
    name: 'Street repair',
    fields: [
      { type: 'title', label: 'Where' },
      { type: 'item', label: 'District', varname: 'district' },
      { type: 'bool', label: 'Urgent', varname: 'urgent' },
      { type: 'item', label: 'Tenure', varname: 'status' },
      { type: 'item', label: 'Without a varname' },
      { type: 'text', label: 'Remark', varname: 'remark' },
      { type: 'item', label: 'Either', varname: 'either' },
      { type: 'string', label: 'Or', varname: 'either' },
      { type: 'item', label: 'Child', varname: 'child', anonymise: 'final' },
    ],
    workflow: { statuses, fields: [{ type: 'item', label: 'Team', varname: 'Team' }] },
    list: [
      formdata(1, '2023-12-30', [...NEW, ['done', 2], ['new', 3], ['no', 100]], {
        district: "L'Île\t\\",
        urgent: true,
        either: 'PRIVATE',
        child: 'PRIVATE',
      }),
      formdata(2, '2024-01-02', [...NEW, [undefined, 1], ['done', 4]], {
        district: 'Centre',
        urgent: false,
        backoffice: { Team: 'Roads' },
      }),
      formdata(3, '2024-01-02', NEW, {
        district: 'Centre',
        urgent: true,
        channel: 'mail',
        status: 'Tenant',
      }),
      formdata(4, '2024-01-03', NEW, { district: null }),
      { ...formdata(5, '2024-01-03', [['draft', 0]]), receipt_time: null },
    ],
  },
  library: {
    name: 'Library card',
    fields: [],
    workflow: { statuses: [{ id: '1', name: 'Done', endpoint: true }] },
    list: [formdata(1, '2024-01-01', [['1', 12]], { channel: 'counter' })],
  },
  unused: { name: 'Unused', fields: [], workflow: { statuses }, list: [] },
});

const servers = [];
afterAll(() => servers.forEach((server) => server.close().closeAllConnections()));

/** `site.intercept` may answer a correctly signed request in place of the site, and says so with true. */
export async function wcsSite(forms = sampleForms()) {
  const nonces = new Set();
  const site: any = { forms, requests: [], refused: [], intercept: () => false };

  function faultOf(query) {
    const [signed, signature = ''] = query.split('&signature=');
    const params = new URLSearchParams(signed);
    const timestamp = params.get('timestamp') ?? '';
    if (params.get('orig') !== ORIG || params.get('algo') !== 'sha256') return 'invalid orig';
    if (decodeURIComponent(signature) !== createHmac('sha256', KEY).update(signed).digest('base64'))
      return 'invalid signature';
    if (
      !/^[\d-]{10}T[\d:]{8}Z$/.test(timestamp) ||
      Math.abs(Date.now() - Date.parse(timestamp)) > 30_000
    )
      return 'bad timestamp';
    if (!params.get('nonce') || nonces.has(params.get('nonce'))) return 'nonce already used';
    nonces.add(params.get('nonce'));
  }

  const server = createServer((request, response) => {
    const [path, query = ''] = request.url.split('?');
    const params = new URLSearchParams(query);
    const send = (status, body) => Boolean(response.writeHead(status).end(JSON.stringify(body)));
    const refuse = (status, reason) =>
      send(status, { err: 1, err_class: 'Access denied', err_desc: reason });
    const fault = faultOf(query);
    if (fault) return site.refused.push(fault) && refuse(403, fault);
    site.requests.push({ path, params });
    if (site.intercept({ path, params, response, send, refuse })) return;

    const entries = Object.entries<any>(site.forms);
    if (path === '/api/formdefs/')
      return send(200, {
        err: 0,
        data: entries.map(([slug, { name }]) => ({ slug, title: name })),
      });
    const [, slug = '', what] = /^\/api\/form(?:def)?s\/(.+)\/(schema|list)$/.exec(path) ?? [];
    if (!site.forms[decodeURIComponent(slug)]) return refuse(404, 'not found');
    const { list, ...schema } = site.forms[decodeURIComponent(slug)];
    if (what === 'schema') return send(200, schema);
    if (!list) return refuse(403, 'unsufficient roles');
    if (params.get('full') !== 'on' || params.get('filter') !== 'all')
      return refuse(400, 'not all');
    // A site may give less than the limit.
    const offset = Number(params.get('offset'));
    send(200, list.slice(offset, offset + Math.min(2, Number(params.get('limit')))));
  });
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  site.url = `http://127.0.0.1:${(server.address() as any).port}/`;
  return site;
}
