import { nameIn, type Names } from '../../model/headings.js';
import { baseLanguage, type Language } from '../../model/language.js';
import type { Harvesting } from '../harvest/settings.js';
import { ownName, type SiteLanguages } from './languages.js';
import type { PageSettings } from './page-settings.js';

export interface SiteImage {
  /** Its name among the assets, which holds a hash of the content. */
  readonly name: string;
  readonly type: string;
  readonly bytes: Uint8Array;
}

/** What makes the pages an office's own. `readSite` and `defineSite` check one and give it. */
export interface Site {
  readonly name?: Names;
  readonly logo?: SiteImage;
  /** For the browser's tab. */
  readonly icon?: SiteImage;
  /** Values for the pages' CSS variables. */
  readonly colours?: Readonly<Record<string, string>>;
  readonly links?: readonly { readonly text: Names; readonly url: Names }[];
  readonly languages?: readonly string[];
  /** By language and key. */
  readonly texts?: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

export interface Publishing extends Harvesting {
  /** The name, logo, colours, links, languages and texts of the pages. */
  readonly site?: Site;
}

/** The site's name stands in for the catalogue's title and publisher, where those are not given. */
export function withSiteName(options: Publishing): Publishing {
  const orName = (names: Names | undefined): Names | undefined =>
    names?.length ? names : options.site?.name;
  return {
    ...options,
    publisher: orName(options.publisher),
    catalogueTitle: orName(options.catalogueTitle),
  };
}

export function pageSettings(
  { site = {}, publisher, catalogueTitle, publicUrl }: Publishing,
  language: Language,
  languages: SiteLanguages,
  isEmbed: boolean,
): PageSettings {
  const text = (names: Names = []): string | null => nameIn(names, language);
  const { asked } = language;
  return {
    name: text(site.name) ?? text(catalogueTitle) ?? text(publisher) ?? 'Kuutio',
    publisher: text(publisher),
    logo: site.logo?.name ?? null,
    colours: site.colours ?? {},
    links: (site.links ?? []).map((link) => ({
      text: text(link.text) ?? '',
      url: text(link.url) ?? '',
    })),
    languages,
    languageNames: Object.fromEntries(languages.catalogue.map((lang) => [lang, ownName(lang)])),
    texts: { ...site.texts?.[baseLanguage(asked)], ...site.texts?.[asked] },
    publicUrl: publicUrl ?? null,
    isEmbed,
  };
}
