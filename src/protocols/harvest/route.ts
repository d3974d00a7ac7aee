import { createHash } from 'node:crypto';
import { openCubes, type OpenCube } from '../../catalogue/open-cubes.js';
import { chunksOf } from '../../export/chunks.js';
import { MEDIA_TYPES } from '../../export/formats.js';
import { jsonLdText } from '../../export/json-ld.js';
import { fileResponse, taggedResponse } from '../../http/file.js';
import { HttpError, isRead, type Exchange, type Route } from '../../http/route.js';
import { quote } from '../../model/suggest.js';
import { each } from '../../model/work.js';
import { typed, turtleText, type RdfStatement } from '../../rdf/turtle.js';
import type { Publishing } from '../pages/site.js';
import { catalogueStatements } from './dcat.js';
import { checkHarvesting } from './settings.js';
import { keepPrivate, publicSiteOf, urlOf, type PublicSite } from './site.js';
import { sitemapText } from './sitemap.js';
import { DCAT_PREFIXES, describe, iri } from './vocabulary.js';

const FILE = /^(?:catalogue\.(?:ttl|jsonld)|sitemap(?:-([1-9]\d{0,5}))?\.xml|robots\.txt)$/;
const PAGE_CUBES = 500;

/** `/catalogue.ttl`, `/catalogue.jsonld`, `/sitemap.xml` and `/robots.txt`. They are the same for all. */
export function harvestRoute(options: Publishing): Route {
  const settings = checkHarvesting(options);
  let isWarned = false;
  return async (exchange) => {
    const { request, segments, service } = exchange;
    const [name, part] = FILE.exec(segments.join('/')) ?? [];
    if (!name || !isRead(request)) return undefined;
    const site = publicSiteOf(exchange, settings, options.site?.languages);
    if (!site) throw new HttpError(400, 'The Host and X-Forwarded headers make no valid address.');

    if (name.startsWith('catalogue') && !site.publisher?.length && !isWarned) {
      isWarned = true;
      service.log.warn({}, 'The catalogue has no publisher, which DCAT-AP needs. Give --publisher');
    }
    return keepPrivate(await answer(exchange, site, name, part), settings);
  };
}

async function answer(
  exchange: Exchange,
  site: PublicSite,
  name: string,
  part: string | undefined,
): Promise<Response> {
  const { request, service, url } = exchange;
  if (name === 'robots.txt') {
    const map = service.states.includes('prod') ? `Sitemap: ${urlOf(site, 'sitemap.xml')}\n` : '';
    const text = chunksOf([`User-agent: *\nDisallow:\n${map}`]);
    return fileResponse(request, 'text/plain; charset=utf-8', text);
  }
  const page = name.startsWith('catalogue') ? pageOf(url) : undefined;
  const paging = page ? { first: PAGE_CUBES, offset: (page - 1) * PAGE_CUBES } : {};
  const requestContext = exchange.createContext();
  const { total, cubes } = await openCubes(requestContext, paging);
  const hash = createHash('sha256').update(JSON.stringify([name, page, total, site]));
  await requestContext.inTurns(each(cubes, (cube) => hash.update(JSON.stringify(cube))));

  return taggedResponse(request, hash.digest('base64url'), () => {
    if (name.startsWith('sitemap')) {
      const text = sitemapText(site, cubes, part === undefined ? undefined : Number(part));
      if (!text) throw new HttpError(404, `The sitemap has no part ${part}.`);
      return fileResponse(request, 'text/xml; charset=utf-8', chunksOf(text));
    }
    if (page && page > 1 && cubes.length === 0) {
      throw new HttpError(404, `The catalogue has no page ${page}.`);
    }
    const statements = page
      ? pageStatements(site, cubes, { name, page, total })
      : catalogueStatements(site, cubes);
    return name.endsWith('.ttl')
      ? fileResponse(request, MEDIA_TYPES.ttl, chunksOf(turtleText(statements, DCAT_PREFIXES)))
      : fileResponse(
          request,
          'application/ld+json',
          chunksOf(jsonLdText(statements, DCAT_PREFIXES)),
        );
  });
}

function pageOf({ searchParams }: URL): number | undefined {
  const text = searchParams.get('page');
  if (text === null) return undefined;
  if (/^[1-9]\d{0,5}$/.test(text)) return Number(text);
  throw new HttpError(400, `${quote(text)} is not a page. They are numbered from 1.`);
}

/** CKAN takes only so large a file, and follows these links to the rest. */
function* pageStatements(
  site: PublicSite,
  cubes: readonly OpenCube[],
  { name, page, total }: { name: string; page: number; total: number },
): Generator<RdfStatement> {
  const link = (number: number): RdfStatement[0] => iri(`${urlOf(site, name)}?page=${number}`);
  yield* describe(link(page), 'hydra:PagedCollection', [
    ['hydra:totalItems', typed(String(total), 'integer')],
    ['hydra:next', page * PAGE_CUBES < total ? link(page + 1) : null],
  ]);
  yield* catalogueStatements(site, cubes);
}
