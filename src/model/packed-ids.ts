// The lists of surrogate ids that tiku packs into its links. The browser app bundles this file too.
import { Inflate, strFromU8 } from 'fflate';

/** R does come before Q. */
const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPRQSTUVWXYZ/=';
/** Six digits hold any 32-bit difference. */
const NUMBER = '[\\da-zA-Z/=]{1,6}';
const LONG_ITEM = new RegExp(`^(?:(${NUMBER})\\.)?(-?${NUMBER})$`);
const MAX_ITEM_LENGTH = ';123456.-123456'.length;
/** Deflate grows a thousandfold at most, so this much goes little past the cap. */
const STEP_BYTES = 32;

export const TOO_LONG = Symbol('too long');

/**
 * The ids of a packed list, or undefined if the text is none. The list is the differences between
 * successive ids, written in base 64, deflated, and put in URL-safe Base64.
 *
 * @example unpackIds('S7I20jMEAA==', 100) // [11, 12, 13]
 */
export function unpackIds(packed: string, most: number): number[] | typeof TOO_LONG | undefined {
  const text = inflate(packed, most * MAX_ITEM_LENGTH);
  if (typeof text !== 'string') return text;
  const ids: number[] = [];
  for (const item of itemsOf(text)) {
    const [, times = '1', difference] = LONG_ITEM.exec(item) ?? [];
    if (difference === undefined) return undefined;
    const [count, step] = [numberOf(times), numberOf(difference)];
    if (ids.length + count > most) return TOO_LONG;
    for (let at = 0; at < count; at++) ids.push((ids.at(-1) ?? 0) + step);
  }
  return ids.length > 0 && ids.every((id) => id >= 0) ? ids : undefined;
}

function inflate(packed: string, mostBytes: number): string | typeof TOO_LONG | undefined {
  let text = '';
  try {
    const binary = atob(packed.replaceAll('-', '+').replaceAll('_', '/'));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    const stream = new Inflate((chunk) => (text += strFromU8(chunk, true)));
    for (let at = 0; at < bytes.length; at += STEP_BYTES) {
      stream.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
      if (text.length > mostBytes) return TOO_LONG;
    }
    return text;
  } catch {
    return undefined;
  }
}

/** A `;` starts an item that runs to the next `;` or `_`. Elsewhere each character is one. */
function* itemsOf(text: string): Generator<string> {
  for (const [item, long] of text.matchAll(/;([^;_]*)_?|[^;]/g)) yield long ?? item;
}

function numberOf(digits: string): number {
  if (digits.startsWith('-')) return -numberOf(digits.slice(1));
  let number = 0;
  for (const digit of digits) number = number * DIGITS.length + DIGITS.indexOf(digit);
  return number;
}
