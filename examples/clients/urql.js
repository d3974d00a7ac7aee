import { cacheExchange } from '@urql/exchange-graphcache';

/** Null keeps an object within its parent. A row may have a dimension or a measure named `id`. */
const keyOf = ({ id }) => (typeof id === 'string' ? id : null);

/** Told that a field may be null, Graphcache shows a figure that it has not fetched yet as an empty cell. */
const required = (name) => ({
  name,
  args: [],
  type: { kind: 'NON_NULL', ofType: { kind: 'SCALAR' } },
});

/** `schema` is what `describeSchema` gives. */
export function createCache({ fields, possibleTypes }) {
  const objects = Object.entries(fields).map(([name, names]) => ({
    kind: 'OBJECT',
    name,
    fields: names.map(required),
  }));
  const unions = Object.entries(possibleTypes).map(([name, names]) => ({
    kind: 'UNION',
    name,
    possibleTypes: names.map((one) => ({ name: one })),
  }));
  return cacheExchange({
    keys: Object.fromEntries(objects.map(({ name }) => [name, keyOf])),
    schema: { __schema: { queryType: { name: 'Query' }, types: [...objects, ...unions] } },
  });
}
