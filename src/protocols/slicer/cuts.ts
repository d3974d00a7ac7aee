// From cuts as they are written to conditions on a cube's hierarchies.
import { allConditions, under, type Condition, type Cut } from '../../model/condition.js';
import type { Path } from '../../model/star.js';
import { quote } from '../../model/suggest.js';
import { relativeInstant } from '../../model/time/relative.js';
import { checkDepth, findHierarchy, type ServedCube, type ServedHierarchy } from './cube.js';
import type { KeyPath, WrittenCut } from './cut-string.js';
import { badQuery } from './errors.js';

export interface ResolvedCut extends Cut {
  readonly served: ServedHierarchy;
  /** With its relative dates worked out. */
  readonly written: WrittenCut;
  /** The length of its longest path. */
  readonly depth: number;
}

export function resolveCut(cube: ServedCube, given: WrittenCut): ResolvedCut {
  const served = findHierarchy(cube, given.dimension, given.hierarchy);
  const written = { ...given, ...mapPaths(given, (path) => withDates(cube, served, path)) };
  const depth = pathsOf(written).reduce((most, { length }) => Math.max(most, length), 0);
  checkDepth(served, depth);
  const of = conditionOf(written);
  const condition: Condition = written.invert ? { kind: 'not', of, dropsUnknown: true } : of;
  return { hierarchy: served.hierarchy, condition, served, written, depth };
}

/** A cut as an answer repeats it. */
export function echoOf({ written, hierarchy, depth }: ResolvedCut): object {
  const { type, dimension, invert = false } = written;
  const head = { type, dimension, hierarchy: hierarchy.key, level_depth: depth, invert };
  return { ...head, hidden: false, ...mapPaths(written, (path) => path) };
}

export function pathsOf(cut: WrittenCut): readonly KeyPath[] {
  return cut.type === 'point' ? [cut.path] : cut.type === 'set' ? cut.paths : [cut.from, cut.to];
}

export function mapPaths<T>(
  cut: WrittenCut,
  map: (path: KeyPath) => T,
): { path: T } | { paths: T[] } | { from: T; to: T } {
  if (cut.type === 'point') return { path: map(cut.path) };
  return cut.type === 'set'
    ? { paths: cut.paths.map(map) }
    : { from: map(cut.from), to: map(cut.to) };
}

export function codesOf(path: KeyPath): Path {
  return path.map((key) => (key === null ? null : String(key)));
}

function conditionOf(cut: WrittenCut): Condition {
  if (cut.type !== 'range') return under(pathsOf(cut).map(codesOf));
  const ends = (['from', 'to'] as const).filter((kind) => cut[kind].length > 0);
  return allConditions(ends.map((kind) => ({ kind, path: codesOf(cut[kind]) })));
}

function withDates({ slicer, now }: ServedCube, served: ServedHierarchy, path: KeyPath): KeyPath {
  const [word] = path;
  if (served.dimension.role !== 'time' || path.length !== 1 || typeof word !== 'string')
    return path;
  const instant = relativeInstant(word, slicer, now);
  if (!instant) return path;
  const parts = new Map(Object.entries(instant));
  return served.levels.map(({ name, role = name }) => {
    const part = parts.get(name) ?? parts.get(role);
    if (part !== undefined) return part;
    throw badQuery(
      `${quote(word)} cannot be a path in hierarchy ${quote(served.hierarchy.key)}, whose level ` +
        `${quote(name)} is none of ${[...parts.keys()].join(', ')}.`,
    );
  });
}
