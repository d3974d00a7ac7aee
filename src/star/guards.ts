// A dimension's passwords, as rules over members' keys. They hold for members that have yet to come.
import { ALWAYS, under, type Condition } from '../model/condition.js';
import { MEASURE } from '../model/dataset.js';
import { getOrCreate } from '../model/maps.js';
import { keyOfPath, pathOfKey, ROOT_KEY } from '../model/star.js';
import type { Path, StarCube, StarDimension, StarHierarchy } from '../model/star.js';
import type { Opened } from '../model/tree.js';
import { modelRef, partsOfRef } from './describe.js';
import type { ModelMetadata } from './metadata.js';
import type { ModelContext } from './read-cube.js';

/** Passwords of which any one opens. Without any, nothing is locked. */
export type Passwords = readonly string[];

/** The passwords of one dimension, in whatever cube. */
export interface DimensionGuard {
  /** Those of the dimension, its hierarchies and their roots, since all roots are the same total. */
  readonly root: string[];
  /** By a level's key, those that each of its members has. */
  readonly levels: Map<string, Passwords>;
  /** By a hierarchy's key, and then a member's. */
  readonly members: Map<string, Map<string, Passwords>>;
  /** All of these. */
  readonly lists: Passwords[];
}

/** The same for one hierarchy of one cube. */
export interface HierarchyGuard {
  readonly hierarchy: StarHierarchy;
  /** The root's, and then each level's. */
  readonly byDepth: readonly Passwords[];
  readonly byKey: ReadonlyMap<string, Passwords>;
}

/** By the keys of the dimensions that have any password. */
export function guardsOf(metadata: ModelMetadata): Map<string, DimensionGuard> {
  const guards = new Map<string, DimensionGuard>();
  for (const ref of metadata.locked) {
    const [, kind = '', dimension, part = '', key = ROOT_KEY] = partsOfRef(ref);
    if (dimension === undefined || dimension === MEASURE || [MEASURE, 'cube'].includes(kind))
      continue;
    const passwords = metadata.passwords(ref);
    const { root, levels, members, lists } = getOrCreate(guards, dimension, (): DimensionGuard => ({
      root: [],
      levels: new Map(),
      members: new Map(),
      lists: [],
    }));
    if (kind !== 'level' && key === ROOT_KEY) {
      if (root.length === 0) lists.push(root);
      root.push(...passwords);
      continue;
    }
    if (kind === 'level') levels.set(part, passwords);
    else getOrCreate(members, part, () => new Map<string, Passwords>()).set(key, passwords);
    lists.push(passwords);
  }
  return guards;
}

export function opens(opened: Opened, passwords: Passwords): boolean {
  return opened === 'all' || passwords.length === 0 || passwords.some((one) => opened.has(one));
}

/**
 * The hierarchies whose passwords decide what is open. A level's count in the first that has it.
 * Undefined where the cube's dimension lacks a hierarchy or level that has passwords.
 */
export function hierarchyGuards(
  { root, levels, members }: DimensionGuard,
  { hierarchies }: StarDimension,
): HierarchyGuard[] | undefined {
  const homeOf = (level: string): StarHierarchy | undefined =>
    hierarchies.find((one) => one.levels.some(({ key }) => key === level));
  const fits = ([named, byKey]: [string, ReadonlyMap<string, Passwords>]): boolean => {
    const depth = hierarchies.find(({ key }) => key === named)?.levels.length ?? 0;
    return [...byKey.keys()].every((key) => pathOfKey(key).length <= depth);
  };
  if (![...levels.keys()].every(homeOf) || ![...members].every(fits)) return undefined;
  const all = hierarchies.map((hierarchy): HierarchyGuard => {
    const own = hierarchy.levels.map(
      ({ key }) => (homeOf(key) === hierarchy && levels.get(key)) || [],
    );
    return { hierarchy, byDepth: [root, ...own], byKey: members.get(hierarchy.key) ?? new Map() };
  });
  const deciding = all.filter(
    ({ byDepth, byKey }) => byKey.size > 0 || byDepth.slice(1).some(({ length }) => length > 0),
  );
  return deciding.length > 0 ? deciding : all.slice(0, 1);
}

/** The passwords of the nearest node that has some, on the way up from a member. */
export function decidingPasswords({ byDepth, byKey }: HierarchyGuard, path: Path): Passwords {
  for (let depth = path.length; depth > 0; depth--) {
    const [ofLevel = [], own] = [byDepth[depth], byKey.get(keyOfPath(path.slice(0, depth)))];
    if (own ?? ofLevel.length > 0) return own ? [...own, ...ofLevel] : ofLevel;
  }
  return byDepth[0] ?? [];
}

/** What a fact meets if the lowest member that it lies under is open. */
export function openFacts(guard: HierarchyGuard, opened: Opened): Condition {
  // Nothing above the lowest level that has passwords decides anything for a fact.
  const base = guard.byDepth.findLastIndex(({ length }) => length > 0);
  const paths = [...guard.byKey.keys()].map(pathOfKey).filter(({ length }) => length >= base);
  const isOpen = (path: Path): boolean => opens(opened, decidingPasswords(guard, path));
  // From the top down, each depth's members overrule what has been settled above them.
  let open: Condition = opens(opened, guard.byDepth[base] ?? []) ? ALWAYS : under([]);
  for (const depth of guard.byDepth.keys()) {
    const own = paths.filter(({ length }) => length === depth);
    const [granted, refused] = [own.filter(isOpen), own.filter((path) => !isOpen(path))];
    if (refused.length > 0) open = { kind: 'all', of: [open, { kind: 'not', of: under(refused) }] };
    if (granted.length > 0 && open !== ALWAYS) open = { kind: 'any', of: [open, under(granted)] };
  }
  return open;
}

/** The passwords of a cube's measures, by key, with their root's under `ROOT_KEY`. */
export function measurePasswords(
  { key: cube, measures }: StarCube,
  { model, metadata }: Pick<ModelContext, 'model' | 'metadata'>,
): Map<string, Passwords> {
  const passwordsAt = (...parts: string[]): Passwords =>
    metadata.passwords(modelRef(model, ...parts));
  const root = [...passwordsAt('dimension', MEASURE), ...passwordsAt(MEASURE, cube)];
  const all = measures.map(({ key, notes }): [string, Passwords] => {
    // A hidden measure is a part of another's formula, and would tell what that one is.
    const isPart = notes.some(({ predicate }) => predicate === 'hidden');
    const users = isPart ? measures.filter(({ uses }) => uses?.includes(key)) : [];
    const keys = [key, ...users.map((one) => one.key)];
    return [keyOfPath([key]), keys.flatMap((one) => passwordsAt(MEASURE, cube, one))];
  });
  return new Map([[ROOT_KEY, root], ...all]);
}
