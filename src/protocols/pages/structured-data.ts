// A cube as schema.org's `Dataset`, which Google's Dataset Search reads.
import { MEDIA_TYPES } from '../../export/formats.js';
import { WHOLE_FORMATS } from '../../export/whole.js';
import { nameIn } from '../../model/headings.js';
import type { Language } from '../../model/language.js';
import { isoDate } from '../../model/time/period.js';
import { isScannable } from '../../query/scan.js';
import { wholePath } from '../download/whole.js';
import { pageUrl, servedLanguages, urlOf, type PublicSite } from '../harvest/site.js';
import { bestOf } from './languages.js';
import type { OpenPage } from './look-up.js';
import type { PageSettings } from './page-settings.js';

/** A cube of a table that has no measure column may have thousands. */
const MAX_MEASURES = 100;

export interface DescribedPage {
  readonly language: Language;
  readonly settings: PageSettings;
  readonly title: string;
  readonly description: string;
  /** Its canonical address. */
  readonly url: string;
}

/** What is undefined or empty is not known, and is left out. */
export function datasetOf(
  site: PublicSite,
  cube: NonNullable<OpenPage['cube']>,
  { language, settings, title, description, url }: DescribedPage,
): Record<string, unknown> {
  const { path, periods, topics, measures } = cube;
  const organization = (name: string | null): object | null =>
    name === null ? null : { '@type': 'Organization', name };
  const source = nameIn(cube.sources, language);
  const served = servedLanguages(site, cube);
  const lang = bestOf(served, [language.asked, site.lang]) ?? served[0] ?? site.lang;
  const properties = {
    '@context': 'https://schema.org',
    '@type': 'Dataset',
    // The same as in the DCAT catalogue, and in each language.
    '@id': pageUrl(site, cube),
    identifier: path,
    url,
    name: title,
    description,
    inLanguage: cube.languages.length > 0 ? lang : null,
    keywords: topics.flatMap(({ names }) => nameIn(names, language) ?? []),
    dateModified: cube.updatedAt?.toISOString(),
    creator: organization(source ?? settings.publisher),
    publisher: organization(settings.publisher),
    license: site.licence,
    isAccessibleForFree: true,
    temporalCoverage: periods && `${isoDate(periods.start)}/${isoDate(periods.end)}`,
    variableMeasured: measures
      .slice(0, MAX_MEASURES)
      .flatMap((names) => nameIn(names, language) ?? []),
    includedInDataCatalog: { '@type': 'DataCatalog', name: settings.name, url: `${site.root}/` },
    distribution: (isScannable(cube) ? WHOLE_FORMATS : []).map((format) => ({
      '@type': 'DataDownload',
      encodingFormat: MEDIA_TYPES[format].replace(/;.*/, ''),
      contentUrl: urlOf(site, 'prod', lang, ...wholePath(path, format)),
    })),
  };
  return Object.fromEntries(
    Object.entries(properties).filter(([, value]) =>
      Array.isArray(value) ? value.length > 0 : value != null,
    ),
  );
}
