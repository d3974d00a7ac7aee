import { findCube, measureTree, openCube } from '../../catalogue/view.js';
import type { CubeView, NodeView } from '../../catalogue/view.js';
import { MEASURE, type Node } from '../../model/dataset.js';
import { KuutioError, required } from '../../model/errors.js';
import { findNode } from '../../model/find-nodes.js';
import { getOrCreate, groupBy } from '../../model/maps.js';
import type { Selection } from '../../model/selection.js';
import type { State } from '../../model/state.js';
import { quote } from '../../model/suggest.js';
import type { RequestContext } from '../../request/context.js';
import type { Axis } from '../axis.js';
import { selectSlice, type Slice } from '../slice.js';
import { shareDimensions, widen } from './widen.js';

/** A cube's path, and a measure's key, code or name. */
export interface MeasureRef {
  readonly cube: string;
  readonly measure: string;
}

/** The measures that are referred to, each once, and with one view for each cube. */
export async function findMeasures(
  requestContext: RequestContext,
  refs: readonly MeasureRef[],
  state?: State | null,
): Promise<NodeView[]> {
  const views = new Map<string, Promise<CubeView>>();
  const found = new Map<string, NodeView>();
  for (const { cube, measure } of refs) {
    const entry = await findCube(requestContext, cube, { state });
    const view = await getOrCreate(views, entry.path, () => openCube(entry));
    const node = findMeasure(view, measure);
    found.set(JSON.stringify([view.path, node.key]), { view, node });
  }
  return [...found.values()];
}

function findMeasure(view: CubeView, name: string): Node {
  const broken = view.broken?.find(({ kind, key }) => kind === MEASURE && key === name);
  if (broken) throw broken.error;
  try {
    const node = findNode(measureTree(view), ['key', 'code', 'name'], name);
    if (node.measure) return node;
    throw new KuutioError('BAD_SELECTION', `${quote(name)} is a folder. Name a measure in it.`);
  } catch (error) {
    if (!(error instanceof KuutioError)) throw error;
    throw new KuutioError(error.extensions.code, `In cube ${quote(view.path)}: ${error.message}`);
  }
}

/** Measures side by side, as the last axis. Each cube is read alone, and matched by node. */
export function sliceAcross(
  measures: readonly NodeView[],
  by: readonly Selection[],
  where: readonly Selection[],
): Slice {
  const [first] = measures;
  if (!first) throw new KuutioError('BAD_SELECTION', '`measures` needs at least one measure.');
  const cubes = [...groupBy(measures, ({ view }) => view)].sort(([a], [b]) =>
    a.path < b.path ? -1 : 1,
  );
  const views = cubes.map(([view]) => view);
  const shared = shareDimensions(views, [...by, ...where]);

  const parts = cubes.map(([view, own]) => {
    const pick = { dimension: MEASURE, keys: own.map(({ node }) => node.key) };
    return { own, slice: selectSlice(widen(view, shared), [...by, pick], where) };
  });
  const columns = measures.map((measure) => {
    const { own, slice } = required(parts.find((part) => part.own.includes(measure)));
    return { slice, width: own.length, at: own.indexOf(measure) };
  });
  const axes = by.map(({ dimension: name }, at): Axis => {
    const { shownAs, names } = required(shared.find((one) => one.names.includes(name)));
    return { ...shownAs, aliases: names, nodes: required(parts[0]?.slice.axes[at]).nodes };
  });
  const fixed = groupBy(
    parts.flatMap(({ slice }) => slice.fixed),
    ({ node }) => JSON.stringify([node.hierarchy.dimension.key, node.ref]),
  );
  return {
    axes: [
      ...axes,
      { view: first.view, dimension: first.node.hierarchy.dimension, nodes: measures },
    ],
    fixed: [...fixed.values()].map(([node]) => required(node)),
    size: parts.reduce((size, { slice }) => size + slice.size, 0),
    cell(index) {
      const { slice, width, at } = required(columns[index % columns.length]);
      return slice.cell(Math.floor(index / columns.length) * width + at);
    },
    read: () => Promise.all(parts.map(({ slice }) => slice.read())),
  };
}
