// What the served HTML says of its page, for those who run no script: search engines and link previews.
import { escapeMarkup } from '../../export/markup.js';
import { nameIn } from '../../model/headings.js';
import type { Language } from '../../model/language.js';
import { servedLanguages, urlOf, type PublicSite } from '../harvest/site.js';
import { bestOf, offeredLanguages } from './languages.js';
import type { OpenPage } from './look-up.js';
import { pageTitle, type PageSettings } from './page-settings.js';
import type { Publishing } from './site.js';
import { datasetOf } from './structured-data.js';
import { wordsFor } from './words/index.js';

/** Dataset Search takes a description of 50 to 5,000 characters. A result shows far less. */
const LENGTH = { least: 50, most: 5000, shown: 300 };

export interface HeadContext {
  readonly options: Publishing;
  /** Undefined where the request's headers make no address. */
  readonly site: PublicSite | undefined;
  readonly path: readonly string[];
  readonly language: Language;
  readonly settings: PageSettings;
}

export function tag(name: string, attributes: Readonly<Record<string, string>>): string {
  const pairs = Object.entries(attributes).map(([key, text]) => ` ${key}="${escapeMarkup(text)}"`);
  return `<${name}${pairs.join('')}>`;
}

/** Without `<`, no text can end the element or open a comment in it. */
export function dataBlock(attributes: Readonly<Record<string, string>>, value: object): string {
  return `${tag('script', attributes)}${JSON.stringify(value).replaceAll('<', '\\u003c')}</script>`;
}

function titleTag(title: string | null, { name }: PageSettings): string {
  return `<title>${escapeMarkup(pageTitle(title, name))}</title>`;
}

export function undescribedHead(settings: PageSettings): string[] {
  return [titleTag(null, settings), tag('meta', { name: 'robots', content: 'noindex' })];
}

/** The app takes the tags with this attribute away when it moves on to another address. */
const OF_PAGE = { 'data-page': '' };

export function describedHead(page: OpenPage, context: HeadContext): string[] {
  const { options, site, path, language, settings } = context;
  const words = wordsFor(language.asked, settings.texts);
  const title = nameIn(page.names, language) ?? words.statistics;
  const description = descriptionOf(page, title, context);
  const shown = clipped(description.replace(/\s+/g, ' '), LENGTH.shown);
  const openGraph = (key: string, content: string): string =>
    tag('meta', { property: `og:${key}`, content, ...OF_PAGE });
  const tags = [
    titleTag(title, settings),
    tag('meta', { name: 'description', content: shown, ...OF_PAGE }),
    openGraph('type', 'website'),
    openGraph('site_name', settings.name),
    openGraph('title', title),
    openGraph('description', shown),
  ];
  if (!site) return tags;

  const urlIn = (lang: string): string =>
    urlOf(site, 'prod', lang, ...path) + (path.length < 3 ? '/' : '');
  const offered = offeredLanguages(settings.languages, page.languages);
  // Any language code gives a page, but only those on offer are not copies of another.
  const originals = page.cube ? [...offered, ...servedLanguages(site, page.cube)] : offered;
  const url = urlIn(bestOf(originals, [language.asked, site.lang]) ?? offered[0] ?? site.lang);
  const image = [options.site?.logo, options.site?.icon].find(
    (one) => one && !/svg|icon/.test(one.type),
  );
  const described = { language, settings, title, description, url };
  return [
    ...tags,
    openGraph('url', url),
    ...(image ? [openGraph('image', urlOf(site, 'assets', image.name))] : []),
    tag('link', { rel: 'canonical', href: url, ...OF_PAGE }),
    ...(offered.length > 1 ? offered : []).map((lang) =>
      tag('link', { rel: 'alternate', hreflang: lang, href: urlIn(lang), ...OF_PAGE }),
    ),
    ...(page.cube
      ? [
          dataBlock(
            { type: 'application/ld+json', ...OF_PAGE },
            datasetOf(site, page.cube, described),
          ),
        ]
      : []),
  ];
}

/** A cube's own description, filled out where it is short or missing. */
function descriptionOf({ cube, names }: OpenPage, title: string, context: HeadContext): string {
  const { options, language, settings } = context;
  const words = wordsFor(language.asked, settings.texts);
  if (!cube) {
    const ofSite = nameIn(options.catalogueDescription ?? [], language) ?? words.welcome;
    return names.length > 0 ? sentences([title, ofSite]) : ofSite;
  }
  const own = nameIn(cube.descriptions, language)?.trim() ?? '';
  if (own.length >= LENGTH.least) return clipped(own, LENGTH.most);
  const source = nameIn(cube.sources, language);
  const parts = [title, own, source ? `${words.source}: ${source}` : '', words.aboutTable];
  return clipped(sentences(parts), LENGTH.most);
}

function sentences(parts: readonly string[]): string {
  return [...new Set(parts.map((part) => part.trim()).filter(Boolean))]
    .map((part) => (/\p{Sentence_Terminal}$/u.test(part) ? part : `${part}.`))
    .join(' ');
}

function clipped(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/\s+\S{0,30}$|\p{Surrogate}$/u, '')}…`;
}
