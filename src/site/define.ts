import type { z } from 'zod';
import { InputError } from '../model/errors.js';
import type { Site } from '../protocols/pages/site.js';
import { ANY_LANGUAGE, siteShape } from './shapes.js';

/** One text for all readers, or one for each language: `{ fi: 'Tilastot', sv: 'Statistik' }`. */
export type Localized = string | Readonly<Record<string, string>>;

/** What a site's file holds. */
export interface SiteSettings {
  readonly name?: Localized;
  /** The path of an image. */
  readonly logo?: string;
  /** The path of an image for the browser's tab. By default the logo. */
  readonly icon?: string;
  readonly colours?: Readonly<Partial<Record<'header' | 'headings' | 'links', string>>>;
  /** For the footer. */
  readonly links?: readonly { readonly text: Localized; readonly url: Localized }[];
  /** The only ones to offer, in order. */
  readonly languages?: readonly string[];
  /** Interface texts by language and key. */
  readonly texts?: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

export type KeyPath = readonly (string | number)[];

const KINDS: Readonly<Record<string, string>> = {
  string: 'a text in quotes',
  array: 'a list in [ ]',
  object: 'an object in { }',
};

function wrongType(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== 'invalid_type') return undefined;
  return issue.input === undefined
    ? 'this is missing.'
    : `this should be ${KINDS[issue.expected] ?? issue.expected}.`;
}

/** Fails with all the faults, each after the place that `locate` gives for it. */
export function checkSite(value: unknown, folder: string, locate: (at: KeyPath) => string): Site {
  const { data, error } = siteShape(folder).safeParse(value, { error: wrongType });
  if (!error) return data;
  const faults = error.issues.map(({ path, message }) => {
    const at = path.flatMap((key) => (typeof key === 'symbol' || key === ANY_LANGUAGE ? [] : key));
    const keys = at.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('');
    return [locate(at), keys.replace(/^\./, ''), message].filter(Boolean).join(': ');
  });
  throw new InputError(faults.join('\n'));
}

/**
 * Checks a site that is given in code. The paths of its images start from the working directory.
 *
 * @example createGateway({ providers, site: defineSite({ name: 'Statistics', logo: 'logo.svg' }) })
 */
export function defineSite(settings: SiteSettings): Site {
  return checkSite(settings, '.', () => 'site');
}
