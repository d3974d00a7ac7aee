// What a page is about, as far as anyone may know. A current run is known from the index.
import { cubesOf, isReadable } from '../../catalogue/access.js';
import { indexDataset, listDataset } from '../../catalogue/indexed.js';
import { findDataset, findSubject, openCatalogue } from '../../catalogue/listing.js';
import type { Catalogue } from '../../catalogue/listing.js';
import { measuresOf, toOpenCube, type OpenCube } from '../../catalogue/open-cubes.js';
import { placingIn, topicTreeOf } from '../../catalogue/topics.js';
import { KuutioError } from '../../model/errors.js';
import type { Names } from '../../model/headings.js';
import type { RequestContext } from '../../request/context.js';
import { contentsOf, describeSummary, summaryIn } from '../../summary/entry.js';
import { SummaryFault } from '../../summary/fault.js';
import { SUMMARY } from './page-settings.js';

/** A published page that anyone may read. */
export interface OpenPage {
  /** Empty on the front page. */
  readonly names: Names;
  /** Those of its dataset, if it has one. */
  readonly languages?: readonly string[];
  readonly cube?: OpenCube & { readonly measures: readonly Names[] };
}

/** Only a sure "no" is `missing`. What is locked, unpublished or out of order is `undescribed`. */
export type Finding = OpenPage | 'undescribed' | 'missing';

/** `requestContext` must hold no credentials. */
export async function lookUp(
  requestContext: RequestContext,
  path: readonly string[],
  runId: string | null | undefined,
): Promise<Finding> {
  if (path.length > 3) return 'missing';
  try {
    const catalogue = await openCatalogue(requestContext);
    const found = await (path.length < 2
      ? findListing(catalogue, path[0])
      : findInDataset(catalogue, path, runId));
    return catalogue.state === 'prod' || found === 'missing' ? found : 'undescribed';
  } catch (error) {
    if (!(error instanceof KuutioError)) throw error;
    return error.extensions.code === 'NOT_FOUND' ? 'missing' : 'undescribed';
  }
}

function orKey(names: Names, key: string): Names {
  return names.length > 0 ? names : [{ lang: null, value: key }];
}

async function findListing(catalogue: Catalogue, subject: string | undefined): Promise<Finding> {
  if (subject === undefined) return { names: [] };
  findSubject(catalogue, subject);
  const { subjects } = await topicTreeOf(catalogue);
  const names = subjects.find(({ topic }) => topic.key === subject)?.topic.names;
  return { names: orKey(names ?? [], subject) };
}

async function findInDataset(
  catalogue: Catalogue,
  [subject, key = '', item]: readonly string[],
  runId: string | null | undefined,
): Promise<Finding> {
  const entry = findDataset(catalogue, `${subject}/${key}`, item === undefined ? null : runId);
  const owner = await listDataset(entry);
  const { languages } = owner.dataset;
  const cubes = cubesOf(owner);
  const place = (await placingIn(catalogue))(entry);
  if (item === undefined)
    return cubes.some(({ locked }) => !locked) ? { names: orKey(place.names, key) } : 'undescribed';

  const isCurrent = runId == null;
  if (item.startsWith(SUMMARY)) {
    const summary = summaryIn(owner, item.slice(SUMMARY.length));
    const contents = contentsOf(summary);
    if (!isCurrent || contents instanceof SummaryFault || contents.cube.locked)
      return 'undescribed';
    return { names: orKey(describeSummary(summary).about, summary.document.key), languages };
  }

  if (!cubes.some(({ cube }) => cube.key === item)) return 'missing';
  const dataset = isCurrent ? await indexDataset(entry) : null;
  const cube = dataset?.cubes.find((one) => one.cube.key === item);
  if (!dataset || !cube || !isReadable(cube)) return 'undescribed';
  const open = { ...toOpenCube(dataset, cube, place), measures: measuresOf(dataset, cube) };
  return { names: orKey(open.names, item), languages, cube: open };
}
