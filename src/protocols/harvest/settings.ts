import { InputError } from '../../model/errors.js';
import type { Names } from '../../model/headings.js';
import { quote } from '../../model/suggest.js';

/** What the DCAT-AP catalogue, the sitemap and the pages say of the site. What is not given is left out. */
export interface Harvesting {
  /** Where the public sees the gateway's root, with any base path. By default, where a request does. */
  readonly publicUrl?: string;
  /** Who makes the data available. */
  readonly publisher?: Names;
  /** By default the publisher's name. */
  readonly catalogueTitle?: Names;
  /** By default the title. */
  readonly catalogueDescription?: Names;
  /** The URL of the licence that all the open cubes are under. */
  readonly licence?: string;
  readonly contactEmail?: string;
}

/** An `http` or `https` URL in its usual form, unless the text is none or holds credentials. */
export function parseWebUrl(text: string): URL | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return url && /^https?:$/.test(url.protocol) && !url.username && !url.password ? url : undefined;
}

/** A URL that paths can be added to. It has no last slash. */
export function parseRoot(text: string): string | undefined {
  const url = parseWebUrl(text);
  return url && !/[?#]/.test(text) ? url.href.replace(/\/+$/, '') : undefined;
}

export function isEmail(text: string): boolean {
  return /^[^\s@:?#%<>,]+@[^\s@:?#%<>,]+$/.test(text);
}

/** The options in their usual form, and no others. */
export function checkHarvesting(options: Harvesting): Harvesting {
  const { publisher, catalogueTitle, catalogueDescription } = options;
  function valid(
    name: 'publicUrl' | 'licence' | 'contactEmail',
    parse: (text: string) => string | undefined,
  ): string | undefined {
    const text = options[name];
    if (!text) return undefined;
    const parsed = parse(text);
    if (parsed === undefined) throw new InputError(`${quote(text)} is not a valid ${name}.`);
    return parsed;
  }
  return {
    publisher,
    catalogueTitle,
    catalogueDescription,
    publicUrl: valid('publicUrl', parseRoot),
    licence: valid('licence', (text) => parseWebUrl(text)?.href),
    contactEmail: valid('contactEmail', (text) => (isEmail(text) ? text : undefined)),
  };
}
