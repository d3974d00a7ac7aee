import { chunksOf } from '../../export/chunks.js';
import { csvText } from '../../export/csv.js';
import { extractOf } from '../../export/extract.js';
import { MEDIA_TYPES } from '../../export/formats.js';
import { aboutSheet, tableSheet } from '../../export/sheet.js';
import { xlsxBytes } from '../../export/xlsx.js';
import { present } from '../../model/errors.js';
import { parsePivotParams } from '../../model/pivot-params.js';
import { parseState } from '../../model/state.js';
import { readPivotTable } from '../../query/pivot-table.js';
import { pick } from '../../query/selectors.js';
import { findCube, openCube, type CubeView } from '../../query/view.js';
import type { Visit } from '../../query/visit.js';
import { fileResponse } from '../file.js';
import { wantsPage } from '../graphiql.js';
import { isRead, type Exchange, type Route } from '../route.js';
import { FORWARDED, publicUrl } from './address.js';
import { cellsJson, cellsSheet, TIKU_CSV } from './cells.js';
import { collection, latest } from './listings.js';
import { csrfToken, logIn } from './login.js';
import { nodeJson, nodePage } from './node.js';
import { treesScript } from './trees.js';

const SCRIPT = 'text/javascript; charset=utf-8';

type Answer = (visit: Visit) => Promise<Response>;

/** The URLs of tiku, THL's cube service, except those of its pages. */
export const tikuRoute: Route = async (exchange) => {
  const { request, segments, service } = exchange;
  if (segments.join('/') === 'csrf' && isRead(request)) return csrfToken(exchange);
  const [stateText = '', lang, ...path] = segments;
  const state = parseState(stateText);
  const answer = state && answerTo(exchange, path);
  if (!answer) return undefined;
  const response = await answer(
    exchange.visit({ state, lang: lang === 'api' ? service.lang : lang }),
  );
  response.headers.append('vary', FORWARDED.join(', '));
  return response;
};

/** `path` is what follows the state and the language. */
function answerTo(exchange: Exchange, path: readonly string[]): Answer | undefined {
  const { request, segments } = exchange;
  if (request.method === 'POST' && path.length === 3) {
    return (visit) => logIn(exchange, visit, path.join('/'));
  }
  if (!isRead(request)) return undefined;
  const [, stem = '', ending] =
    /^(.*?)(?:\.(dimensions\.json|json|js|csv|xlsx))?$/s.exec(path.at(-1) ?? '') ?? [];
  const [subject, dataset] = [...path.slice(0, -1), stem];
  const isApi = segments[1] === 'api';

  if (isApi && path.join('/') === 'latest') return (visit) => latest(exchange, visit);
  if (isApi && path.length <= 2 && ending === 'json') {
    return (visit) => collection(exchange, visit, subject, dataset);
  }
  if (path.length === 3 && ending) {
    return async (visit) =>
      cubeFile(exchange, await open(exchange, visit, path.with(2, stem)), ending);
  }
  if (path.length === 4 && /^\d+$/.test(stem) && (ending ?? 'json') === 'json') {
    return async (visit) => {
      const view = await open(exchange, visit, path.slice(0, 3));
      const { nodes } = pick(view, { dimension: null, kind: 'node', ids: [stem] }, false);
      const one = { view, node: present(nodes[0]) };
      return !ending && wantsPage(request)
        ? nodePage(one, exchange.url)
        : nodeJson(one, publicUrl(exchange, segments.slice(0, -1)));
    };
  }
  return undefined;
}

async function open({ url }: Exchange, visit: Visit, path: readonly string[]): Promise<CubeView> {
  const { runId } = parsePivotParams(url.search);
  return openCube(await findCube(visit, path.join('/'), { runId }));
}

async function cubeFile(exchange: Exchange, view: CubeView, ending: string): Promise<Response> {
  const { request, url } = exchange;
  if (ending === 'dimensions.json')
    return fileResponse(request, SCRIPT, chunksOf(treesScript(view)));

  const params = parsePivotParams(url.search);
  const pivot = await readPivotTable(view, params);
  const name = `${view.cube.key}.${ending}`;
  if (ending === 'csv') {
    const text = csvText(cellsSheet(view, pivot, params.showCodes), TIKU_CSV);
    return fileResponse(request, MEDIA_TYPES.csv, chunksOf(text), name);
  }
  if (ending === 'xlsx') {
    const extract = extractOf(pivot.table);
    const sheet = tableSheet(pivot.table, extract, params.showCodes);
    return fileResponse(request, MEDIA_TYPES.xlsx, xlsxBytes(sheet, aboutSheet(extract)), name);
  }
  const json = cellsJson(view, pivot, params.byKey);
  return ending === 'js'
    ? fileResponse(request, SCRIPT, chunksOf(['thl.pivot.fromJsonStat(\n'], json, [');\n']))
    : fileResponse(request, MEDIA_TYPES.json, chunksOf(json));
}
