// What may be told to the outside world of the published cubes, as for DCAT or a sitemap.
import { pageBounds, type Paging } from '../model/arrange.js';
import { openAbout } from '../model/catalogue-index.js';
import type { Feature } from '../model/dataset.js';
import type { Names } from '../model/headings.js';
import type { PeriodUnit } from '../model/time/period.js';
import type { RequestContext } from '../request/context.js';
import { cubesOf, isReadable } from './access.js';
import { cubesShowing, indexedDatasets, type IndexedDataset } from './indexed.js';
import type { KnownCube } from './listed.js';
import { openCatalogue } from './listing.js';
import { updatedAt } from './notes.js';
import { lineOf, placingIn, type Place, type Topic } from './topics.js';

export interface OpenCube {
  /** subject/dataset/cube */
  readonly path: string;
  /** The languages of its dataset. */
  readonly languages: readonly string[];
  readonly names: Names;
  readonly descriptions: Names;
  readonly sources: Names;
  readonly updatedAt: Date | null;
  readonly features: readonly Feature[];
  /** The first and last day, as `Period` counts days. Null without periods, and for a star model. */
  readonly periods: {
    readonly start: number;
    readonly end: number;
    readonly units: readonly PeriodUnit[];
  } | null;
  /** Its subject, and then its topics from the top down. */
  readonly topics: readonly Topic[];
}

/**
 * A page of the cubes in `prod` whose cells anyone may read, by path. It is the same for every
 * caller, whatever passwords they hold. No run is loaded.
 */
export async function openCubes(
  requestContext: RequestContext,
  paging: Paging = {},
): Promise<{ total: number; cubes: OpenCube[] }> {
  const catalogue = await openCatalogue(requestContext, 'prod');
  const [datasets, placeOf] = await Promise.all([indexedDatasets(catalogue), placingIn(catalogue)]);
  const open = datasets.flatMap(({ owner: held, index }) => {
    const owner = { ...held, opened: new Set<string>() };
    const dataset = { owner, index, cubes: cubesOf(owner) };
    return dataset.cubes.filter(isReadable).map((cube) => ({ dataset, cube }));
  });
  const cubes = open
    .slice(...pageBounds(open.length, paging))
    .map(({ dataset, cube }) => toOpenCube(dataset, cube, placeOf(cube.owner.entry)));
  return { total: open.length, cubes };
}

/** `cube` must be readable, and `dataset` as a caller without passwords sees it. */
export function toOpenCube(dataset: IndexedDataset, cube: KnownCube, place: Place): OpenCube {
  const about = openAbout(cube.cube, cube.owner.dataset);
  const texts = (wanted: string): Names =>
    about.flatMap(({ predicate, lang, value }) => (predicate === wanted ? { lang, value } : []));
  return {
    path: cube.path,
    languages: cube.owner.dataset.languages,
    names: texts('name').length > 0 ? texts('name') : place.names,
    descriptions: texts('description'),
    sources: texts('source'),
    updatedAt: updatedAt(cube),
    features: cube.cube.features,
    periods: periodsOf(dataset, cube),
    topics: lineOf(place.topic),
  };
}

/** The names of each measure of a cube that the caller may see. */
export function measuresOf(dataset: IndexedDataset, cube: KnownCube): Names[] {
  return dataset.index.card.measures
    .filter((measure) => cubesShowing(dataset, measure).includes(cube))
    .map(({ names, code, key }) =>
      names.length > 0 ? names : [{ lang: null, value: code ?? key }],
    );
}

function periodsOf(dataset: IndexedDataset, cube: KnownCube): OpenCube['periods'] {
  const ranges = dataset.index.card.sections.flatMap((section) =>
    section.periods && cubesShowing(dataset, section).includes(cube) ? section.periods : [],
  );
  if (ranges.length === 0) return null;
  return {
    start: ranges.reduce((first, { start }) => Math.min(first, start), Infinity),
    end: ranges.reduce((last, { end }) => Math.max(last, end), -Infinity),
    units: [...new Set(ranges.map(({ unit }) => unit))],
  };
}
