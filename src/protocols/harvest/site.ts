import type { OpenCube } from '../../catalogue/open-cubes.js';
import type { Exchange } from '../../http/route.js';
import { parseLanguage } from '../../model/language.js';
import { bestOf, limitedTo } from '../pages/languages.js';
import { publicRoot } from '../tiku/address.js';
import { parseRoot, type Harvesting } from './settings.js';

/** A gateway as the outside world sees it. */
export interface PublicSite extends Harvesting {
  /** The absolute URL of its root, without a last slash. */
  readonly root: string;
  /** The server's own language. */
  readonly lang: string;
  /** The only languages that it offers, if it has such a list. */
  readonly listed?: readonly string[] | undefined;
}

/** Undefined where there is no public URL, and the request's headers make none. */
export function publicSiteOf(
  exchange: Exchange,
  settings: Harvesting,
  listed: PublicSite['listed'],
): PublicSite | undefined {
  const root = settings.publicUrl ?? parseRoot(publicRoot(exchange));
  return root ? { ...settings, root, listed, lang: exchange.service.lang } : undefined;
}

/** Without a public URL, addresses are the caller's own word, which no cache may pass on to another. */
export function keepPrivate(response: Response, { publicUrl }: Harvesting): Response {
  if (!publicUrl) response.headers.set('cache-control', 'private, no-cache');
  return response;
}

export function urlOf({ root }: PublicSite, ...parts: readonly string[]): string {
  return [root, ...parts.map(encodeURIComponent)].join('/');
}

/** Without a language, the address that leads to the page in the reader's own. */
export function pageUrl(site: PublicSite, { path }: OpenCube, lang = 'api'): string {
  return urlOf(site, 'prod', lang, ...path.split('/'));
}

export function languagesOf({ languages }: OpenCube): string[] {
  return [...new Set(languages.flatMap((one) => parseLanguage(one) ?? []))];
}

/** The languages that a cube's pages and files are listed in. One that has none on offer gets one. */
export function servedLanguages({ listed, lang }: PublicSite, cube: OpenCube): string[] {
  const languages = listed ? limitedTo(listed, cube.languages) : languagesOf(cube);
  return languages.length > 0 ? languages : [bestOf(listed ?? [], [lang]) ?? listed?.[0] ?? lang];
}
