import { buildLargeTrees, findCube, openCube, type CubeView } from '../../catalogue/view.js';
import { aboutRows } from '../../export/about.js';
import { cellNotesOf } from '../../export/cell-notes.js';
import { chunksOf } from '../../export/chunks.js';
import { csvText } from '../../export/csv.js';
import { extractOf } from '../../export/extract.js';
import { MEDIA_TYPES } from '../../export/formats.js';
import { tableRows } from '../../export/rows.js';
import { xlsxBytes } from '../../export/xlsx.js';
import { fileResponse } from '../../http/file.js';
import { isRead, wantsPage, type Exchange, type Route, type StatePath } from '../../http/route.js';
import { required } from '../../model/errors.js';
import { parsePivotParams, parseRunId } from '../../model/pivot-params.js';
import type { RequestContext } from '../../request/context.js';
import { earlyAddress, FORWARDED, publicUrl } from './address.js';
import { cellRows, cellsJson, TIKU_CSV } from './cells.js';
import { figureIn, inTikuOrder } from './conventions.js';
import { labelOf } from './header-levels.js';
import { collection, latest } from './listings.js';
import { csrfToken, logIn, logOut } from './login.js';
import { nodeJson, nodePage } from './node.js';
import { readPivotTable } from './pivot-table.js';
import { pick } from './selectors.js';
import { treesScript } from './trees.js';

const SCRIPT = 'text/javascript; charset=utf-8';

type Answer = (requestContext: RequestContext) => Promise<Response>;

/** The URLs of tiku, THL's cube service, except those of its pages. */
export const tikuRoute: Route = async (exchange) => {
  const { request, segments, statePath, service } = exchange;
  if (segments.join('/') === 'csrf' && isRead(request)) return csrfToken(exchange);
  const answer = statePath && answerTo(exchange, statePath);
  if (!answer) return undefined;
  const { state, lang = service.lang } = statePath;
  const response = await answer(exchange.createContext({ state, lang }));
  response.headers.append('vary', FORWARDED.join(', '));
  return response;
};

function answerTo(exchange: Exchange, { lang, rest: path }: StatePath): Answer | undefined {
  const { request, segments } = exchange;
  if (request.method === 'POST' && path.length === 3) {
    return (requestContext) => logIn(exchange, requestContext, path.join('/'));
  }
  if (path.length === 4 && path[3] === 'logout') return () => Promise.resolve(logOut(exchange));
  if (!isRead(request)) return undefined;
  const [, stem = '', ending] =
    /^(.*?)(?:\.(dimensions\.json|json|js|csv|xlsx))?$/s.exec(path.at(-1) ?? '') ?? [];
  const [subject, dataset] = [...path.slice(0, -1), stem];
  const isApi = lang === undefined;

  const location = isApi && earlyAddress(exchange, path);
  if (location)
    return () => Promise.resolve(new Response(null, { status: 301, headers: { location } }));
  if (isApi && path.join('/') === 'latest')
    return (requestContext) => latest(exchange, requestContext);
  if (isApi && path.length <= 2 && ending === 'json') {
    return (requestContext) => collection(exchange, requestContext, subject, dataset);
  }
  if (path.length === 3 && ending) {
    return async (requestContext) =>
      cubeFile(exchange, await open(exchange, requestContext, path.with(2, stem)), ending);
  }
  if (path.length === 4 && /^\d+$/.test(stem) && (ending ?? 'json') === 'json') {
    return async (requestContext) => {
      const view = await open(exchange, requestContext, path.slice(0, 3));
      const { nodes } = pick(view, { dimension: null, kind: 'node', ids: [stem] }, false);
      const one = { view, node: required(nodes[0]) };
      return !ending && wantsPage(request)
        ? nodePage(one, exchange.url)
        : nodeJson(one, publicUrl(exchange, segments.slice(0, -1)));
    };
  }
  return undefined;
}

async function open(
  { url }: Exchange,
  requestContext: RequestContext,
  path: readonly string[],
): Promise<CubeView> {
  const runId = parseRunId(url.searchParams);
  const view = await openCube(await findCube(requestContext, path.join('/'), { runId }));
  await buildLargeTrees(view);
  return inTikuOrder(view);
}

async function cubeFile(exchange: Exchange, view: CubeView, ending: string): Promise<Response> {
  const { request, url } = exchange;
  if (ending === 'dimensions.json')
    return fileResponse(request, SCRIPT, chunksOf(treesScript(view)));

  const params = parsePivotParams(url.search);
  const pivot = await readPivotTable(view, params);
  const name = `${view.cube.key}.${ending}`;
  if (ending === 'csv') {
    const text = csvText(cellRows(view, pivot, params.showCodes), TIKU_CSV);
    return fileResponse(request, MEDIA_TYPES.csv, chunksOf(text), name);
  }
  if (ending === 'xlsx') {
    const extract = await view.requestContext.inTurns(extractOf(pivot.table));
    const sheet = tableRows(pivot.table, { ...extract, labelOf }, params.showCodes, figureIn);
    const about = aboutRows(extract, await view.requestContext.inTurns(cellNotesOf(extract)));
    return fileResponse(request, MEDIA_TYPES.xlsx, xlsxBytes(sheet, about), name);
  }
  const json = await view.requestContext.inTurns(cellsJson(view, pivot, params.byKey));
  return ending === 'js'
    ? fileResponse(request, SCRIPT, chunksOf(['thl.pivot.fromJsonStat(\n'], json, [');\n']))
    : fileResponse(request, MEDIA_TYPES.json, chunksOf(json));
}
