import { InputError } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';
import type { Queryable } from '../../sql/database.js';
import { listRelations } from '../../sql/star/catalogue.js';
import { datePartsIn } from './calendar.js';
import { isRate, type Column } from './columns.js';
import { mappingsOf, writtenDimension } from './dimension.js';
import { factKeyOf, sortColumns } from './fact-columns.js';
import { draftDimensions } from './fact-dimensions.js';
import { findTable, fullName } from './find-table.js';
import { Joins, routesFrom, type Place, type Route } from './joins.js';
import { labelOf, Names, plainName } from './names.js';
import { Catalogue, type Table } from './tables.js';

export interface ModelDraft {
  /** A Cubes model. A null in it stands for a key that is left out. */
  readonly model: object;
  /** What was guessed or left out, for the operator to look over. */
  readonly remarks: readonly string[];
}

/** Drafts a Cubes model of one fact table or view, from PostgreSQL's catalogue. */
export async function draftModel(
  db: Queryable,
  table: string,
  schema?: string,
): Promise<ModelDraft> {
  const catalogue = new Catalogue(db, await listRelations(db));
  const fact = await catalogue.table(findTable(catalogue.relations, table, schema));
  if (fact.columns.length === 0)
    throw new InputError(`${quote(fullName(fact))} has no column that a cube could use.`);
  const routes = await routesFrom(catalogue, fact);
  const joins = new Joins(fact);
  const model = modelOf(fact, routes, joins);
  const omitted = [fact, ...routes.map(({ target }) => target)].flatMap((one) => one.omitted);
  const guesses = joins.routes
    .filter(({ isGuessed }) => isGuessed)
    .map(({ previous, columns, target }) => {
      const column = quote(`${fullName(previous?.target ?? fact)}.${columns[0]?.name}`);
      return `${column} has no foreign key, and is joined to ${quote(fullName(target))} by its name.`;
    });
  return { model, remarks: [...new Set([...omitted, ...guesses])] };
}

function modelOf(fact: Table, routes: readonly Route[], joins: Joins): object {
  // Measures, details, the key and the dimensions of one column all go by their names alone.
  const names = new Names();
  const mappings: [string, Place][] = [];
  function map(wanted: string, columns: readonly Column[]): string {
    const name = names.claim(wanted);
    const cast = columns[0]?.type === 'money' ? { function: 'numeric' } : undefined;
    mappings.push([name, joins.place(null, columns, cast)]);
    return name;
  }
  const fieldOf = (column: Column): object => ({
    name: map(column.name, [column]),
    label: labelOf(column.name),
    description: column.comment,
  });

  const keyColumns = factKeyOf(fact);
  const [onlyKey] = keyColumns?.length === 1 ? keyColumns : [];
  // The date in a key of several columns is still the fact's own.
  const referring = routes.flatMap(({ columns }) =>
    columns.filter(({ kind }) => columns.length === 1 || kind !== 'date'),
  );
  const rest = fact.columns.filter((one) => !referring.includes(one));
  const dateParts = datePartsIn(rest);
  const parts = [...(dateParts?.parts.values() ?? [])];
  const columns = sortColumns(
    fact,
    rest.filter((one) => !parts.includes(one)),
  );

  const measures = columns.measures.map((column) => ({
    ...fieldOf(column),
    info: column.kind === 'duration' ? { unit: 's' } : undefined,
    aggregates: isRate(column) ? ['avg', 'min', 'max'] : ['sum', 'avg'],
  }));
  const dimensions = draftDimensions({ routes, columns, dateParts }, joins, names);
  const key = keyColumns ? map(onlyKey?.name ?? 'key', keyColumns) : false;
  const details = columns.details.filter((one) => one !== onlyKey).map(fieldOf);
  const name = plainName(fact.name);
  const cube = {
    name,
    label: labelOf(fact.name),
    description: fact.comment,
    fact: fact.name,
    key,
    dimensions: dimensions.map((one) => one.name),
    measures,
    details,
    joins: joins.written,
    // A column that is called as its ref is found without a mapping.
    mappings: Object.fromEntries([
      ...mappings.filter(([ref, place]) => ref !== place),
      ...dimensions.flatMap((one) => mappingsOf(one)),
    ]),
  };
  return {
    name,
    options: { schema: fact.schema },
    cubes: [cube],
    dimensions: dimensions.map(writtenDimension),
  };
}
