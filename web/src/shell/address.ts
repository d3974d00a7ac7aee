import { parseLanguage } from '../../../src/model/language.js';
import { parseState, type State } from '../../../src/model/state.js';
import { EMBED } from '../../../src/protocols/pages/page-settings.js';

export { SUMMARY } from '../../../src/protocols/pages/page-settings.js';

/** Which page is shown: `{root}{state}/{lang}/{path}?{query}`. */
export interface Address {
  readonly state: State;
  readonly lang: string;
  /** The subject, the dataset and the cube or summary, as far as they are given. */
  readonly path: readonly string[];
  readonly query: string;
  /** The view for other sites' frames, under `{root}embed/`. It hides what is `screen-only`. */
  readonly isEmbed: boolean;
}

/** The gateway's root as the browser sees it, behind any proxy: the folder above this script's. */
export const ROOT = new URL(import.meta.url).pathname.replace(/[^/]+\/[^/]+$/, '');

/** The most that one choice may add to a URL. Proxies refuse one of more than 8 kB. */
export const MAX_QUERY = 4000;

/** Null where the URL is no page's. */
export function parseAddress({ pathname, search }: URL, isEmbed: boolean): Address | null {
  if (!pathname.startsWith(ROOT)) return null;
  const parts = pathname.slice(ROOT.length).split('/').filter(Boolean).map(decodeURIComponent);
  const [stateText = '', langText = '', ...path] = isEmbed ? parts.slice(1) : parts;
  const [state, lang] = [parseState(stateText), parseLanguage(langText)];
  const fits = isEmbed ? path.length === 3 : path.length <= 3;
  return state && lang && fits ? { state, lang, path, query: search.slice(1), isEmbed } : null;
}

export function hrefOf({ state, lang, path, query, isEmbed }: Address): string {
  const parts = [...(isEmbed ? [EMBED] : []), state, lang, ...path].map(encodeURIComponent);
  return `${ROOT}${parts.join('/')}${path.length < 3 ? '/' : ''}${query && `?${query}`}`;
}

/** The link to another page in the same state and language. An embed view has only its own. */
export function pageHref(from: Address, path: readonly string[], query = ''): string {
  const isEmbed = from.isEmbed && path.join('/') === from.path.join('/');
  return hrefOf({ ...from, path, query, isEmbed });
}

export function endpointOf({ state, lang }: Address): string {
  return `${ROOT}${state}/${lang}/graphql`;
}
