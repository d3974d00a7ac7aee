// The protocol of sitemaps.org.
import type { OpenCube } from '../../catalogue/open-cubes.js';
import { escapeMarkup } from '../../export/markup.js';
import { pageUrl, servedLanguages, urlOf, type PublicSite } from './site.js';

/** The most addresses that one sitemap may have. */
const MAX_URLS = 50_000;

/**
 * The page of each cube in each language. Where those are too many for one file, it is an index of
 * parts, numbered from 1. Undefined for a part that there is not.
 */
export function sitemapText(
  site: PublicSite,
  cubes: readonly OpenCube[],
  part?: number,
): Iterable<string> | undefined {
  const pages = cubes.flatMap((cube) =>
    servedLanguages(site, cube).map((lang) => ({ cube, lang })),
  );
  const parts = Math.ceil(pages.length / MAX_URLS);
  if (part === undefined && parts > 1) {
    const urls = Array.from({ length: parts }, (_, at) => urlOf(site, `sitemap-${at + 1}.xml`));
    return document('sitemapindex', urls, (url) => `<sitemap>${location(url)}</sitemap>`);
  }
  if (part !== undefined && part > parts) return undefined;
  const start = ((part ?? 1) - 1) * MAX_URLS;
  return document('urlset', pages.slice(start, start + MAX_URLS), ({ cube, lang }) => {
    const modified = cube.updatedAt ? `<lastmod>${cube.updatedAt.toISOString()}</lastmod>` : '';
    return `<url>${location(pageUrl(site, cube, lang))}${modified}</url>`;
  });
}

function location(url: string): string {
  return `<loc>${escapeMarkup(url)}</loc>`;
}

function* document<T>(
  element: string,
  items: readonly T[],
  write: (item: T) => string,
): Generator<string> {
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield `<${element} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n`;
  for (const item of items) yield `${write(item)}\n`;
  yield `</${element}>\n`;
}
