// Which of a dataset's shapes belong to which level, where no summary says.
import { treeSoFar, type CubeView } from '../catalogue/view.js';
import { MEASURE } from '../model/dataset.js';
import type { Dimension, Hierarchy, Level, Node } from '../model/dataset.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { listNodes } from '../query/live/members.js';
import { caseless } from './grammar.js';
import { layersIn, shapeOf, type ShapeLayer } from './shapes.js';

/** How many members of a star's level are tried, so that a large one is not read whole. */
const SAMPLE = 1000;

interface Match {
  readonly hierarchy: Hierarchy;
  readonly level: Level;
  readonly layer: ShapeLayer;
  /** The nodes that the layer has a shape for, of so many that were tried. */
  readonly nodes: readonly Node[];
  readonly tried: number;
}

function isNamedAfter({ names }: ShapeLayer, { key }: Dimension | Level): boolean {
  return names.includes(caseless(key));
}

/** Codes such as 1 and 2 occur in any dimension, so a name or a role goes before a match. */
function candidatesFor({ dimensions }: CubeView, layer: ShapeLayer): Dimension[] {
  const possible = dimensions.filter(({ key, role }) => key !== MEASURE && role !== 'time');
  const named = possible.filter((dimension) =>
    [dimension, ...dimension.hierarchies.flatMap(({ levels }) => levels)].some((one) =>
      isNamedAfter(layer, one),
    ),
  );
  const places = possible.filter(({ role }) => role === 'geo');
  return [named, places].find((found) => found.length > 0) ?? possible;
}

/** Closed nodes count too, or an open region could get the shape of a closed town with its code. */
function nodesToTry(view: CubeView, hierarchy: Hierarchy): Map<Level, readonly Node[]> {
  if (!view.live) return groupBy(hierarchy.nodes.values(), ({ level }) => level);
  return new Map(
    treeSoFar(view, hierarchy).levels.map((level) => [
      level,
      listNodes(view, hierarchy, { level: level.key, first: SAMPLE }),
    ]),
  );
}

/** The levels that a layer's shapes stand for. They are all of one dimension. */
function matchesOf(view: CubeView, layer: ShapeLayer): Match[] {
  const all = candidatesFor(view, layer)
    .flatMap(({ hierarchies }) => hierarchies)
    .flatMap((hierarchy) =>
      [...nodesToTry(view, hierarchy)].map(([level, tried]) => {
        const nodes = tried.filter((node) => shapeOf(layer, node));
        return { hierarchy, level, layer, nodes, tried: tried.length };
      }),
    )
    .filter(({ nodes }) => nodes.length > 0)
    .sort(bySureness);
  const best = all.find(isLikely);
  const own = all.filter(({ hierarchy }) => hierarchy.dimension === best?.hierarchy.dimension);
  // A shape is one place. Where a region and a town share its code, the surer level has it.
  return [...groupBy(own, ({ hierarchy }) => hierarchy).values()].flatMap((matches) => {
    const taken = new Set<unknown>();
    return matches.filter(({ nodes }) => {
      const shapes = nodes.map((node) => shapeOf(layer, node));
      if (shapes.some((shape) => taken.has(shape))) return false;
      for (const shape of shapes) taken.add(shape);
      return true;
    });
  });
}

function bySureness(a: Match, b: Match): number {
  const named = ({ layer, level }: Match): number => Number(isNamedAfter(layer, level));
  return named(b) - named(a) || b.nodes.length - a.nodes.length;
}

/** Mere numbers must account for half of the shapes: the sexes 1 and 2 are not two of the towns. */
function isLikely({ hierarchy: { dimension }, level, layer, nodes, tried }: Match): boolean {
  if (dimension.role === 'geo' || [dimension, level].some((one) => isNamedAfter(layer, one))) {
    return true;
  }
  const areNumbers = nodes.every(({ code, key }) => /^\d+$/.test(code ?? key));
  const shapes = Math.min(SAMPLE, new Set(layer.shapes.values()).size);
  return nodes.length * 2 >= (areNumbers ? shapes : Math.min(shapes, tried));
}

const matches = new WeakMap<object, readonly Match[]>();

export function layerAt(
  view: CubeView,
  hierarchy: Hierarchy,
  level: Level,
): ShapeLayer | undefined {
  // A star's members may change between requests. A run's never do.
  const all = getOrCreate(matches, view.live ? view : view.dimensions, () =>
    layersIn(view.owner.dataset.documents)
      .flatMap((layer) => matchesOf(view, layer))
      .sort(bySureness),
  );
  return all.find((one) => one.hierarchy === hierarchy && one.level === level)?.layer;
}
