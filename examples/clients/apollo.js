import { InMemoryCache } from '@apollo/client';
import { canonicalStringify, print } from '@apollo/client/utilities';

/**
 * Slices, cells and rows have no id. Apollo keeps one such value for each field, so two queries that
 * ask different things of it would overwrite each other. This key gives each its own copy.
 */
function keyArgs(args, { field, variables = {} }) {
  const asked = field?.selectionSet;
  const hasId = asked?.selections.some(({ name }) => name?.value === 'id');
  if (!asked || hasId) return canonicalStringify(args ?? {});
  const text = print(asked);
  return canonicalStringify([args, text, /\$|\.\.\./.test(text) ? variables : null]);
}

/** `schema` is what `describeSchema` gives. */
export function createCache({ fields, possibleTypes }) {
  const policyOf = (names) => ({
    fields: Object.fromEntries(names.map((name) => [name, { keyArgs, merge: false }])),
  });
  return new InMemoryCache({
    possibleTypes,
    // A row may have a dimension or a measure named `id`, which is no text.
    dataIdFromObject: ({ __typename, id }) => typeof id === 'string' && `${__typename}:${id}`,
    typePolicies: Object.fromEntries(
      Object.entries(fields).map(([type, names]) => [type, policyOf(names)]),
    ),
  });
}
