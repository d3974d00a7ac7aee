import { cubesOf, isReadable, unreadableError } from '../../catalogue/access.js';
import { aboutFor } from '../../catalogue/properties.js';
import { measuresOf, openCube, treeSoFar } from '../../catalogue/view.js';
import type { CubeView, DatasetView } from '../../catalogue/view.js';
import type { Described, Dimension, Node } from '../../model/dataset.js';
import { KuutioError, required } from '../../model/errors.js';
import { matchNodes } from '../../model/find-nodes.js';
import { nameOf, plainValue, propertyOf } from '../../model/language.js';
import { groupBy } from '../../model/maps.js';
import { defaultPosition } from '../../query/coordinate.js';
import {
  avoiding,
  constantFor,
  freeName,
  nameFor,
  nameFromKey,
  nameFromRef,
  typePartFor,
  withoutFactPrefix,
} from './names.js';

/** Something in a dataset, and what the schema calls it. It holds no reference to the dataset. */
export interface NamedPart {
  readonly key: string;
  readonly name: string;
  readonly description: string;
}

export interface DimensionShape extends NamedPart {
  readonly typeName: string;
  readonly isTime: boolean;
  /** The label of the node that it stands at unless selected. */
  readonly defaultLabel: string | null;
  /** Empty where there is only one. */
  readonly hierarchies: readonly NamedPart[];
  readonly levels: readonly NamedPart[];
  /** Empty where there are too many for an enum. */
  readonly nodes: readonly NamedPart[];
}

export interface CubeShape extends NamedPart {
  readonly typeName: string;
  readonly dimensions: readonly DimensionShape[];
  readonly measures: readonly NamedPart[];
}

const MAX_ENUM_NODES = 250;

/** What a cube's field and its rows have besides dimensions and measures. */
const ROW_FIELDS = ['cells'];
const CUBE_ARGUMENTS = ['omit', 'orderBy', 'order', 'first', 'offset'];

/** Two arguments of a cube's field, and a field of its rows. They give way to the dataset's own names. */
export function extraNames(cube: CubeShape): Record<'lang' | 'compute' | 'computed', string> {
  const { dimensions, measures } = cube;
  return {
    lang: freeName('lang', dimensions),
    compute: freeName('compute', dimensions),
    computed: freeName('computed', [...dimensions, ...measures]),
  };
}

/** Clients' caches take a field named `id` for a row's identity, so rows have it as another too. */
export function fieldInRow({ dimensions, measures }: CubeShape, { name }: NamedPart): string {
  return name === 'id' ? freeName(name, [...dimensions, ...measures]) : name;
}

/** The cubes whose cells the caller may read. With none, it fails and says why. */
export async function readableCubes(owner: DatasetView): Promise<CubeView[]> {
  const opened = await Promise.allSettled(cubesOf(owner).filter(isReadable).map(openCube));
  const views = opened
    .flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []))
    .filter((view) => measuresOf(view).length > 0);
  for (const outcome of opened) {
    if (outcome.status === 'fulfilled') continue;
    const error: unknown = outcome.reason;
    const isBroken = error instanceof KuutioError && error.extensions.code === 'BAD_DATASET';
    if (!isBroken || views.length === 0) throw error;
  }
  for (const { dimensions, live } of views) {
    for (const { hierarchies } of dimensions) live?.membersOf(hierarchies[0])?.readSmallLevels();
  }
  if (views.length > 0) return views;
  throw unreadableError(owner);
}

export function shapeOfCube(view: CubeView): CubeShape {
  const hasRuns = view.owner.entry.version.runId !== null;
  const key = hasRuns ? withoutFactPrefix(view.cube.key) : view.cube.key;
  const typeName = typePartFor(key);
  const dimensions = view.dimensions
    .slice(0, -1)
    .map((one) => shapeOfDimension(view, one, typeName));
  const taken = [...ROW_FIELDS, ...dimensions.map(({ name }) => name)];
  return {
    ...namedPart(view, view.cube, nameFor(key)),
    typeName,
    dimensions,
    measures: measuresOf(view).map(({ node }) =>
      namedPart(view, node, avoiding(nodeName(view, node), taken)),
    ),
  };
}

function shapeOfDimension(view: CubeView, dimension: Dimension, cubeType: string): DimensionShape {
  const { key, role, hierarchies } = dimension;
  const constant = (thing: Described): NamedPart => namedPart(view, thing, constantFor(thing.key));
  const levels = groupBy(
    hierarchies.flatMap((hierarchy) => treeSoFar(view, hierarchy).levels),
    (level) => level.key,
  );
  const { listed } = treeSoFar(view, hierarchies[0]);
  const isLarge = view.live?.membersOf(hierarchies[0])?.isLarge(hierarchies[0].levels.length);
  const standing = defaultPosition(view, dimension);
  return {
    ...namedPart(view, dimension, nameFor(key, [...ROW_FIELDS, ...CUBE_ARGUMENTS])),
    typeName: `${cubeType}_${typePartFor(key)}`,
    isTime: role === 'time' || key === 'time',
    defaultLabel: standing && nameOf(standing, view.language),
    hierarchies: hierarchies.length > 1 ? hierarchies.map(constant) : [],
    levels: [...levels.values()].map(([level]) => constant(required(level))),
    nodes:
      isLarge || listed.length > MAX_ENUM_NODES
        ? []
        : listed.map((node) => namedPart(view, node, nodeName(view, node))),
  };
}

function nodeName(view: CubeView, node: Node): string {
  const tree = treeSoFar(view, node.hierarchy);
  const isKnownByRef =
    view.owner.entry.version.runId !== null && matchNodes(tree, 'ref', node.ref).length === 1;
  return (isKnownByRef && nameFromRef(node)) || nameFromKey(tree, node);
}

function namedPart(view: CubeView, thing: Described, name: string): NamedPart {
  const about = aboutFor(view, thing);
  const unit = propertyOf(about, 'unit', view.language);
  const label = nameOf(thing, view.language) + (unit === null ? '' : ` (${unit})`);
  const more = propertyOf(about, 'description', view.language);
  const formula = plainValue(about, 'formula');
  const paragraphs = [label, more, formula && `Formula: ${formula}`].filter((one) => one !== null);
  return { key: thing.key, name, description: paragraphs.join('\n\n') };
}
