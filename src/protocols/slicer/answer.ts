import { setCookie, TOKEN_COOKIE } from '../../http/cookies.js';
import { preflight } from '../../http/headers.js';
import { HttpError, isRead, type Exchange } from '../../http/route.js';
import { quote } from '../../model/suggest.js';
import { aggregate } from './aggregate.js';
import { cubesNamedIn, listAggregates } from './aggregates.js';
import { openServedCube, type ServedCube, type ServedModel } from './cube.js';
import { SlicerError } from './errors.js';
import { fact, facts } from './facts.js';
import { cell, members } from './members.js';
import { choiceIn, listIn, queryOf } from './parameters.js';
import { headerIn, jsonResponse, recordsResponse } from './records.js';
import { report } from './report.js';
import { indexPage, info, listCubes, VERSION, visualizerOf } from './workspace.js';

/** `path` is what follows the model's key. */
export async function answer(
  exchange: Exchange,
  served: ServedModel,
  path: readonly string[],
): Promise<Response> {
  const { request, url, segments } = exchange;
  if (request.method === 'OPTIONS') return preflight(request);
  const [first = '', name, action = '', argument] = path;
  const isOfCube = first === 'cube' && name !== undefined && path.length <= 4;
  const route = isOfCube ? `cube/*/${action}${argument === undefined ? '' : '/*'}` : path.join('/');
  const methods = route === 'cube/*/report' ? 'GET, HEAD, POST' : 'GET, HEAD';
  if (!isRead(request) && !methods.split(', ').includes(request.method))
    throw new HttpError(405, `This address takes ${methods}.`, { allow: methods });

  const params = url.searchParams;
  const json = (value: unknown): Response => jsonResponse(exchange, value);
  const cube = (): Promise<ServedCube> => openServedCube(served, name ?? '');
  const limitIn = (format: string): number => {
    headerIn(params);
    return format === 'json' ? served.slicer.jsonRecordLimit : Infinity;
  };
  switch (route) {
    case '': {
      const base = url.pathname.endsWith('/')
        ? './'
        : `./${encodeURIComponent(segments[1] ?? '')}/`;
      const headers = { 'content-type': 'text/html; charset=utf-8' };
      return new Response(indexPage(served, base), { headers });
    }
    case 'version':
      return json(VERSION);
    case 'info':
      return json(info(served));
    case 'cubes':
      return json(listCubes(served));
    case 'aggregates':
      return json(await listAggregates(served));
    case 'logout': {
      const cookie = `${setCookie(TOKEN_COOKIE, '', false)}; Max-Age=0`;
      return new Response('logged out', {
        headers: { 'set-cookie': cookie, 'cache-control': 'no-store' },
      });
    }
    case 'visualizer': {
      const location = visualizerOf(served);
      if (location) return new Response(null, { status: 302, headers: { location } });
      break;
    }
    case 'cube/*/model':
      return json((await openServedCube(served, name ?? '', 'object_not_found')).model);
    case 'aggregate':
    case 'cube/*/aggregate': {
      const [query, format] = [queryOf(params), choiceIn(params, 'format', ['json', 'csv'])];
      const own = name === undefined ? cubesNamedIn(served, query.aggregates) : [name];
      const cubes: ServedCube[] = [];
      for (const key of new Set([...own, ...listIn(params, 'across', /[|,]/)]))
        cubes.push(await openServedCube(served, key));
      const result = await aggregate(cubes, query, limitIn(format));
      return format === 'json'
        ? json(result)
        : recordsResponse(exchange, format, result.cells, 'aggregate');
    }
    case 'cube/*/members/*':
    case 'cube/*/facts': {
      const format = choiceIn(params, 'format', ['json', 'csv', 'json_lines', 'xlsx']);
      const [own, query, limit] = [await cube(), queryOf(params), limitIn(format)];
      const listed = argument === undefined ? undefined : members(own, argument, query, limit);
      const records = listed?.data ?? (await facts(own, query, limit));
      return format === 'json'
        ? json(listed ?? records)
        : recordsResponse(exchange, format, records, 'facts');
    }
    case 'cube/*/fact/*':
      return json(await fact(await cube(), argument ?? ''));
    case 'cube/*/cell':
      return json(cell(await cube(), queryOf(params)));
    case 'cube/*/report':
      return json(await report(await cube(), await request.text(), queryOf(params).cuts));
  }
  throw new SlicerError(404, 'not_found', `There is nothing at ${quote(url.pathname)}.`);
}
