import { InputError } from '../../model/errors.js';
import { didYouMean, quote } from '../../model/suggest.js';
import type { Relation } from '../../sql/star/catalogue.js';

export function fullName({ schema, name }: Pick<Relation, 'schema' | 'name'>): string {
  return `${schema}.${name}`;
}

/** Finds `table` or `schema.table`, written as it is stored, as SQL would quote it, or in another case. */
export function findTable(all: readonly Relation[], given: string, schema?: string): Relation {
  const relations = all.filter((one) => schema === undefined || one.schema === schema);
  if (schema !== undefined && relations.length === 0) {
    const hint = didYouMean(schema, new Set(all.map((one) => one.schema)));
    throw new InputError(`The database has no tables in a schema ${quote(schema)}.${hint}`);
  }
  const unquoted = given.replace(/"((?:[^"]|"")*)"/g, (_, name: string) =>
    name.replaceAll('""', '"'),
  );
  const tests = [
    (name: string): boolean => name === given,
    (name: string): boolean => name === unquoted,
    (name: string): boolean => name.toLowerCase() === unquoted.toLowerCase(),
  ];
  const matches = tests
    .map((test) => relations.filter((one) => test(one.name) || test(fullName(one))))
    .find((some) => some.length > 0);
  if (!matches) {
    const names = relations.flatMap((one) => (unquoted.includes('.') ? fullName(one) : one.name));
    const hint = didYouMean(unquoted, names);
    throw new InputError(`The database has no table or view ${quote(given)}.${hint}`);
  }
  const visible = matches.filter((one) => one.isVisible);
  const [found, another] = visible.length > 0 ? visible : matches;
  if (!found || another) {
    const choices = matches.map((one) => quote(fullName(one))).join(', ');
    throw new InputError(`There are several tables ${quote(given)}. Name one of ${choices}.`);
  }
  if (!found.isReadable) throw new InputError(`This role may not read ${quote(fullName(found))}.`);
  return found;
}
