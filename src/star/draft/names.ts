import { labelFrom } from '../models/cubes/labels.js';

/** PostgreSQL cuts a name at 63 bytes, and a name may yet get a number. */
const MAX_BYTES = 56;

/** The measure dimension's key, and the words of expressions. */
const RESERVED = ['measure', 'and', 'or', 'not', 'true', 'false', 'null', 'this'];

/** A name that URLs, cuts and expressions take as it is: `Unit Price (€)` gives `unit_price`. */
export function plainName(name: string): string {
  const spaced = name.replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, ' ');
  const words = spaced.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['column'];
  let plain = words.join('_').replace(/^\d/, '_$&');
  while (Buffer.byteLength(plain) > MAX_BYTES) plain = plain.replace(/.$/u, '');
  return plain;
}

/** A name with spaces was written for people already. */
export function labelOf(name: string): string {
  return /\s/.test(name) ? name.trim() : labelFrom(plainName(name).replace(/^_/, ''));
}

/** What a table holds one of: `dim_categories` gives `category`. */
export function subjectOfTable(name: string): string {
  return plainName(name)
    .replace(/^(dim|dimension|d|tbl|ref|lookup)_|_(dim|dimension)$/g, '')
    .replace(/ies$/, 'y')
    .replace(/(?<=ss|us|ch|sh|x)es$|(?<=..[^sui_])s$/, '');
}

/** What a key stands for: `customer_id` and `CustomerKey` give `customer`, and `id` nothing. */
export function subjectOfKey(name: string): string {
  return plainName(name).replace(/^(id|fk)_|(^|_)(id|key|sk|fk|code|no|nr|number|uuid)$/, '');
}

/** `name`, after `prefix` unless it starts with it. */
export function prefixed(prefix: string, name: string): string {
  return `${name}_`.startsWith(`${prefix}_`) ? name : `${prefix}_${name}`;
}

/** Hands out names that differ from each other. */
export class Names {
  readonly #taken: Set<string>;

  constructor(taken: readonly string[] = []) {
    this.#taken = new Set([...RESERVED, ...taken]);
  }

  claim(wanted: string): string {
    const plain = plainName(wanted);
    let name = plain;
    for (let number = 2; this.#taken.has(name); number++) name = `${plain}_${number}`;
    this.#taken.add(name);
    return name;
  }
}
