import { parseLanguage } from '../../../src/model/language.js';
import { parseState, type State } from '../../../src/model/state.js';

/** Which page is shown: `{root}{state}/{lang}/{path}?{query}`. */
export interface Address {
  readonly state: State;
  readonly lang: string;
  /** The subject, the dataset and the cube or summary, as far as they are given. */
  readonly path: readonly string[];
  readonly query: string;
}

/** The gateway's root as the browser sees it, behind any proxy: the folder above this script's. */
export const ROOT = new URL(import.meta.url).pathname.replace(/[^/]+\/[^/]+$/, '');

/** The end of a path that names a summary starts with this. */
export const SUMMARY = 'summary_';

/** The most that one choice may add to a URL. Proxies refuse one of more than 8 kB. */
export const MAX_QUERY = 4000;

/** Null where the URL is no page's. */
export function parseAddress({ pathname, search }: URL): Address | null {
  if (!pathname.startsWith(ROOT)) return null;
  const [stateText = '', langText = '', ...path] = pathname
    .slice(ROOT.length)
    .split('/')
    .filter(Boolean)
    .map(decodeURIComponent);
  const [state, lang] = [parseState(stateText), parseLanguage(langText)];
  return state && lang && path.length <= 3 ? { state, lang, path, query: search.slice(1) } : null;
}

export function hrefOf({ state, lang, path, query }: Address): string {
  const parts = [state, lang, ...path].map(encodeURIComponent);
  return `${ROOT}${parts.join('/')}${path.length < 3 ? '/' : ''}${query && `?${query}`}`;
}

/** The link to another page in the same state and language. */
export function pageHref(from: Address, path: readonly string[], query = ''): string {
  return hrefOf({ ...from, path, query });
}

export function endpointOf({ state, lang }: Address): string {
  return `${ROOT}${state}/${lang}/graphql`;
}
