// The open cubes as DCAT-AP 3. Every resource has an IRI, so that a harvester knows it the next time.
import type { Literal, NamedNode } from 'n3';
import type { OpenCube } from '../../catalogue/open-cubes.js';
import { MEDIA_TYPES } from '../../export/formats.js';
import { WHOLE_FORMATS, type WholeFormat } from '../../export/whole.js';
import { isoDate, type PeriodUnit } from '../../model/time/period.js';
import { isScannable } from '../../query/scan.js';
import { literal, typed, type RdfStatement } from '../../rdf/turtle.js';
import { wholePath } from '../download/whole.js';
import { languagesOf, pageUrl, servedLanguages, urlOf, type PublicSite } from './site.js';
import { describe, euCode, iri, languageIri, texts } from './vocabulary.js';

const PUBLIC = euCode('access-right', 'PUBLIC');
const FORMAT_NAMES = { csv: 'CSV', parquet: 'Parquet' } as const;

/** The finest first. */
const DURATIONS: readonly (readonly [PeriodUnit, string])[] = [
  ['DAY', 'P1D'],
  ['WEEK', 'P7D'],
  ['MONTH', 'P1M'],
  ['QUARTER', 'P3M'],
  ['HALF', 'P6M'],
  ['YEAR', 'P1Y'],
];

/** The resources that all cubes refer to. Those that the operator has not told of are undefined. */
type Shared = Record<'publisher' | 'contact' | 'licence', NamedNode | undefined>;

export function* catalogueStatements(
  site: PublicSite,
  cubes: readonly OpenCube[],
): Generator<RdfStatement> {
  const own = (fragment: string): NamedNode => iri(`${site.root}/catalogue.ttl#${fragment}`);
  const names = texts(site.publisher);
  const publisher = names.length > 0 ? own('publisher') : undefined;
  const contact = site.contactEmail ? own('contact') : undefined;
  const licence = site.licence ? iri(site.licence) : undefined;
  const [home, api] = [iri(`${site.root}/`), iri(urlOf(site, 'graphql'))];
  const languages = languageIris([...new Set(cubes.flatMap(languagesOf))]);
  const latest = cubes.reduce((time, one) => Math.max(time, Number(one.updatedAt)), 0);
  function* datasets(): Generator<NamedNode> {
    for (const cube of cubes) yield iri(pageUrl(site, cube));
  }

  yield* describe(own('catalogue'), 'dcat:Catalog', [
    ['dct:title', texts(site.catalogueTitle, site.publisher)],
    ['dct:description', texts(site.catalogueDescription, site.catalogueTitle, site.publisher)],
    ['dct:publisher', publisher],
    ['dct:license', licence],
    ['dct:language', languages],
    ['dct:modified', latest > 0 ? instant(new Date(latest)) : null],
    ['foaf:homepage', home],
    ['dcat:service', api],
    ['dcat:dataset', datasets()],
  ]);
  yield* describe(api, 'dcat:DataService', [
    ['dct:title', literal('GraphQL API')],
    ['dcat:endpointURL', api],
    ['dct:publisher', publisher],
    ['dct:license', licence],
    ['dcat:servesDataset', datasets()],
  ]);
  if (publisher) yield* describe(publisher, 'foaf:Agent', [['foaf:name', names]]);
  if (contact) {
    yield* describe(contact, 'vcard:Kind', [
      ['vcard:fn', names],
      ['vcard:hasEmail', iri(`mailto:${site.contactEmail}`)],
    ]);
  }
  // Validators look for the class of each value in the document itself.
  if (licence) yield* describe(licence, 'dct:LicenseDocument');
  yield* describe(home, 'foaf:Document');
  yield* describe(PUBLIC, 'dct:RightsStatement');
  for (const language of languages) yield* describe(language, 'dct:LinguisticSystem');
  for (const format of WHOLE_FORMATS) {
    yield* describe(fileType(format), 'dct:MediaTypeOrExtent');
    yield* describe(mediaType(format), 'dct:MediaType');
  }
  for (const cube of cubes) yield* datasetStatements(site, cube, { publisher, contact, licence });
}

function* datasetStatements(
  site: PublicSite,
  cube: OpenCube,
  shared: Shared,
): Generator<RdfStatement> {
  const { path, periods, updatedAt } = cube;
  const url = pageUrl(site, cube);
  const served = servedLanguages(site, cube);
  const pages = served.map((lang) => iri(pageUrl(site, cube, lang)));
  const files = (isScannable(cube) ? served : []).flatMap((lang) =>
    WHOLE_FORMATS.map((format) => {
      const file = urlOf(site, 'prod', lang, ...wholePath(path, format));
      return { lang, format, file: iri(file), distribution: iri(`${file}#distribution`) };
    }),
  );
  const key = [{ lang: null, value: path }];
  const modified = updatedAt && instant(updatedAt);
  const sources = texts(cube.sources);
  const [period, source] = [iri(`${url}#period`), iri(`${url}#source`)];
  const duration = DURATIONS.find(([unit]) => periods?.units.includes(unit))?.[1];

  yield* describe(iri(url), 'dcat:Dataset', [
    ['dct:identifier', literal(path)],
    ['dct:title', texts(cube.names, key)],
    ['dct:description', texts(cube.descriptions, cube.names, key)],
    ['dcat:keyword', cube.topics.flatMap(keywordsOf)],
    ['dct:publisher', shared.publisher],
    ['dcat:contactPoint', shared.contact],
    ['dct:accessRights', PUBLIC],
    ['dct:language', languageIris(languagesOf(cube))],
    ['dct:modified', modified],
    ['dct:temporal', periods && period],
    ['dcat:temporalResolution', duration ? typed(duration, 'duration') : null],
    ['dct:provenance', sources.length > 0 ? source : null],
    ['dcat:landingPage', pages],
    ['dcat:distribution', files.map(({ distribution }) => distribution)],
  ]);
  if (periods) {
    yield* describe(period, 'dct:PeriodOfTime', [
      ['dcat:startDate', typed(isoDate(periods.start), 'date')],
      ['dcat:endDate', typed(isoDate(periods.end), 'date')],
    ]);
  }
  if (sources.length > 0)
    yield* describe(source, 'dct:ProvenanceStatement', [['rdfs:label', sources]]);
  for (const page of pages) yield* describe(page, 'foaf:Document');
  for (const { lang, format, file, distribution } of files) {
    const title = FORMAT_NAMES[format] + (served.length > 1 ? ` (${lang})` : '');
    yield* describe(distribution, 'dcat:Distribution', [
      ['dct:title', literal(title)],
      ['dcat:accessURL', file],
      ['dcat:downloadURL', file],
      ['dct:format', fileType(format)],
      ['dcat:mediaType', mediaType(format)],
      ['dct:language', languagesOf(cube).includes(lang) ? languageIri(lang) : null],
      ['dct:license', shared.licence],
      ['dct:modified', modified],
    ]);
  }
}

/** A name without a language only stands in for those that have one. */
function keywordsOf({ names }: OpenCube['topics'][number]): RdfStatement[2][] {
  return texts(
    names.filter(({ lang }) => lang !== null),
    names,
  );
}

function languageIris(tags: readonly string[]): NamedNode[] {
  return [...new Map(tags.map(languageIri).map((one) => [one.value, one])).values()];
}

function instant(date: Date): Literal {
  return typed(date.toISOString(), 'dateTime');
}

function fileType(format: WholeFormat): NamedNode {
  return euCode('file-type', format.toUpperCase());
}

function mediaType(format: WholeFormat): NamedNode {
  const type = MEDIA_TYPES[format].replace(/;.*/, '');
  return iri(`http://www.iana.org/assignments/media-types/${type}`);
}
