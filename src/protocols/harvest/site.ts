import type { OpenCube } from '../../catalogue/open-cubes.js';
import { parseLanguage } from '../../model/language.js';
import type { Harvesting } from './settings.js';

/** A gateway as the outside world sees it. */
export interface Site extends Harvesting {
  /** The absolute URL of its root, without a last slash. */
  readonly root: string;
  /** The server's own language. */
  readonly lang: string;
}

export function urlOf({ root }: Site, ...parts: readonly string[]): string {
  return [root, ...parts.map(encodeURIComponent)].join('/');
}

/** Without a language, the address that leads to the page in the reader's own. */
export function pageUrl(site: Site, { path }: OpenCube, lang = 'api'): string {
  return urlOf(site, 'prod', lang, ...path.split('/'));
}

export function languagesOf({ languages }: OpenCube): string[] {
  return [...new Set(languages.flatMap((one) => parseLanguage(one) ?? []))];
}

/** The languages that a cube has pages and files in. One that names none is served in the server's. */
export function servedLanguages(site: Site, cube: OpenCube): string[] {
  const languages = languagesOf(cube);
  return languages.length > 0 ? languages : [site.lang];
}
