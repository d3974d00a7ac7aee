// What `check` tells of a model's metadata beyond its files: how it fits the cubes and their members.
import type { Report, Spot } from '../import/report.js';
import { MEASURE } from '../model/dataset.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { isBreakage, ROOT_KEY, type StarCube } from '../model/star.js';
import { didYouMean, quote } from '../model/suggest.js';
import { isRefusal } from '../sql/star/inspect.js';
import { readMembers } from '../sql/star/members.js';
import type { Star } from '../sql/star/terms.js';
import { addressOf, modelRef, THIS_MODEL } from './describe.js';
import { guardsOf, hierarchyGuards, measurePasswords, type Passwords } from './guards.js';
import { MAX_MEMBERS } from './listings.js';
import { misspeltKeys } from './locks.js';
import { arrangeMembers } from './members.js';
import { loadModelMetadata } from './metadata.js';
import type { Model } from './models/read.js';

/** Warns of passwords that open more, or less, than their author may think. No message quotes one. */
export async function checkPasswords(model: Model, report: Report): Promise<void> {
  const metadata = await loadModelMetadata(model);
  const guards = guardsOf(metadata);
  const cubes = (model.cubes ?? []).flatMap((cube) => (isBreakage(cube) ? [] : [cube]));
  const ofMeasures = (cube: StarCube): Passwords[] =>
    [...measurePasswords(cube, { model: model.key, metadata }).values()].filter((one) => one[0]);
  const guarded = [...guards.keys(), ...(cubes.flatMap(ofMeasures).length > 0 ? [MEASURE] : [])];
  const spot = { file: model.file };
  for (const cube of guarded.length > 0 ? cubes : []) {
    const name = `the cube ${quote(cube.key)}`;
    const own = [modelRef(model.key), modelRef(model.key, 'cube', cube.key)].flatMap((ref) =>
      metadata.passwords(ref),
    );
    const [lists, meant] = [ofMeasures(cube), [...own]];
    for (const dimension of cube.dimensions) {
      const guard = guards.get(dimension.key);
      if (!guard) continue;
      lists.push(...guard.lists);
      meant.push(...guard.root, ...[...guard.levels.values()].flat());
      if (hierarchyGuards(guard, dimension)) continue;
      const message = `in ${name}, ${quote(dimension.key)} lacks a hierarchy or level that has passwords. Only a caller to whom nothing in that dimension is closed can read the cube.`;
      report.warn('cube not served in part', spot, message);
    }
    const opensEvery = (password: string): boolean => lists.every((one) => one.includes(password));
    if (lists.length === 0 && own.length === 0) {
      const message = `every password of a node in ${guarded.map(quote).join(' or ')} opens the whole of ${name}, which lacks those nodes. To keep it from their holders, give it a password of its own.`;
      report.warn('cube opened whole', spot, message);
    } else if (lists[0]?.some((one) => opensEvery(one) && !meant.includes(one))) {
      const message = `a node's password opens the whole of ${name}, since nodes without a password are open and no other is closed to it. Give the other nodes, or their root, a password.`;
      report.warn('cube opened whole', spot, message);
    }
  }
}

/** Tells of the members that the files name and no cube has. `stars` are all the model's cubes. */
export async function checkMembers(
  { stated = [] }: Model,
  stars: readonly Star[],
  report: Report,
): Promise<void> {
  const named = stated.flatMap((triple) => {
    const address = addressOf(triple.ref, THIS_MODEL);
    return address && address.key !== ROOT_KEY ? [{ ...triple, ...address }] : [];
  });
  for (const own of groupBy(named, (one) => modelRef(one.dimension, one.hierarchy)).values()) {
    const keys = own[0] && (await memberKeys(stars, own[0].dimension, own[0].hierarchy));
    if (!keys) continue;
    const places = new Map<string, Spot & { written: string }>();
    const locked = own.filter(({ predicate }) => predicate === 'password');
    for (const one of [...locked, ...own]) getOrCreate(places, one.key, () => one);
    const lockedKeys = new Set(locked.map(({ key }) => key));
    const misspelt = misspeltKeys(lockedKeys, [...keys]);
    for (const [key, place] of [...places].filter(([one]) => !keys.has(one))) {
      const lead = `the database has no ${quote(place.written)}`;
      const meant = misspelt.get(key);
      if (meant !== undefined) {
        report.error(
          'unused guard',
          place,
          `${lead}, but it has ${quote(meant)}, which has no password.`,
        );
        continue;
      }
      const until = lockedKeys.has(key) ? ', so this password guards nothing until it comes' : '';
      report.warn('unknown member', place, () => {
        const deeper = [...keys].find((one) => one.endsWith(`,${key}`));
        const hint = deeper ? ` Did you mean ${quote(deeper)}?` : didYouMean(key, keys);
        return `${lead}${until}.${hint}`;
      });
    }
  }
}

/** Undefined if there are too many to tell, or the database refuses. */
async function memberKeys(
  stars: readonly Star[],
  dimension: string,
  named: string,
): Promise<Set<string> | undefined> {
  const keys = new Set<string>();
  for (const star of stars) {
    const hierarchies = star.cube.dimensions.find(({ key }) => key === dimension)?.hierarchies;
    const hierarchy = hierarchies?.find(({ key }) => key === named);
    if (!hierarchy) continue;
    const found = await readMembers(star, hierarchy, MAX_MEMBERS + 1).catch((error: unknown) =>
      isRefusal(error) ? undefined : Promise.reject(error),
    );
    if (!found || found.rows.length > MAX_MEMBERS) return undefined;
    const naming = { dimension, languages: [], prefix: '' };
    for (const { key } of (await arrangeMembers(hierarchy.levels, found, naming)).members)
      keys.add(key);
  }
  return keys;
}
