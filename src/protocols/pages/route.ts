import { readFile } from 'node:fs/promises';
import { Response } from '@whatwg-node/server';
import { findDataset, findSubject, openCatalogue } from '../../catalogue/listing.js';
import { findCube } from '../../catalogue/view.js';
import { isRead, wantsPage, type Exchange, type Route } from '../../http/route.js';
import { KuutioError } from '../../model/errors.js';
import { parseLanguage } from '../../model/language.js';
import { parseRunId } from '../../model/pivot-params.js';
import type { State } from '../../model/state.js';
import type { RequestContext } from '../../request/context.js';
import { findSummary } from '../../summary/entry.js';
import { BUILT } from './assets.js';
import { SETTINGS_ID, SUMMARY, type PageSettings } from './page-settings.js';
import { INTERFACE_LANGUAGES } from './words/index.js';

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  'img-src data:',
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'self'",
].join('; ');

let template: Promise<string> | undefined;

/** `/{state}/{lang}/{subject}/{dataset}/{cube or summary}`, and every shorter start of that. */
export const pagesRoute: Route = async (exchange) => {
  const { request, segments, statePath, service } = exchange;
  if (!isRead(request)) return undefined;
  if (segments.length === 0) return redirect(exchange, homeState(service.states), []);
  const { state, lang: langText = '', rest: path = [] } = statePath ?? {};
  if (state && langText === '') return redirect(exchange, state, path);

  const lang = /^[a-z]{2,3}([-_]|$)/i.test(langText) ? parseLanguage(langText) : undefined;
  const isFound =
    state && lang && (await exists(exchange.createContext({ state, lang }), path, exchange.url));
  if (!isFound && !wantsPage(request)) return undefined;

  const page = await (template ??= readFile(new URL('index.html', BUILT), 'utf8'));
  const settings: PageSettings = { name: 'Kuutio', isEmbed: false };
  const block = `<script type="application/json" id="${SETTINGS_ID}">${JSON.stringify(settings)}</script>`;
  const body = page
    .replace('</head>', `${block}</head>`)
    .replace('<html lang="en">', `<html lang="${(state && lang) ?? service.lang}">`)
    .replaceAll('"./assets/', `"${rootOf(exchange)}assets/`);
  return new Response(body, {
    status: isFound ? 200 : 404,
    headers: {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': POLICY,
      'referrer-policy': 'same-origin',
      'cache-control': 'no-cache',
    },
  });
};

function homeState(served: readonly State[]): State {
  return served.includes('prod') ? 'prod' : (served[0] ?? 'prod');
}

/** The way up to the gateway's root. It is relative, so that it holds behind any proxy. */
function rootOf({ url, segments }: Exchange): string {
  const parts = url.pathname.split('/').slice(1);
  // A prefix such as /pivot is kept, for a proxy that passes on nothing else.
  const prefix = parts.filter(Boolean).length - segments.length;
  const depth = parts.length - 1 - prefix;
  return depth < 0 ? `./${parts.at(-1)}/` : '../'.repeat(depth) || './';
}

/** Leads to the same page in the reader's language if the pages have it, else in the server's. */
function redirect(exchange: Exchange, state: State, path: readonly string[]): globalThis.Response {
  const isNamed = exchange.segments.length > 1;
  const wanted = isNamed ? [] : exchange.createContext().caller.languages;
  const lang =
    wanted
      .map((tag) => tag.split('-')[0] ?? '')
      .find((one) => INTERFACE_LANGUAGES.some((known) => known === one)) ?? exchange.service.lang;
  const target = [state, lang, ...path].map(encodeURIComponent).join('/');
  const ending = (path.length < 3 ? '/' : '') + exchange.url.search;
  return new Response(null, {
    status: 302,
    headers: { location: rootOf(exchange) + target + ending },
  });
}

/** Only a sure "no" counts: the page itself tells of a lock, a closed state or an outage. */
async function exists(
  requestContext: RequestContext,
  path: readonly string[],
  url: URL,
): Promise<boolean> {
  const run = { runId: parseRunId(url.searchParams) };
  const [subject, dataset, item, ...rest] = path;
  if (rest.length > 0) return false;
  try {
    const catalogue = await openCatalogue(requestContext);
    if (item?.startsWith(SUMMARY)) {
      await findSummary(requestContext, `${subject}/${dataset}/${item.slice(SUMMARY.length)}`, run);
    } else if (item !== undefined) await findCube(requestContext, path.join('/'), run);
    else if (dataset !== undefined) findDataset(catalogue, path.join('/'));
    else if (subject !== undefined) findSubject(catalogue, subject);
    return true;
  } catch (error) {
    if (error instanceof KuutioError) return error.extensions.code !== 'NOT_FOUND';
    throw error;
  }
}
