import { createHash } from 'node:crypto';
import type { Node } from '../../model/dataset.js';
import { matchNodes } from '../../model/find-nodes.js';
import type { Tree } from '../../model/tree.js';

// Each name is made from one key alone, and no two keys give the same name. So nothing that is
// added to a dataset, or closed in it, has any effect on the names of other things.
// A plain key has no `__` and no `_` at either end, which leaves those free to mark the other keys.

const PLAIN = /^[A-Za-z\d]+(_[A-Za-z\d]+)*$/;
const LOWER_CASE_WORDS = /^[a-z][a-z\d]*(_[a-z][a-z\d]*)*$/;
const NOT_ENUM_VALUES = ['true', 'false', 'null'];
const SIGNS: Readonly<Record<string, string>> = { '+': 'plus', '<': 'lt', '>': 'gt', '%': 'pct' };
const MAX_WORDS_LENGTH = 48;

function wordsIn(text: string): string[] {
  const spelt = text.replace(/[+<>%]/g, (sign) => ` ${SIGNS[sign]} `);
  const ascii = spelt.normalize('NFKD').replace(/\p{M}/gu, '').slice(0, MAX_WORDS_LENGTH);
  return ascii.match(/[A-Za-z\d]+/g) ?? ['x'];
}

function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 8);
}

/** graphql-codegen drops underscores, and TypeScript takes no number as the name of an enum member. */
function startingWell(name: string): string {
  return name.replace(/^\d/, '_n$&');
}

/** The readable part of a text, and a hash that tells it from all others. */
function hashedName(readable: string, identity = readable): string {
  return startingWell(`${wordsIn(readable).join('_')}__${hashOf(identity)}`);
}

/** The name of a field, an argument or an enum value. */
export function nameFor(key: string, reserved: readonly string[] = []): string {
  if (!PLAIN.test(key)) return hashedName(key);
  return avoiding(startingWell(key), [...NOT_ENUM_VALUES, ...reserved]);
}

export function avoiding(name: string, taken: readonly string[]): string {
  return taken.includes(name) ? avoiding(`${name}_`, taken) : name;
}

/** For a field or an argument of the schema's own that gives way to the dataset's names. */
export function freeName(name: string, beside: readonly { readonly name: string }[]): string {
  return avoiding(
    name,
    beside.map((part) => part.name),
  );
}

/** The enum value of a level or a hierarchy: `country` gives `COUNTRY`. */
export function constantFor(key: string): string {
  if (!PLAIN.test(key)) return hashedName(key.toUpperCase(), key);
  if (key === key.toLowerCase()) return startingWell(key.toUpperCase());
  return startingWell(key === key.toUpperCase() ? `${key}_` : key);
}

/** A key's part in the name of a type, where `_` and a capital start the next part. */
export function typePartFor(key: string): string {
  const words = wordsIn(key).map((word) => word.replace(/^./, (first) => first.toUpperCase()));
  return LOWER_CASE_WORDS.test(key) && key.length <= MAX_WORDS_LENGTH
    ? words.join('')
    : `${words.join('').replace(/^\d/, 'N$&')}_x${hashOf(key)}`;
}

/** Every hydra cube's key starts with `fact`, so what is left of one cannot be another's. */
export function withoutFactPrefix(key: string): string {
  return key.replace(/^fact_(?!fact|$)/, '');
}

/** tiku numbers its nodes anew in each run. Of such a node, only the ref lasts. */
export function nameFromRef({ key, ref }: Node): string | undefined {
  const tail = ref.split(/[/:#]/).findLast(Boolean) ?? '';
  return /^\d+$/.test(key) && tail !== key ? hashedName(tail, ref) : undefined;
}

/**
 * Keys such as `area/FI` lose their prefix where the root's key has it too, or is `area` itself.
 * In the latter case `FI` may be a key as well, and only if both are there does it give way.
 */
export function nameFromKey(tree: Tree, { key }: Node): string {
  const prefix = `${tree.hierarchy.dimension.key}/`;
  if (!`${tree.root.key}/`.startsWith(prefix)) return nameFor(key);
  if (key.startsWith(prefix)) {
    const rest = key.slice(prefix.length);
    return PLAIN.test(rest) ? nameFor(rest) : hashedName(rest, key);
  }
  const givesWay =
    tree.root.key.startsWith(prefix) || matchNodes(tree, 'key', prefix + key).length > 0;
  return givesWay ? hashedName(key) : nameFor(key);
}
