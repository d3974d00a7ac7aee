// The answers of `/members` and `/cell`.
import { under } from '../../model/condition.js';
import { groupBy } from '../../model/maps.js';
import { together } from '../../model/restart.js';
import type { Path } from '../../model/star.js';
import { typedValue, type TypedValue } from '../../model/typed-value.js';
import { keyTypesOf, verdictOn } from '../../query/groups/key-cuts.js';
import { membersWithin, textAt } from '../../query/groups/members.js';
import { attributesDownTo, checkDepth, depthOfLevel, findHierarchy } from './cube.js';
import type { LevelAttribute, ServedCube, ServedHierarchy } from './cube.js';
import type { KeyPath } from './cut-string.js';
import { codesOf, echoOf, mapPaths, pathsOf, resolveCut, type ResolvedCut } from './cuts.js';
import { badRequest } from './errors.js';
import type { Query } from './parameters.js';
import { pageWithin, recordsOf, type Records } from './records.js';

function valueAt(
  { view }: ServedCube,
  { hierarchy }: ServedHierarchy,
  path: Path,
  { depth, predicate, type }: LevelAttribute,
): TypedValue {
  return typedValue(textAt(view, hierarchy, path.slice(0, depth), predicate), type);
}

export function members(
  cube: ServedCube,
  dimension: string,
  query: Query,
  limit: number,
): { dimension: string; hierarchy: string; depth: number; data: Records } {
  const served = findHierarchy(cube, dimension, query.hierarchy);
  const { hierarchy, levels } = served;
  if (query.level && query.depth != null) throw badRequest('Give "depth" or "level", not both.');
  const depth = query.level ? depthOfLevel(served, query.level) : query.depth || levels.length;
  checkDepth(served, depth);
  const cuts = query.cuts.map((cut) => resolveCut(cube, cut));
  const paths = membersWithin(cube.view, { hierarchy, depth }, cuts, pageWithin(query.page, limit));
  const attributes = attributesDownTo(cube, served, depth);
  const data = recordsOf(attributes, paths, limit, (path) =>
    attributes.map((one) => valueAt(cube, served, path, one)),
  );
  return { dimension, hierarchy: hierarchy.key, depth, data };
}

export function cell(
  cube: ServedCube,
  query: Query,
): { cube: string; cuts: { details: unknown }[] } {
  const cuts = together(query.cuts, (written) => {
    const cut = resolveCut(cube, written);
    const details = mapPaths(cut.written, detailsReader(cube, cut));
    const own = 'path' in details ? details.path : 'paths' in details ? details.paths : details;
    return { ...echoOf(cut), details: own };
  });
  return { cube: cube.model.name, cuts };
}

/** Gives the members along each of a cut's paths, or null where there is no such member. */
function detailsReader(
  cube: ServedCube,
  { served, hierarchy, written }: ResolvedCut,
): (path: KeyPath) => object[] | null {
  const named = pathsOf(written).filter(({ length }) => length > 0);
  const found = together([...groupBy(named.map(codesOf), ({ length }) => length)], ([depth, own]) =>
    membersWithin(cube.view, { hierarchy, depth }, [{ hierarchy, condition: under(own) }]),
  ).flat();
  const types = keyTypesOf(cube.view, hierarchy);
  const attributes = attributesDownTo(cube, served, served.levels.length);
  return (keys) => {
    // A key may be spelt in several ways, as 01 for 1.
    const wanted = under([codesOf(keys)]);
    const path = found.find(
      (one) => one.length === keys.length && verdictOn(wanted, one, types) === true,
    );
    if (!path) return null;
    return served.levels.slice(0, path.length).map((level, at) => {
      const own = attributes
        .filter(({ depth }) => depth === at + 1)
        .map((one) => ({ ...one, value: valueAt(cube, served, path, one) }));
      const valueOf = (name: string): unknown => own.find((one) => one.name === name)?.value;
      return {
        ...Object.fromEntries(own.map(({ ref, value }) => [ref, value])),
        _key: valueOf(level.key),
        _label: valueOf(level.label_attribute),
      };
    });
  };
}
