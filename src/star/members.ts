import { setImmediate } from 'node:timers/promises';
import type { Property, Triple } from '../model/dataset.js';
import { attributePredicate, keyOfPath, property, ROOT_KEY } from '../model/star.js';
import type { Attribute, StarHierarchy, StarLevel, Term } from '../model/star.js';
import { isSecret } from '../rdf/vocabulary.js';
import { Misfit } from '../sql/star/inspect.js';
import { readMembers, type MemberRows } from '../sql/star/members.js';
import type { Star } from '../sql/star/terms.js';
import { namesFor } from './describe.js';

/** A node before it is built. */
export interface StarMember {
  readonly key: string;
  readonly parentKey: string | null;
  readonly level: string;
  readonly ref: string;
  readonly about: readonly Triple[];
  readonly isUnknown?: boolean;
}

export interface Naming {
  readonly dimension: string;
  readonly languages: readonly string[];
  /** What the refs of the hierarchy's nodes start with. */
  readonly prefix: string;
}

/** Every member is held in memory, so a level with more than this many is left out. */
export const MAX_MEMBERS = 500_000;

const ROWS_PER_TURN = 2000;

/** The members below a hierarchy's root, parents first. `tell` hears of each level left out. */
export async function listStarMembers(
  star: Star,
  hierarchy: StarHierarchy,
  naming: Naming,
  tell: (misfit: Misfit) => void,
): Promise<StarMember[]> {
  const { levels } = hierarchy;
  const found = await readMembers(star, hierarchy, MAX_MEMBERS + 1);
  const lowest = levels.at(-1);
  if (!lowest || found.rows.length <= MAX_MEMBERS) return arrange(levels, found, naming);

  const most = MAX_MEMBERS.toLocaleString('en');
  const what = `the level "${lowest.key}", which has over ${most} members,`;
  const misfit = new Misfit({ at: lowest.term.at, what }, `${what} is left out.`);
  if (levels.length === 1) throw misfit;
  tell(misfit);
  return listStarMembers(star, { ...hierarchy, levels: levels.slice(0, -1) }, naming, tell);
}

async function arrange(
  levels: readonly StarLevel[],
  { columns, rows }: MemberRows,
  naming: Naming,
): Promise<StarMember[]> {
  const members = new Map<string, StarMember>();
  for (const [index, { texts, hasFacts }] of rows.entries()) {
    if (index % ROWS_PER_TURN === ROWS_PER_TURN - 1) await setImmediate();
    const textOf = (term: Term): string | null => texts[columns.get(term) ?? -1] ?? null;
    const path = levels.map(({ term }) => textOf(term));
    let parentKey = ROOT_KEY;
    for (const [depth, level] of levels.entries()) {
      if (!hasFacts && path[depth] === null) break;
      const key = keyOfPath(path.slice(0, depth + 1));
      if (!members.has(key)) {
        const ref = `${naming.prefix}:${encodeURIComponent(key)}`;
        const notes = notesOn(level, textOf, naming);
        if (level.order.length > 0) notes.push(property('sort', String(members.size)));
        const about = notes.map(({ predicate, lang, value }) => ({ ref, predicate, lang, value }));
        members.set(key, {
          key,
          parentKey,
          level: level.key,
          ref,
          about,
          isUnknown: path[depth] === null,
        });
      }
      parentKey = key;
    }
  }
  return [...members.values()];
}

function notesOn(
  { term, label, properties }: StarLevel,
  textOf: (term: Term) => string | null,
  { dimension, languages }: Naming,
): Property[] {
  const notesOf = (predicate: string, { terms, missing }: Attribute): Property[] => {
    const notes = terms.flatMap((one) => {
      const value = textOf(one);
      return value === null ? [] : [{ predicate, lang: one.lang, value }];
    });
    return notes.length > 0 || missing === null ? notes : [property(predicate, String(missing))];
  };
  const code = textOf(term);
  const names = notesOf('name', label).filter(({ value }) => value.trim() !== '');
  return [
    ...(code === null ? [] : [property('code', code)]),
    ...(code === null && names.length === 0 ? namesFor('Unknown', languages) : names),
    ...properties
      .filter(({ key }) => !isSecret(key))
      .flatMap((one) => notesOf(attributePredicate(dimension, one.key), one)),
  ];
}
