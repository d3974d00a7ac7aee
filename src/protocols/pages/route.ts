import { Response } from '@whatwg-node/server';
import { isRead, parseStatePath, wantsPage, type Exchange, type Route } from '../../http/route.js';
import { parseLanguage } from '../../model/language.js';
import { parseRunId } from '../../model/pivot-params.js';
import type { State } from '../../model/state.js';
import { checkHarvesting } from '../harvest/settings.js';
import { keepPrivate, publicSiteOf } from '../harvest/site.js';
import { catalogueLanguages } from './catalogue-languages.js';
import { documentResponse } from './document.js';
import { describedHead, undescribedHead } from './head.js';
import { bestOf, type SiteLanguages } from './languages.js';
import { lookUp } from './look-up.js';
import { EMBED } from './page-settings.js';
import { pageSettings, type Publishing } from './site.js';

/**
 * `/{state}/{lang}/{subject}/{dataset}/{cube or summary}`, every shorter start of that, and the whole
 * of it after `/embed`. A page is the same for every caller: what a password opens, its script fetches.
 */
export function pagesRoute(given: Publishing): Route {
  const harvesting = checkHarvesting(given);
  const options = { ...harvesting, site: given.site };
  const findLanguages = catalogueLanguages(given.site ?? {});

  return async (exchange) => {
    const { request, segments, service, url } = exchange;
    if (!isRead(request)) return undefined;
    const isEmbed = segments[0] === EMBED;
    const home = homeState(service.states);
    const statePath = parseStatePath(
      segments.length > 0 ? segments.slice(isEmbed ? 1 : 0) : [home],
    );
    if (!statePath && !wantsPage(request)) return undefined;

    const { state = home, lang: langText = '', rest: path = [] } = statePath ?? {};
    const lang = /^[a-z]{2,3}([-_]|$)/i.test(langText) ? parseLanguage(langText) : undefined;
    const requestContext = exchange.createContext({ state, lang, isAnonymous: true });
    const languagesOfSite = (): Promise<SiteLanguages> =>
      findLanguages(requestContext, service.states.includes(state) ? state : home);
    if (statePath && langText === '' && !isEmbed) {
      // tiku's `api` in place of a language means the server's own.
      const wishes = segments.length > 1 ? [] : requestContext.caller.languages;
      return redirect(exchange, [state, pick(await languagesOfSite(), wishes, service.lang)], path);
    }

    const isPage = lang !== undefined && (!isEmbed || path.length === 3);
    const found = isPage
      ? await lookUp(requestContext, path, parseRunId(url.searchParams))
      : 'missing';
    if (found === 'missing' && !wantsPage(request)) return undefined;

    const languages = await languagesOfSite();
    const language = { asked: lang ?? pick(languages, [], service.lang), server: service.lang };
    const settings = pageSettings(options, language, languages, isEmbed);
    const site = publicSiteOf(exchange, harvesting, options.site?.languages);
    const response = await documentResponse({
      status: found === 'missing' ? 404 : 200,
      lang: language.asked,
      root: rootOf(exchange),
      head:
        typeof found === 'string' || isEmbed
          ? undescribedHead(settings)
          : describedHead(found, { options, site, path, language, settings }),
      icon: options.site?.icon ?? options.site?.logo,
      settings,
    });
    return keepPrivate(response, harvesting);
  };
}

function homeState(served: readonly State[]): State {
  return served.includes('prod') ? 'prod' : (served[0] ?? 'prod');
}

/** The reader's language if the site has it, else the server's if it has that, else its first. */
function pick({ catalogue }: SiteLanguages, wishes: readonly string[], server: string): string {
  return bestOf(catalogue, [...wishes, server]) ?? catalogue[0] ?? server;
}

/** The way up to the gateway's root. It is relative, so that it holds behind any proxy. */
function rootOf({ url, segments }: Exchange): string {
  const parts = url.pathname.split('/').slice(1);
  // A prefix such as /pivot is kept, for a proxy that passes on nothing else.
  const prefix = parts.filter(Boolean).length - segments.length;
  const depth = parts.length - 1 - prefix;
  return depth < 0 ? `./${parts.at(-1)}/` : '../'.repeat(depth) || './';
}

function redirect(
  exchange: Exchange,
  start: readonly [State, lang: string],
  path: readonly string[],
): globalThis.Response {
  const target = [...start, ...path].map(encodeURIComponent).join('/');
  const ending = (path.length < 3 ? '/' : '') + exchange.url.search;
  return new Response(null, {
    status: 302,
    headers: { location: rootOf(exchange) + target + ending },
  });
}
