import { MEASURE } from '../../../src/model/dataset.js';
import { required } from '../../../src/model/errors.js';
import { byKey, quote } from '../../../src/model/suggest.js';
import type { Words } from '../../../src/protocols/pages/words/index.js';
import type { Api } from '../api/client.js';
import { AnchorDocument, CubeDocument } from '../api/operations.generated.js';
import type { AnchorFragment, CubeQuery, Selection } from '../api/operations.generated.js';
import type { Page } from '../shell/page.js';

type Answer = NonNullable<CubeQuery['cube']>;
export type Dimension = NonNullable<Answer['dimensions']>[number];
export type Hierarchy = Dimension['hierarchies'][number];

/** A cube's metadata, and the means to query the cube. */
export interface Cube extends Answer {
  readonly dimensions: readonly Dimension[];
  readonly api: Api;
  readonly words: Words;
  /** The variables by which every operation names the cube. */
  readonly at: { readonly path: string; readonly runId: string | null };
  /** The query string that `pivot` is the layout of. It comes along to save a request. */
  readonly openedAt: string;
}

export async function loadCube({ api, words, address }: Page, at: Cube['at']): Promise<Cube> {
  const { query } = address;
  const cube = required(
    (await api.browse(CubeDocument, { ...at, parameters: query }, 'pivot', 'related')).cube,
  );
  return { ...cube, dimensions: cube.dimensions ?? [], api, words, at, openedAt: query };
}

export async function anchorOf(cube: Cube, select: Selection): Promise<AnchorFragment> {
  return required((await cube.api.ask(AnchorDocument, { ...cube.at, select })).cube?.nodes?.[0]);
}

export function dimensionOf(cube: Cube, key: string): Dimension {
  return byKey(cube.dimensions, key, `Cube ${quote(cube.path)} has no dimension`);
}

/** With null, the default hierarchy. */
export function hierarchyOf({ hierarchies }: Dimension, key: string | null): Hierarchy {
  return hierarchies.find((one) => one.key === key) ?? required(hierarchies[0]);
}

/** How many nodes there are below the root. */
export function sizeOf({ levels }: Hierarchy): number {
  return levels.reduce((sum, { size }) => sum + size, 0);
}

/** Whether a filter may hold several nodes, which the cube then adds up. */
export function takesSets(cube: Cube, dimension: string): boolean {
  return dimension !== MEASURE && cube.features.includes('SET_FILTERS');
}

/** False for a root that was made up to hold the other nodes, and for a folder of measures. */
export function holdsValues(dimension: Dimension, key: string, childCount: number): boolean {
  if (dimension.key === MEASURE) return childCount === 0;
  return !dimension.hierarchies.some(({ root }) => root.key === key && root.total === '0');
}
