// The server writes these into each page, and the browser reads them from there.

/** The id of the JSON data block that holds them. */
export const SETTINGS_ID = 'settings';

/** An embed view's path is its page's, after this. */
export const EMBED = 'embed';

/** The end of a path that names a summary starts with this. */
export const SUMMARY = 'summary_';

/** The site, in the page's language. */
export interface PageSettings {
  readonly name: string;
  /** Whether other sites may frame this document. It then takes no password, wherever it leads. */
  readonly isEmbed: boolean;
}
