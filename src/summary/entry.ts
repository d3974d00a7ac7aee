import { cubesOf, lockedError } from '../catalogue/access.js';
import type { ListedCube, ListedDataset } from '../catalogue/listed.js';
import { findDataset, openCatalogue, splitPath, type RunChoice } from '../catalogue/listing.js';
import type { Others } from '../catalogue/search.js';
import { openDataset, type CubeEntry, type DatasetView } from '../catalogue/view.js';
import type { Described, Document, Triple } from '../model/dataset.js';
import { KuutioError, required } from '../model/errors.js';
import { parseLanguage } from '../model/language.js';
import { notFound, quote } from '../model/suggest.js';
import type { RequestContext } from '../request/context.js';
import { cubeNamedIn, rootOf } from './document.js';
import { attempt, SummaryFault } from './fault.js';
import { caseless } from './grammar.js';
import { parseTemplate } from './template.js';
import { childrenOf, type Element } from './xml.js';

/** A summary as its dataset lists it. Only its names may be read until its cube is opened. */
export interface SummaryEntry<Owner extends ListedDataset = DatasetView> {
  readonly owner: Owner;
  readonly document: Document;
  readonly path: string;
}

/** One whose dataset may not have been loaded. */
export type ListedSummary = SummaryEntry<ListedDataset>;

export function summariesOf<Owner extends ListedDataset>(owner: Owner): SummaryEntry<Owner>[] {
  return owner.dataset.documents
    .filter(({ kind }) => kind === 'summary')
    .map((document) => ({ owner, document, path: `${owner.entry.path}/${document.key}` }));
}

/** Finds a summary by its key, or failing that by the id in its XML. */
export function summaryIn<Owner extends ListedDataset>(
  owner: Owner,
  key: string,
): SummaryEntry<Owner> {
  const entries = summariesOf(owner);
  const found =
    entries.find(({ document }) => document.key === key) ??
    entries.find(({ document }) => caseless(document.key) === caseless(key)) ??
    entries.find(
      (entry) => caseless(readable(entry)?.attributes.get('id') ?? '/') === caseless(key),
    );
  if (found) return found;
  const keys = entries.map(({ document }) => document.key);
  throw notFound(`Dataset ${quote(owner.entry.path)} has no summary`, key, keys);
}

/** `path` is subject/dataset/summary. */
export async function findSummary(
  requestContext: RequestContext,
  path: string,
  run: RunChoice,
): Promise<SummaryEntry> {
  const [datasetPath, key] = splitPath(path);
  const catalogue = await openCatalogue(requestContext, run.state, run.lang);
  return summaryIn(await openDataset(findDataset(catalogue, datasetPath, run.runId)), key);
}

/** The `<summary>` element, unless the XML cannot be read. */
export function readable({ document }: ListedSummary): Element | undefined {
  const root = rootOf(document);
  return root instanceof SummaryFault ? undefined : root;
}

export function contentsOf(entry: SummaryEntry): { root: Element; cube: CubeEntry } | SummaryFault;
export function contentsOf(
  entry: ListedSummary,
): { root: Element; cube: ListedCube } | SummaryFault;
export function contentsOf(
  entry: ListedSummary,
): { root: Element; cube: ListedCube } | SummaryFault {
  const root = rootOf(entry.document);
  if (root instanceof SummaryFault) return root;
  const cube = attempt(() => cubeNamedIn(root, entry.owner.dataset.cubes));
  if (cube instanceof SummaryFault) return cube;
  return { root, cube: required(cubesOf(entry.owner).find((one) => one.cube === cube)) };
}

/** The fault may quote the XML, so it is told only to a caller who can open some cube. */
export function brokenSummary(
  { owner, path }: SummaryEntry,
  { line, message }: SummaryFault,
): KuutioError {
  if (cubesOf(owner).every(({ locked }) => locked))
    return lockedError(`Summary ${quote(path)}`, owner);
  return new KuutioError(
    'BAD_DATASET',
    `Summary ${quote(path)} is broken at line ${line}. ${message}`,
  );
}

/**
 * A text for listings, which must not reveal choices or values: conditional parts are dropped, and
 * placeholders become "…".
 */
function staticText(element: Element): string {
  const parts = attempt(() => parseTemplate(element.text, element));
  if (parts instanceof SummaryFault) return element.text;
  return parts
    .filter(({ conditions }) => conditions.length === 0)
    .map(({ content }) => (typeof content === 'string' ? content : '…'))
    .join('')
    .replace(/\s+/g, ' ')
    .trim();
}

function namesIn(entry: ListedSummary, name: 'title' | 'subject'): Triple[] {
  const root = readable(entry);
  return (root ? childrenOf(root, name) : [])
    .map((element) => ({
      ref: entry.path,
      predicate: 'name',
      lang: parseLanguage(element.attributes.get('lang') ?? '') ?? null,
      value: staticText(element),
    }))
    .filter(({ value }) => /[\p{L}\p{N}]/u.test(value));
}

/** A summary's names are its titles, else its subjects. */
export function describeSummary(entry: ListedSummary): Described {
  const titles = namesIn(entry, 'title');
  return { key: entry.document.key, about: titles.length > 0 ? titles : namesIn(entry, 'subject') };
}

/** A search finds a summary by its subjects too, unless it is locked. */
export const searchableSummaries: Others<ListedSummary> = (owner) =>
  summariesOf(owner).map((hit) => {
    const { key, about } = describeSummary(hit);
    const contents = contentsOf(hit);
    const shown = contents instanceof SummaryFault ? undefined : contents.cube;
    const subjects = shown && !shown.locked ? namesIn(hit, 'subject') : [];
    return { hit, thing: { key, about: [...about, ...subjects] }, cubeKey: shown?.cube.key };
  });
