// The server writes these into each page, and the browser reads them from there.
import type { SiteLanguages } from './languages.js';

/** The id of the JSON data block that holds them. */
export const SETTINGS_ID = 'settings';

/** An embed view's path is its page's, after this. */
export const EMBED = 'embed';

/** The end of a path that names a summary starts with this. */
export const SUMMARY = 'summary_';

/** The site, in the page's language. */
export interface PageSettings {
  readonly name: string;
  readonly publisher: string | null;
  /** The name of its file among the assets. */
  readonly logo: string | null;
  /** Values for the CSS variables of `base.css`. */
  readonly colours: Readonly<Record<string, string>>;
  readonly links: readonly { readonly text: string; readonly url: string }[];
  readonly languages: SiteLanguages;
  /** Each language's name for itself. A browser knows fewer of them than the server does. */
  readonly languageNames: Readonly<Record<string, string>>;
  /** The interface texts that the site gives in place of the built-in ones. */
  readonly texts: Readonly<Record<string, string>>;
  /** Where the public sees the gateway's root, if the operator has told. */
  readonly publicUrl: string | null;
  /** Whether other sites may frame this document. It then takes no password, wherever it leads. */
  readonly isEmbed: boolean;
}

export function pageTitle(title: string | null, siteName: string): string {
  return title === null || title === siteName ? siteName : `${title} – ${siteName}`;
}
