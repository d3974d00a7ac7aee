import {
  getNullableType,
  GraphQLFloat,
  GraphQLString,
  isLeafType,
  isListType,
  isNonNullType,
  type GraphQLType,
} from 'graphql';
import { numberText } from '../../../model/number-text.js';
import { Writing, type Write } from './writing.js';

/** Gives up writing a list, which then falls back to the executor. */
export function fallBack(): never {
  throw new Error('This is left to the executor.');
}

/** A text in which JSON escapes nothing. */
const PLAIN_TEXT = /^[ !#-[\]-\ud7ff]*$/;

/** How to write a scalar, an enum, or lists of them as JSON. */
export function leafText(type: GraphQLType): (value: unknown) => string {
  const serialize = serializerOf(type);
  const scalar = getNullableType(type);
  // These two are most of a large answer, and serializing a valid one would not change it.
  const [isFloat, isString] = [scalar === GraphQLFloat, scalar === GraphQLString];
  return (value) => {
    if (isFloat && typeof value === 'number' && Number.isFinite(value)) return numberText(value);
    const serialized = isString && typeof value === 'string' ? value : serialize(value);
    const isPlain = typeof serialized === 'string' && PLAIN_TEXT.test(serialized);
    return isPlain ? `"${serialized}"` : JSON.stringify(serialized);
  };
}

function serializerOf(type: GraphQLType): (value: unknown) => unknown {
  if (isLeafType(type)) {
    return (value) => {
      if (value instanceof Promise) return fallBack();
      return value == null ? null : (type.serialize(value) ?? fallBack());
    };
  }
  if (!isListType(type) && !isNonNullType(type)) return fallBack();
  const serialize = serializerOf(type.ofType);
  if (isNonNullType(type)) return (value) => serialize(value) ?? fallBack();
  return (items) => {
    if (items == null) return null;
    return Array.isArray(items) ? items.map(serialize) : fallBack();
  };
}

/** So many scalars are written with one call. */
const SCALARS_AT_ONCE = 4096;

/** Writes a list of scalars, given how to write a short one. */
export function leafListWriter(textOf: (items: unknown) => string, lead: string): Write {
  function writeFrom(start: number, items: readonly unknown[], writing: Writing): void {
    for (let at = start; at < items.length; at += SCALARS_AT_ONCE) {
      if (at > start && writing.pausesFor((_, later) => writeFrom(at, items, later), items)) return;
      writing.text +=
        (at > 0 ? ',' : '') + textOf(items.slice(at, at + SCALARS_AT_ONCE)).slice(1, -1);
      writing.trim();
    }
  }
  return (items, writing) => {
    if (!Array.isArray(items)) return void (writing.text += lead + textOf(items));
    writing.text += `${lead}[`;
    writeFrom(0, items, writing);
    writing.text += ']';
  };
}
