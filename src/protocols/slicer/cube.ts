// A model and its cubes as the caller may see them, under the names that Slicer's clients use.
import { cubesOf } from '../../catalogue/access.js';
import { findCube, measuresOf, openCube } from '../../catalogue/view.js';
import type { CubeView, DatasetView } from '../../catalogue/view.js';
import type { Hierarchy, Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import type { SlicerCube, SlicerDescription, SlicerDimension } from '../../model/slicer.js';
import type { SlicerLevel, ValueSource } from '../../model/slicer.js';
import { notFound, quote } from '../../model/suggest.js';
import type { ValueType } from '../../model/typed-value.js';
import { badHierarchy, missing } from './errors.js';

export interface ServedModel {
  readonly owner: DatasetView;
  readonly slicer: SlicerDescription;
  /** What relative dates count from, so that all those of a request agree. */
  readonly now: number;
}

export interface ServedCube extends ServedModel {
  readonly view: CubeView;
  readonly model: SlicerCube;
  readonly sources: readonly ValueSource[];
  /** The node of each of the model's aggregates. */
  readonly measures: ReadonlyMap<string, Node>;
}

/** A hierarchy, and what the model says of it. */
export interface ServedHierarchy {
  readonly hierarchy: Hierarchy;
  readonly dimension: SlicerDimension;
  readonly levels: readonly SlicerLevel[];
}

/** `errorType` is what Slicer calls an unknown cube on the route. */
export async function openServedCube(
  served: ServedModel,
  name: string,
  errorType = 'missing_object',
): Promise<ServedCube> {
  const { owner, slicer } = served;
  const keys = cubesOf(owner).map(({ cube }) => cube.key);
  if (!keys.includes(name))
    throw missing(errorType, 'cube', name, notFound('There is no cube', name, keys).message);
  const { catalogue, path } = owner.entry;
  const view = await openCube(await findCube(catalogue.requestContext, `${path}/${name}`));
  const { model, sources } = required(slicer.cubes.get(name)).describe(view, view.language);
  const measures = new Map(measuresOf(view).map(({ node }) => [node.code ?? node.key, node]));
  const aggregates = model.aggregates.filter(({ ref }) => measures.has(ref));
  return { ...served, view, model: { ...model, aggregates }, sources, measures };
}

/** Throws why a part of the cube is broken, if it is. */
export function refuseBroken({ view }: ServedCube, kind: string, name: string): void {
  const broken = view.broken?.find((part) => part.kind === kind && part.key === name);
  if (broken) throw broken.error;
}

/** `default` stands for the default hierarchy, unless another has that name. */
export function findHierarchy(
  cube: ServedCube,
  name: string,
  hierarchyName?: string | null,
): ServedHierarchy {
  const { view, model } = cube;
  const dimension = model.dimensions.find((one) => one.name === name);
  if (!dimension) {
    refuseBroken(cube, 'dimension', name);
    const names = model.dimensions.map((one) => one.name);
    const { message } = notFound(`Cube ${quote(model.name)} has no dimension`, name, names);
    throw missing('missing_object', 'dimension', name, message);
  }
  const names = dimension.hierarchies.map((one) => one.name);
  const isDefault = !hierarchyName || (hierarchyName === 'default' && !names.includes('default'));
  const key = isDefault ? dimension.default_hierarchy_name : hierarchyName;
  const { hierarchies } = required(view.dimensions.find((one) => one.key === name));
  const hierarchy = hierarchies.find((one) => one.key === key && names.includes(key));
  if (!hierarchy)
    throw badHierarchy(notFound(`Dimension ${quote(name)} has no hierarchy`, key, names).message);
  const levels = hierarchy.levels.map((level) =>
    required(dimension.levels.find((one) => one.name === level.key)),
  );
  return { hierarchy, dimension, levels };
}

export function depthOfLevel(
  { hierarchy, dimension, levels }: ServedHierarchy,
  name: string,
): number {
  const names = levels.map((level) => level.name);
  if (names.includes(name)) return names.indexOf(name) + 1;
  const lead = `Hierarchy ${quote(hierarchy.key)} of ${quote(dimension.name)} has no level`;
  throw badHierarchy(notFound(lead, name, names).message);
}

export function checkDepth({ hierarchy, dimension, levels }: ServedHierarchy, depth: number): void {
  if (depth <= levels.length) return;
  const names = levels.map(({ name }) => quote(name)).join(', ');
  throw badHierarchy(
    `Hierarchy ${quote(hierarchy.key)} of ${quote(dimension.name)} has only the levels ${names}, ` +
      `and this needs ${depth}.`,
  );
}

/** An attribute of the member at a depth. Null for `predicate` is its key. */
export interface LevelAttribute {
  readonly ref: string;
  readonly name: string;
  readonly label: string;
  readonly depth: number;
  readonly predicate: string | null;
  readonly type: ValueType;
}

/** All the attributes of the levels down to a depth. */
export function attributesDownTo(
  { view, sources }: ServedCube,
  { levels }: ServedHierarchy,
  depth: number,
): LevelAttribute[] {
  return levels.slice(0, depth).flatMap((level, at) =>
    level.attributes.map(({ ref, name, label = name }) => {
      const source = required(
        sources.find((one) => one.ref === ref && one.node?.level === level.name),
      );
      const type = required(view.live).typeOf(source);
      return { ref, name, label, depth: at + 1, predicate: required(source.node).predicate, type };
    }),
  );
}
