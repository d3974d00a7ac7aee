// The shape of a site's settings. Each fault is an issue whose message follows its place.
import path from 'node:path';
import { z } from 'zod';
import { codeOf, InputError, messageOf } from '../model/errors.js';
import type { Names } from '../model/headings.js';
import { parseLanguage } from '../model/language.js';
import { didYouMean, quote } from '../model/suggest.js';
import { parseWebUrl } from '../protocols/harvest/settings.js';
import type { Site, SiteImage } from '../protocols/pages/site.js';
import { gapsIn, wordsFor } from '../protocols/pages/words/index.js';
import { COLOURS, variablesOf } from './colours.js';
import { readImage } from './image.js';

/** Stands for the language of a text that is given for all of them. */
export const ANY_LANGUAGE = '*';

const MAX_LISTED = 10;

/** An object in which an unknown key is a fault. The other keys are checked all the same. */
function onlyKeys<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodType<z.infer<z.ZodObject<Shape>>> {
  const keys = Object.keys(shape);
  const offer = (key: string): string =>
    didYouMean(key, keys) || (keys.length > MAX_LISTED ? '' : ` The keys are ${keys.join(', ')}.`);
  return z.preprocess((value, context) => {
    const given = typeof value === 'object' && value && !Array.isArray(value) ? value : {};
    for (const key of Object.keys(given).filter((one) => !keys.includes(one))) {
      const message = `there is no such key.${offer(key)}`;
      context.addIssue({ code: 'unrecognized_keys', keys: [key], path: [key], message });
    }
    return value;
  }, z.object(shape));
}

const text = z.string().trim().min(1, 'this is empty.');

function languageOf(given: string): string | undefined {
  return /^\s*[a-z]{2,3}([-_]|\s*$)/i.test(given) ? parseLanguage(given) : undefined;
}

function notLanguage(given: string): string {
  return `${quote(given)} is not a language code such as fi, sv or en.`;
}

const language = z.string().transform((given, context) => {
  const lang = languageOf(given);
  if (lang === undefined) context.addIssue(notLanguage(given));
  return lang ?? z.NEVER;
});

function byLanguage<T>(value: z.ZodType<T>, anyLanguage?: string): z.ZodType<[string, T][]> {
  const expected = `this should be ${anyLanguage ? 'a text in quotes, or ' : ''}an object by language, such as { "fi": … }.`;
  const error = ({ input }: { input?: unknown }): string | undefined =>
    input === undefined ? undefined : expected;
  return z.record(z.string(), value, { error }).transform((values, context) => {
    const found = new Map<string, T>();
    for (const [key, one] of Object.entries(values)) {
      const lang = key === anyLanguage ? key : languageOf(key);
      const message = lang === undefined ? notLanguage(key) : `${lang} is given twice.`;
      if (lang !== undefined && !found.has(lang)) found.set(lang, one);
      else context.addIssue({ code: 'custom', path: [key], message });
    }
    return [...found];
  });
}

/** One text for all readers, or one for each language. */
function localized(value: z.ZodType<string>): z.ZodType<Names> {
  return z
    .preprocess(
      (given) => (typeof given === 'string' ? { [ANY_LANGUAGE]: given } : given),
      byLanguage(value, ANY_LANGUAGE).refine(({ length }) => length > 0, 'this is empty.'),
    )
    .transform((all) =>
      all.map(([lang, one]) => ({ lang: lang === ANY_LANGUAGE ? null : lang, value: one })),
    );
}

const address = text.transform((given, context) => {
  const isMail = /^mailto:[^\s@]+@[^\s@]/i.test(given) && URL.canParse(given);
  const url = isMail ? new URL(given) : parseWebUrl(given);
  if (!url) context.addIssue(`${quote(given)} is not an https:, http: or mailto: address.`);
  return url?.href ?? z.NEVER;
});

function image(folder: string): z.ZodType<SiteImage> {
  return text.transform((file, context) => {
    try {
      return readImage(path.resolve(folder, file));
    } catch (error) {
      if (!(error instanceof InputError) && !codeOf(error)) throw error;
      context.addIssue(messageOf(error));
      return z.NEVER;
    }
  });
}

function inPlaceOf(original: string): z.ZodType<string> {
  const listed = (one: string): string => gapsIn(one).join(' and ') || 'no gaps';
  return text.superRefine((given, context) => {
    if (given !== '' && listed(given) !== listed(original))
      context.addIssue(
        `this has ${listed(given)}, but must have ${listed(original)}, like ${quote(original)}.`,
      );
  });
}

function interfaceTexts(): z.ZodType<Record<string, string>> {
  const shape = Object.entries(wordsFor('en')).map(
    ([key, original]) => [key, inPlaceOf(original).optional()] as const,
  );
  return onlyKeys(Object.fromEntries(shape)).transform((texts) =>
    Object.fromEntries(Object.entries(texts).flatMap(([key, one]) => (one ? [[key, one]] : []))),
  );
}

/** `folder` is where the paths of images start from. */
export function siteShape(folder: string): z.ZodType<Site> {
  return onlyKeys({
    name: localized(text).optional(),
    logo: image(folder).optional(),
    icon: image(folder).optional(),
    colours: onlyKeys(COLOURS).transform(variablesOf).optional(),
    links: z.array(onlyKeys({ text: localized(text), url: localized(address) })).optional(),
    languages: z
      .array(language)
      .min(1, 'this is empty. Leave it out to offer all the languages of the data.')
      .transform((all) => [...new Set(all)])
      .optional(),
    texts: byLanguage(interfaceTexts())
      .transform((all) => Object.fromEntries(all))
      .optional(),
  });
}
