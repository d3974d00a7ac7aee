import { isLeafType, isListType, isNonNullType, type GraphQLType } from 'graphql';

/** Gives up writing a list, which then falls back to the executor. */
export function fallBack(): never {
  throw new Error('This is left to the executor.');
}

/** How to write a scalar, an enum, or lists of them as JSON. */
export function leafText(type: GraphQLType): (value: unknown) => string {
  const serialize = serializerOf(type);
  return (value) => JSON.stringify(serialize(value));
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
