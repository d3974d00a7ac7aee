import { isUtf8 } from 'node:buffer';
import { parseLanguage } from '../model/language.js';
import type { State } from '../model/state.js';
import { quote } from '../model/suggest.js';
import type { Caller } from '../request/service.js';
import { cookieOf, TOKEN_COOKIE } from './cookies.js';
import { HttpError } from './route.js';

const MAX_LANGUAGES = 10;

/** What a URL's path says of the state and the language. */
export interface PathDefaults {
  readonly state?: State;
  readonly lang?: string;
  /** Leaves out the request's credentials, for an answer that is the same for all. */
  readonly isAnonymous?: boolean;
}

/** The language is `?lang=`, else the path's, else `Accept-Language`. */
export function callerOf(
  request: Request,
  url: URL,
  address: string,
  defaults: PathDefaults,
): Caller {
  const asked = url.searchParams.get('lang') || defaults.lang;
  const lang = asked === undefined ? undefined : parseLanguage(asked);
  if (asked !== undefined && lang === undefined) {
    throw new HttpError(400, `${quote(asked)} is not a language code such as fi, sv or en.`);
  }
  const [, scheme = '', credentials = ''] =
    /^(\S+) +(\S+)/.exec(request.headers.get('authorization') ?? '') ?? [];
  return {
    state: defaults.state ?? 'prod',
    languages: lang ? [lang] : acceptedLanguages(request.headers.get('accept-language') ?? ''),
    address,
    password: scheme.toLowerCase() === 'basic' ? basicPassword(credentials) : null,
    token: scheme.toLowerCase() === 'bearer' ? credentials : cookieOf(request, TOKEN_COOKIE),
    ...(defaults.isAnonymous && { password: null, token: null }),
  };
}

export function hasCredentials(request: Request): boolean {
  return request.headers.has('authorization') || cookieOf(request, TOKEN_COOKIE) !== null;
}

function basicPassword(credentials: string): string {
  const bytes = Buffer.from(credentials, 'base64');
  // Some clients, such as Python's requests, send Latin-1.
  const text = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  return text.slice(text.indexOf(':') + 1);
}

function acceptedLanguages(header: string): string[] {
  return header
    .split(',', MAX_LANGUAGES)
    .map((entry) => {
      const [tag = '', weight = '1'] = entry.split(/;\s*q=/i);
      return { tag, weight: Number(weight) };
    })
    .filter(({ tag, weight }) => weight > 0 && /^\s*\w/.test(tag))
    .sort((a, b) => b.weight - a.weight)
    .flatMap(({ tag }) => parseLanguage(tag) ?? []);
}
