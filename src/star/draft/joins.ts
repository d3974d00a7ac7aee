import { getOrCreate } from '../../model/maps.js';
import type { Column } from './columns.js';
import { Names, prefixed, subjectOfKey, subjectOfTable } from './names.js';
import type { Catalogue, Reference, Table } from './tables.js';

/** A table as it is reached from the facts along references. */
export interface Route extends Reference {
  /** What it is to the table before it, such as `billing_address`. */
  readonly role: string;
  /** Null for a reference of the fact table. */
  readonly previous: Route | null;
  /** Whether it leads from a table to the same table, as from an employee to a manager. */
  readonly isRecursive: boolean;
  readonly onward: readonly Route[];
}

/** A mapping, or a side of a join, as a model writes it. */
export type Place = string | Readonly<Record<string, unknown>>;

const MAX_DEPTH = 4;

/** The routes from a table. One ends before a table that it has `passed`, or after a recursive step. */
export async function routesFrom(
  catalogue: Catalogue,
  table: Table,
  passed: readonly Table[] = [],
  previous: Route | null = null,
): Promise<Route[]> {
  const routes: Route[] = [];
  for (const reference of await catalogue.references(table)) {
    const { target } = reference;
    const isRecursive = target === table;
    if (!isRecursive && passed.includes(target)) continue;
    const onward: Route[] = [];
    const route = { ...reference, role: roleOf(reference), previous, isRecursive, onward };
    if (!isRecursive && passed.length + 1 < MAX_DEPTH)
      onward.push(...(await routesFrom(catalogue, target, [...passed, table], route)));
    routes.push(route);
  }
  return routes;
}

function roleOf({ columns, target, targetColumns }: Reference): string {
  const subject = subjectOfTable(target.name);
  const [only, second] = columns;
  if (only && !second) {
    const own = subjectOfKey(only.name);
    // `customerid` and `o_custkey` only abbreviate their table.
    const stem = own.replace(/^[a-z]{1,2}_(?=.+key$)|(id|key)$/g, '');
    return stem === '' || (stem.length > 3 && subject.startsWith(stem)) ? subject : own;
  }
  // `from_country` and `from_code`, for a port's `country` and `code`, give `from_port`.
  const [prefix = ''] = subjectOfKey(only?.name ?? '').split('_');
  const isShared = columns.every(
    ({ name }, at) => name.toLowerCase().startsWith(prefix) && name !== targetColumns[at]?.name,
  );
  return isShared && prefix.length > 1 ? prefixed(prefix, subject) : subject;
}

/** The joins of a draft. A route gets one when a column of its table is first used. */
export class Joins {
  readonly written: object[] = [];
  readonly #aliases = new Map<Route, string>();
  readonly #names: Names;

  constructor(readonly fact: Table) {
    this.#names = new Names([fact.name]);
  }

  get routes(): Route[] {
    return [...this.#aliases.keys()];
  }

  /** Where some columns are: in the fact table, or at the end of a route. */
  place(route: Route | null, columns: readonly Column[], more?: Record<string, string>): Place {
    return placeOf(route ? this.#aliasOf(route) : undefined, columns, more);
  }

  #aliasOf(route: Route): string {
    return getOrCreate(this.#aliases, route, () => {
      const { previous, role, columns, target, targetColumns } = route;
      const master = this.place(previous, columns);
      const alias = this.#names.claim(previous ? prefixed(this.#aliasOf(previous), role) : role);
      const schema = target.schema === this.fact.schema ? undefined : { schema: target.schema };
      this.written.push({
        master,
        detail: placeOf(target.name, targetColumns, schema),
        alias: alias === target.name ? undefined : alias,
        // A key may be null, or not yet validated, and no fact may be lost for that.
        method: 'master',
      });
      return alias;
    });
  }
}

function placeOf(
  table: string | undefined,
  columns: readonly Column[],
  more?: Record<string, string>,
): Place {
  const names = columns.map(({ name }) => name);
  const steps = [table ?? [], names].flat();
  if (!more && names.length === 1 && !steps.some((one) => one.includes('.')))
    return steps.join('.');
  return { table, column: names.length === 1 ? names[0] : names, ...more };
}
