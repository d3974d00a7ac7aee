// Another cube's counterparts of the first one's cuts and drilldowns. Groups are matched by their keys.
import { required } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';
import { correspondingDimensions } from '../../query/across/corresponding.js';
import { findHierarchy, type ServedCube, type ServedHierarchy } from './cube.js';
import { badHierarchy } from './errors.js';

/** A hierarchy of `cube` that has the same levels, down to a depth, as one of `lead`. */
export function counterpartIn(
  cube: ServedCube,
  lead: ServedCube,
  served: ServedHierarchy,
  depth: number,
): ServedHierarchy {
  if (cube === lead) return served;
  const { dimension } = required(
    correspondingDimensions([lead.view, cube.view], served.dimension.name)[1],
  );
  const wanted = served.levels.slice(0, depth).map(({ name }) => name);
  const fitting = findHierarchy(cube, dimension.key).dimension.hierarchies.filter(({ levels }) =>
    wanted.every((name, at) => levels[at] === name),
  );
  const found = fitting.find(({ name }) => name === served.hierarchy.key) ?? fitting[0];
  if (found) return findHierarchy(cube, dimension.key, found.name);
  throw badHierarchy(
    `Dimension ${quote(dimension.key)} of cube ${quote(cube.model.name)} has no hierarchy that ` +
      `starts with the levels ${wanted.map(quote).join(', ')}, as that of ${quote(lead.model.name)} does.`,
  );
}

/** The first cube's name for a dimension that may be called by any cube's. */
export function nameInFirst(cubes: readonly ServedCube[], name: string): string {
  const has = ({ model }: ServedCube): boolean => model.dimensions.some((one) => one.name === name);
  if (cubes.findIndex(has) <= 0) return name;
  const views = cubes.map(({ view }) => view);
  return required(correspondingDimensions(views, name)[0]).dimension.key;
}
