import { LRUCache } from 'lru-cache';
import type { Position, Side } from '../model/box.js';
import type { Cube, CubeContents, Dataset, Dimension, Hierarchy, Node } from '../model/dataset.js';
import { KuutioError, present } from '../model/errors.js';
import { remember } from '../model/group.js';
import { chooseLanguage, type Language } from '../model/language.js';
import { byKey, quote } from '../model/suggest.js';
import { buildTree, type Opened, type Tree } from '../model/tree.js';
import type { Source } from '../providers/provider.js';
import { credentialsOf, findDataset, openCatalogue, splitPath } from './catalogue.js';
import type { DatasetEntry, RunChoice } from './catalogue.js';
import { noteUse } from './usage.js';
import { oncePerVisit, type Visit } from './visit.js';

/** A loaded dataset, with the caller's language and the passwords that they hold. */
export interface DatasetView {
  readonly entry: DatasetEntry;
  readonly dataset: Dataset;
  readonly language: Language;
  readonly opened: ReadonlySet<string>;
}

/** A cube as its dataset lists it. Only its names may be read from this. */
export interface CubeEntry {
  readonly owner: DatasetView;
  readonly cube: Cube;
  readonly path: string;
  readonly locked: boolean;
}

/** A cube that is open to the caller. Only `openCube` makes one, and all else is read through it. */
export interface CubeView extends CubeEntry, CubeContents {
  readonly visit: Visit;
  readonly language: Language;
  /** Whether no node is closed to the caller. */
  readonly opensAll: boolean;
  tree(hierarchy: Hierarchy): Tree;
  /** Set where the cube stands beside others, and its trees hold their nodes too. */
  readonly widened?: {
    /** The cube's own position for one in those trees, if it has one. */
    own(position: Position): Position | undefined;
    shown(node: Node): NodeView;
  };
  /** Set where cells count only one side of a split. */
  readonly split?: { readonly side: Side; readonly whole: CubeView };
}

/** A node, and the cube that it was reached through. */
export interface NodeView {
  readonly view: CubeView;
  readonly node: Node;
}

/** A node that a cell stands at, as it is served. */
export function nodeView(view: CubeView, node: Node): NodeView {
  return view.widened?.shown(node) ?? { view: view.split?.whole ?? view, node };
}

export function passwordsOf({ cubes, nodePasswords }: Dataset): string[] {
  return [...nodePasswords, ...cubes.flatMap((cube) => cube.passwords)];
}

const loadSource = oncePerVisit((visit, source: Source) => {
  async function load(): Promise<Omit<DatasetView, 'entry'>> {
    visit.readsLive ||= source.runId === null;
    const dataset = await source.load();
    const credentials = await credentialsOf(visit);
    const bound = dataset.cubes.flatMap((cube) => cube.viewPasswords ?? []);
    const stored = [...passwordsOf(dataset), ...bound.map(({ password }) => password)];
    return {
      dataset,
      language: chooseLanguage(visit.caller.languages, dataset.languages, visit.service.lang),
      opened: await credentials.matches(`${source.subject}/${source.key}`, stored),
    };
  }
  return visit.track(load());
});

export async function openDataset(entry: DatasetEntry): Promise<DatasetView> {
  return { entry, ...(await loadSource(entry.catalogue.visit, entry.source)) };
}

export function cubesOf(owner: DatasetView): CubeEntry[] {
  const { dataset, opened, entry } = owner;
  return dataset.cubes.map((cube) => {
    const passwords = [...cube.passwords, ...dataset.nodePasswords];
    const locked = passwords.length > 0 && !passwords.some((password) => opened.has(password));
    return { owner, cube, locked, path: `${entry.path}/${cube.key}` };
  });
}

/** `path` is subject/dataset/cube, or subject/dataset where the dataset has one cube. */
export async function findCube(
  visit: Visit,
  path: string,
  run: RunChoice = {},
): Promise<CubeEntry> {
  const [datasetPath, key] = splitPath(path);
  const catalogue = await openCatalogue(visit, run.state);
  const cubes = cubesOf(await openDataset(findDataset(catalogue, datasetPath, run.runId)));
  const lead = `Dataset ${quote(datasetPath)} has`;
  if (key === '' && cubes.length > 1) {
    const paths = cubes.map((entry) => quote(entry.path)).join(', ');
    throw new KuutioError('AMBIGUOUS', `${lead} several cubes. Name one of ${paths}.`);
  }
  const keyed = cubes.map((entry) => ({ key: entry.cube.key, entry }));
  const found = (key === '' && cubes[0]) || byKey(keyed, key, `${lead} no cube`).entry;
  if (!found.locked) noteUse(found.owner, found.cube.key);
  return found;
}

export function lockedError(what: string, { entry }: DatasetView): KuutioError {
  const token = entry.catalogue.credentials.hasBadToken ? ' The token is not valid any more.' : '';
  const way = 'Send its password by HTTP Basic, or a token from `unlock`.';
  return new KuutioError('LOCKED', `${what} is locked.${token} ${way}`);
}

const contentsOf = oncePerVisit((visit, cube: Cube) => visit.track(cube.contents()));

const viewOf = oncePerVisit(async (visit, entry: CubeEntry): Promise<CubeView> => {
  const { owner, cube } = entry;
  if (entry.locked) throw lockedError(`Cube ${quote(entry.path)}`, owner);
  const { language } = owner;
  const holdsOwn = cube.passwords.some((password) => owner.opened.has(password));
  const opened = holdsOwn || owner.dataset.nodePasswords.length === 0 ? 'all' : owner.opened;
  const trees = new Map<Hierarchy, Tree>();
  const contents = await contentsOf(visit, cube);
  const tree = (hierarchy: Hierarchy): Tree =>
    remember(trees, hierarchy, () => sharedTree(hierarchy, language, opened));
  // An object that starts with a spread gets a shape of its own in Node 20, and slows all its readers.
  return { visit, language, opensAll: opened === 'all', tree, ...entry, ...contents };
});

export function openCube(entry: CubeEntry): Promise<CubeView> {
  return viewOf(entry.owner.entry.catalogue.visit, entry);
}

const TREES_PER_HIERARCHY = 12;
const sharedTrees = new WeakMap<Hierarchy, LRUCache<string, Tree>>();

/** Callers with the same language and passwords see the same tree, so it is built once. */
function sharedTree(hierarchy: Hierarchy, language: Language, opened: Opened): Tree {
  const create = (): LRUCache<string, Tree> => new LRUCache({ max: TREES_PER_HIERARCHY });
  const key = JSON.stringify([language, opened === 'all' ? opened : [...opened].sort()]);
  return remember(remember(sharedTrees, hierarchy, create), key, () =>
    buildTree(hierarchy, language, opened),
  );
}

export function findDimension(view: CubeView, key: string): Dimension {
  const broken = view.broken?.find((part) => part.kind === 'dimension' && part.key === key);
  if (broken) throw broken.error;
  return byKey(view.dimensions, key, () => `Cube ${quote(view.path)} has no dimension`);
}

/** The tree of a dimension's default hierarchy. */
export function mainTree(view: CubeView, dimension: Dimension): Tree {
  return view.tree(dimension.hierarchies[0]);
}

export function measureTree(view: CubeView): Tree {
  return mainTree(view, present(view.dimensions.at(-1)));
}

/** The measures that are listed, in order. */
export function measuresOf(view: CubeView): NodeView[] {
  return measureTree(view).listed.flatMap((node) => (node.measure ? [{ view, node }] : []));
}
