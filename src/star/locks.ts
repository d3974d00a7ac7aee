// Which passwords each member of a dimension takes, in all of its hierarchies.
import { KuutioError, required } from '../model/errors.js';
import { fold } from '../model/language.js';
import { getOrCreate } from '../model/maps.js';
import { joinsOf, keyOfPath, pathOfKey, ROOT_KEY } from '../model/star.js';
import type { Path, StarDimension, StarHierarchy, StarLevel } from '../model/star.js';
import { quote } from '../model/suggest.js';
import { readMembers } from '../sql/star/members.js';
import type { Star } from '../sql/star/terms.js';
import { explaining } from './facts.js';
import { decidingPasswords, type HierarchyGuard, type Passwords } from './guards.js';
import { MAX_MEMBERS } from './listings.js';

/** A member's `Node.locks`, by its key. */
export type LocksOf = (key: string) => readonly Passwords[];

/** A lock that no password opens. */
const SHUT: readonly Passwords[] = [[]];

/** Any caller may see this, so it names no member. */
export function unguardable(cube: string, why: string): KuutioError {
  const message = `Cube ${quote(cube)} cannot be served in part: ${why}.`;
  return new KuutioError('BAD_DATASET', message);
}

/**
 * A member takes the passwords of its own hierarchy, and those of all that it adds up in the others.
 * If it is not known what that is, it is closed. `keys` are those of the hierarchy's members.
 */
export async function readLocks(
  star: Star,
  dimension: StarDimension,
  guards: readonly HierarchyGuard[],
  hierarchy: StarHierarchy,
  keys: readonly string[],
): Promise<LocksOf> {
  const own = guards.find((guard) => guard.hierarchy === hierarchy);
  if (own && misspeltKeys(new Set(own.byKey.keys()), keys).size > 0) {
    const why = `a password in ${quote(dimension.key)} is on a member's key that is misspelt`;
    throw unguardable(star.cube.key, why);
  }
  const others: Map<string, Map<string, Passwords>>[] = [];
  for (const guard of guards.filter((one) => one !== own))
    others.push(await passwordsBeneath(star, hierarchy, guard));
  const root = required(guards[0]).byDepth.slice(0, 1);
  return (key) => {
    const isRoot = key === ROOT_KEY;
    const found = isRoot ? [] : others.map((beneath) => beneath.get(key));
    if (found.includes(undefined)) return SHUT;
    const ownLocks = isRoot ? root : own ? [decidingPasswords(own, pathOfKey(key))] : [];
    const all = [...ownLocks, ...found.flatMap((one) => [...required(one).values()])];
    return all.filter(({ length }) => length > 0);
  };
}

/**
 * The keys with a password that no member has, each with that of a member without one that differs
 * only in case, accents, spaces or leading zeros. That member would be open by mistake.
 */
export function misspeltKeys(
  locked: ReadonlySet<string>,
  keys: readonly string[],
): Map<string, string> {
  const present = new Set(keys);
  const absent = [...locked].filter((key) => !present.has(key));
  if (absent.length === 0) return new Map();
  const plain = (key: string): string =>
    keyOfPath(pathOfKey(key).map((code) => code && fold(code.trim()).replace(/^0+(?=\d)/, '')));
  const open = new Map(keys.filter((key) => !locked.has(key)).map((key) => [plain(key), key]));
  return new Map(
    absent.flatMap((key) => {
      const meant = open.get(plain(key));
      return meant === undefined ? [] : [[key, meant]];
    }),
  );
}

/** For each member of a hierarchy, the distinct passwords that decide over its facts in another. */
async function passwordsBeneath(
  star: Star,
  hierarchy: StarHierarchy,
  guard: HierarchyGuard,
): Promise<Map<string, Map<string, Passwords>>> {
  const deepest = [...guard.byKey.keys()].reduce(
    (depth, key) => Math.max(depth, pathOfKey(key).length),
    guard.byDepth.findLastIndex(({ length }) => length > 0),
  );
  const deciding = guard.hierarchy.levels.slice(0, deepest);
  const levels = [...hierarchy.levels, ...deciding].map((level): StarLevel => ({
    ...level,
    properties: [],
    order: [],
  }));
  const both = {
    key: hierarchy.key,
    notes: [],
    levels,
    joins: joinsOf([hierarchy, guard.hierarchy]),
  };
  const { columns, rows } = await explaining(star, readMembers(star, both, MAX_MEMBERS + 1));
  if (rows.length > MAX_MEMBERS)
    throw unguardable(star.cube.key, `the hierarchy ${quote(hierarchy.key)} is too large`);
  const beneath = new Map<string, Map<string, Passwords>>();
  for (const { texts } of rows) {
    const pathOn = (some: readonly StarLevel[]): Path =>
      some.map(({ term }) => texts[required(columns.get(term))] ?? null);
    const [path, passwords] = [
      pathOn(hierarchy.levels),
      decidingPasswords(guard, pathOn(deciding)),
    ];
    const id = JSON.stringify(passwords);
    for (let depth = 1; depth <= path.length; depth++) {
      const key = keyOfPath(path.slice(0, depth));
      getOrCreate(beneath, key, () => new Map<string, Passwords>()).set(id, passwords);
    }
  }
  return beneath;
}
