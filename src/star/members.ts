import type { Property, Triple } from '../model/dataset.js';
import { namesFor } from '../model/star-names.js';
import { attributePredicate, keyOfPath, property, ROOT_KEY } from '../model/star.js';
import type { Attribute, StarLevel, Term } from '../model/star.js';
import { nextTurn } from '../model/turns.js';
import { isSecret } from '../rdf/vocabulary.js';
import type { MemberRows } from '../sql/star/members.js';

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

const ROWS_PER_TURN = 1000;

/** The members that some rows name, parents first, and the keys of those on the lowest level. */
export async function arrangeMembers(
  levels: readonly StarLevel[],
  { columns, rows }: MemberRows,
  naming: Naming,
): Promise<{ members: StarMember[]; lowest: string[] }> {
  const members = new Map<string, StarMember>();
  for (const [index, { texts, hasFacts }] of rows.entries()) {
    if (index % ROWS_PER_TURN === ROWS_PER_TURN - 1) await nextTurn();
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
  const all = [...members.values()];
  const lowest = all.filter(({ level }) => level === levels.at(-1)?.key).map(({ key }) => key);
  return { members: all, lowest };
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
