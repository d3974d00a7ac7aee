import type { RunChoice } from '../../catalogue/listing.js';
import {
  buildLargeTrees,
  findCube,
  LARGE_TREE,
  measureTree,
  openCube,
} from '../../catalogue/view.js';
import type { CubeView, NodeView } from '../../catalogue/view.js';
import { MEASURE, type Node } from '../../model/dataset.js';
import { KuutioError, required } from '../../model/errors.js';
import { findNode } from '../../model/find-nodes.js';
import { nameInFormulas } from '../../model/formula/link.js';
import { getOrCreate, groupBy } from '../../model/maps.js';
import type { Selection } from '../../model/selection.js';
import { quote } from '../../model/suggest.js';
import type { Work } from '../../model/work.js';
import type { RequestContext } from '../../request/context.js';
import type { Axis } from '../axis.js';
import type { Computed } from '../computed/measures.js';
import { selectSlice } from '../slice-plan.js';
import { sliceOver, type Slice } from '../slice.js';
import { computedAcross } from './computed.js';
import { shareDimensions, widen } from './widen.js';

/** A cube's path, and a measure's key, code or name. */
export interface MeasureRef {
  readonly cube: string;
  readonly measure: string;
  /** What formulas call it. */
  readonly as?: string | null;
  /** Not in the API. An id holds it, to lead back to the same run. */
  readonly runId?: string | null;
}

/** A measure, and what the caller has called it. */
export interface FoundMeasure extends NodeView {
  readonly aliases: string[];
  readonly names: string[];
  readonly refs: MeasureRef[];
}

/** The measures that are referred to, each once, and with one view for each cube. */
export async function findMeasures(
  requestContext: RequestContext,
  refs: readonly MeasureRef[],
  chosen: RunChoice = {},
): Promise<FoundMeasure[]> {
  const views = new Map<string, Promise<CubeView>>();
  const found = new Map<string, FoundMeasure>();
  for (const { cube, measure, as, runId } of refs) {
    const entry = await findCube(requestContext, cube, { ...chosen, runId });
    const view = await getOrCreate(views, entry.path, () => openCube(entry));
    await buildLargeTrees(view);
    const node = findMeasure(view, measure);
    const id = JSON.stringify([view.path, node.key]);
    const {
      aliases,
      names,
      refs: own,
    } = getOrCreate(found, id, () => ({
      view,
      node,
      aliases: [],
      names: [],
      refs: [],
    }));
    names.push(measure, nameInFormulas(node), node.key, node.code ?? node.key);
    own.push({ cube: view.path, runId: view.owner.entry.version.runId, measure, as });
    if (as != null) aliases.push(as);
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
export function* sliceAcross(
  measures: readonly FoundMeasure[],
  by: readonly Selection[],
  where: readonly Selection[],
  computed: readonly Computed[] = [],
): Work<Slice> {
  const [first] = measures;
  if (!first) throw new KuutioError('BAD_SELECTION', '`measures` needs at least one measure.');
  const cubes = [...groupBy(measures, ({ view }) => view)].sort(([a], [b]) =>
    a.path < b.path ? -1 : 1,
  );
  const shared = yield* shareDimensions(
    cubes.map(([view]) => view),
    [...by, ...where],
  );
  const widened = new Map(cubes.map(([view]) => [view, widen(view, shared)]));

  const partOf = (view: CubeView, own: readonly NodeView[]): Part => {
    const pick = { dimension: MEASURE, keys: own.map(({ node }) => node.key) };
    return { own, slice: selectSlice(view, [...by, pick], where) };
  };
  const parts: Part[] = [];
  for (const [view, own] of cubes) {
    // Selecting from a large dimension is a long step.
    if (shared.some(({ tree }) => tree.entries.size >= LARGE_TREE)) yield;
    parts.push(partOf(required(widened.get(view)), own));
  }
  const added: NodeView[] = [];
  if (computed.length > 0) {
    const view = computedAcross(measures, widened, computed, { by, where });
    added.push(...[...required(view.computed).formulas.keys()].map((node) => ({ view, node })));
    parts.push(partOf(view, added));
  }

  const shown = [...measures, ...added];
  const columns = shown.map((measure) => {
    const { own, slice } = required(parts.find((part) => part.own.includes(measure)));
    return { slice, width: own.length, at: own.indexOf(measure) };
  });
  const axes = by.map(({ dimension: name }, at): Axis => {
    const { shownAs, names } = required(shared.find((one) => one.names.includes(name)));
    return { ...shownAs, aliases: names, nodes: required(parts[0]?.slice.axes[at]).nodes };
  });
  axes.push({ view: first.view, dimension: first.node.hierarchy.dimension, nodes: shown });
  const fixed = groupBy(
    parts.flatMap(({ slice }) => slice.fixed),
    ({ node }) => JSON.stringify([node.hierarchy.dimension.key, node.ref]),
  );
  return sliceOver(
    { axes, fixed: [...fixed.values()].map(([node]) => required(node)) },
    parts.flatMap(({ slice }) => slice.grids),
    (index) => {
      const { slice, width, at } = required(columns[index % columns.length]);
      return slice.cell(Math.floor(index / columns.length) * width + at);
    },
  );
}

/** Some of the measures, and the slice that has them as its last axis. */
interface Part {
  readonly own: readonly NodeView[];
  readonly slice: Slice;
}
