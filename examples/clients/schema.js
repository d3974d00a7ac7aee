const QUERY =
  '{ __schema { types { name kind fields(includeDeprecated: true) { name } possibleTypes { name } } } }';

/** What a cache must know of an endpoint's schema. Ask at start-up, or save it at build time. */
export async function describeSchema(url, headers = {}) {
  const response = await fetch(url, {
    method: 'POST',
    headers: { ...headers, 'content-type': 'application/json' },
    body: JSON.stringify({ query: QUERY }),
  });
  const { data, errors } = await response.json();
  if (errors) throw new Error(errors[0].message);

  const [fields, possibleTypes] = [{}, {}];
  const namesOf = (parts) => parts.map(({ name }) => name);
  for (const type of data.__schema.types) {
    if (type.kind === 'OBJECT') fields[type.name] = namesOf(type.fields);
    if (type.possibleTypes) possibleTypes[type.name] = namesOf(type.possibleTypes);
  }
  return { fields, possibleTypes };
}
