import type { Position, SplitSide } from '../model/box.js';
import { MEASURE } from '../model/dataset.js';
import type { Cube, CubeContents, Dataset, Dimension, Hierarchy, Node } from '../model/dataset.js';
import { KuutioError, required } from '../model/errors.js';
import type { Formula } from '../model/formula/parse.js';
import { chooseLanguage, plainValue, type Language } from '../model/language.js';
import { getOrCreate } from '../model/maps.js';
import { byKey, quote } from '../model/suggest.js';
import type { Opened, Tree } from '../model/tree.js';
import type { DatasetVersion } from '../providers/provider.js';
import { oncePerRequest, RequestContext } from '../request/context.js';
import { cubesOf, lockedError, openedIn, passwordsOf } from './access.js';
import { isLoaded, type ListedCube } from './listed.js';
import { credentialsOf, findDataset, openCatalogue, replacementsOf, splitPath } from './listing.js';
import type { DatasetEntry, RunChoice } from './listing.js';
import { restrictedBy, restrictedTree, type Restriction } from './older-runs.js';
import { prepareSharedTree, sharedTree } from './shared-trees.js';
import { logUse } from './usage.js';

/** A loaded dataset, with the caller's language and the passwords that they hold. */
export interface DatasetView {
  readonly entry: DatasetEntry;
  readonly dataset: Dataset;
  readonly language: Language;
  readonly opened: ReadonlySet<string>;
  /** Set on a run that has been replaced by one with passwords or denied cubes. */
  readonly restrictions?: ReadonlyMap<Cube, Restriction>;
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
  readonly requestContext: RequestContext;
  readonly language: Language;
  /** Whether no node is closed to the caller. */
  readonly opensAll: boolean;
  /** In a live cube, only the levels down to `depth` are sure to have all their members. */
  tree(hierarchy: Hierarchy, depth?: number): Tree;
  /** Set where the cube stands beside others, and its trees hold their nodes too. */
  readonly widened?: {
    /** The cube's own position for one in those trees, if it has one. */
    own(position: Position): Position | undefined;
    /** What each cube has for a node of those trees. It is served as the first. */
    twins(node: Node): NodeView[];
    /** Its shared dimensions, by the name that the caller used and by every cube's key. */
    readonly shared: ReadonlyMap<string, Dimension>;
    readonly areAllLive: boolean;
  };
  /** Set where the request has added measures of its own. */
  readonly computed?: {
    readonly formulas: ReadonlyMap<Node, Formula<NodeView>>;
    /** Set where they use several cubes. This one then has only the dimensions that those share. */
    readonly cubes?: readonly CubeView[];
    /** The cube without them, or the first of those. */
    readonly stored: CubeView;
    /** Plain data, from which this view can be made again. */
    readonly recipe: object;
  };
  /** Set where the request rounds every measure alike. */
  readonly decimals?: number | null;
  /** Set where cells count only one side of a split. */
  readonly split?: { readonly side: SplitSide; readonly whole: CubeView };
}

/** A node, and the cube that it was reached through. */
export interface NodeView {
  readonly view: CubeView;
  readonly node: Node;
  /** Where cubes stand side by side: the dimension that they share, which may be another cube's. */
  readonly sharedAs?: DimensionView;
}

/** A dimension, and the cube that it was reached through. */
export interface DimensionView {
  readonly view: CubeView;
  readonly dimension: Dimension;
}

/** A node that a cell stands at, as it is served. */
export function nodeView(view: CubeView, node: Node): NodeView {
  if (view.computed?.formulas.has(node)) return { view: view.split?.whole ?? view, node };
  return view.widened?.twins(node)[0] ?? { view: view.split?.whole ?? view, node };
}

/** The runs that a request has loaded, or is loading. */
export const versionsLoadedIn = oncePerRequest<void, Set<DatasetVersion>>(() => new Set());

const loadVersion = oncePerRequest((requestContext, version: DatasetVersion) => {
  versionsLoadedIn(requestContext).add(version);
  async function load(): Promise<Pick<DatasetView, 'dataset' | 'opened'>> {
    requestContext.readsLive ||= version.runId === null;
    const dataset = await version.load();
    const credentials = await credentialsOf(requestContext);
    const bound = dataset.cubes.flatMap((cube) => cube.viewPasswords ?? []);
    const stored = [...passwordsOf(dataset), ...bound.map(({ password }) => password)];
    return {
      dataset,
      opened: await credentials.matches(`${version.subject}/${version.key}`, stored),
    };
  }
  return requestContext.track(load());
});

async function openRun(entry: DatasetEntry): Promise<DatasetView> {
  const { requestContext, languages } = entry.catalogue;
  const { dataset, opened } = await loadVersion(requestContext, entry.version);
  const language = chooseLanguage(languages, dataset.languages, requestContext.service.lang);
  return { entry, dataset, language, opened };
}

export async function openDataset(entry: DatasetEntry): Promise<DatasetView> {
  const own = await openRun(entry);
  const currents = (await Promise.all(replacementsOf(entry).map(openRun))).filter(
    ({ dataset }) => passwordsOf(dataset).length > 0 || dataset.cubes.some((cube) => cube.denied),
  );
  if (currents.length === 0) return own;
  return entry.catalogue.requestContext.track(restrictedBy(own, currents, openCube));
}

/** `path` is subject/dataset/cube, or subject/dataset where the dataset has one cube. */
export async function findCube(
  requestContext: RequestContext,
  path: string,
  run: RunChoice = {},
): Promise<CubeEntry> {
  const [datasetPath, key] = splitPath(path);
  const catalogue = await openCatalogue(requestContext, run.state, run.lang);
  const cubes = cubesOf(await openDataset(findDataset(catalogue, datasetPath, run.runId)));
  const lead = `Dataset ${quote(datasetPath)} has`;
  if (key === '' && cubes.length > 1) {
    const paths = cubes.map((entry) => quote(entry.path)).join(', ');
    throw new KuutioError('AMBIGUOUS', `${lead} several cubes. Name one of ${paths}.`);
  }
  const keyed = cubes.map((entry) => ({ key: entry.cube.key, entry }));
  const found = (key === '' && cubes[0]) || byKey(keyed, key, `${lead} no cube`).entry;
  if (!found.locked) logUse(found);
  return found;
}

const contentsOf = oncePerRequest((requestContext, cube: Cube) => {
  let contents: Promise<CubeContents> | undefined;
  return (opened: Opened) =>
    (contents ??= requestContext.track(cube.contents(requestContext.restarts, opened)));
});

const viewOf = oncePerRequest(async (requestContext, entry: CubeEntry): Promise<CubeView> => {
  const { owner, cube } = entry;
  if (entry.locked) throw lockedError(`Cube ${quote(entry.path)}`, owner);
  const { language } = owner;
  const opened = openedIn(entry);
  const partial = owner.restrictions?.get(cube)?.partial ?? [];
  const opensAll = opened === 'all' && partial.length === 0;
  const trees = new Map<Hierarchy, Tree>();
  const contents = await contentsOf(requestContext, cube)(opened);
  const tree = (hierarchy: Hierarchy, depth?: number): Tree => {
    if (depth !== 0) contents.live?.membersOf(hierarchy)?.readLevels(depth);
    return getOrCreate(trees, hierarchy, () =>
      requestContext.untimed(() =>
        restrictedTree(sharedTree(hierarchy, language, opened), partial),
      ),
    );
  };
  // An object that starts with a spread gets a shape of its own in Node 20, and slows all its readers.
  return { requestContext, language, opensAll, tree, ...entry, ...contents };
});

/** A cube that the index listed, from its loaded dataset. */
export const loadCube = oncePerRequest(
  async (_, { owner, cube }: ListedCube): Promise<CubeEntry> => {
    const keyed = cubesOf(await openDataset(owner.entry)).map((entry) => ({
      key: entry.cube.key,
      entry,
    }));
    return byKey(keyed, cube.key, `Dataset ${quote(owner.entry.path)} has no cube`).entry;
  },
);

export function openCube(entry: ListedCube): Promise<CubeView> {
  const { requestContext } = entry.owner.entry.catalogue;
  if (isLoaded(entry)) return viewOf(requestContext, entry);
  if (entry.locked) return Promise.reject(lockedError(`Cube ${quote(entry.path)}`, entry.owner));
  return loadCube(requestContext, entry).then(openCube);
}

/** Opens a cube and works on it, within the request's limits on time. */
export async function withCube<T>(entry: ListedCube, work: (view: CubeView) => T): Promise<T> {
  const view = await openCube(entry);
  await buildLargeTrees(view);
  return view.requestContext.timedInTurn(() => work(view));
}

/** Sorting so many nodes takes long enough to need turns. */
export const LARGE_TREE = 10_000;

export async function buildLargeTrees(view: CubeView): Promise<void> {
  const { requestContext, dimensions, language } = view;
  for (const {
    hierarchies: [main],
  } of dimensions) {
    if (main.nodes.size < LARGE_TREE) continue;
    await requestContext.track(prepareSharedTree(main, language, openedIn(view)));
    // The view keeps it, should other callers' trees push it out of the shared ones.
    view.tree(main, 0);
  }
}

/** The tree of a dimension's default hierarchy. */
export function mainTree(view: CubeView, dimension: Dimension): Tree {
  return view.tree(dimension.hierarchies[0]);
}

/** A tree that has every node that the request has met, and their ancestors. It reads no members. */
export function treeSoFar(view: CubeView, hierarchy: Hierarchy): Tree {
  return view.tree(hierarchy, 0);
}

export function measureTree(view: CubeView): Tree {
  return mainTree(view, required(view.dimensions.at(-1)));
}

/** The measures that are listed, in order. */
export function measuresOf(view: CubeView): NodeView[] {
  return measureTree(view).listed.flatMap((node) => (node.measure ? [{ view, node }] : []));
}

/** Makes sure of some dimensions' roles, where those show only from members that are not read yet. */
export function readRoles(view: CubeView, dimensions = view.dimensions): void {
  // One that is declared to be time wins over any that look like it.
  if (dimensions.some(({ about }) => plainValue(about, 'role') === 'time')) return;
  for (const { role, hierarchies } of dimensions) {
    if (role === null) view.live?.membersOf(hierarchies[0])?.readSmallLevels(1);
  }
}

/** For an answer that is written as it is sent, and so cannot start again for want of members. */
export function readAllMembers(view: CubeView): void {
  const hierarchies = view.dimensions.flatMap((dimension) => dimension.hierarchies);
  for (const hierarchy of hierarchies) view.live?.membersOf(hierarchy)?.readLevels();
}

/** Whether a dimension can be cut anywhere. Beside a cube of stored totals, none can. */
export function takesCuts({ live, widened }: CubeView, { key }: Dimension): boolean {
  return live !== undefined && widened?.areAllLive !== false && key !== MEASURE;
}
