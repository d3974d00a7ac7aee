// Keeps a join from multiplying what is counted: a fact by the rows of a bridge table, or a row of
// a dimension's table by its facts.
import { required } from '../../model/errors.js';
import { joinsOf } from '../../model/star.js';
import { identifier, join, sql, trusted, type Sql } from '../sql.js';
import type { Call, Table } from './calls.js';
import { compileScope, isWithin, joinsIn, type FactScope, type Rows } from './scope.js';
import { enclosed, type Star } from './terms.js';

export interface Counting {
  /** Each combination of these tables' rows is to come once in a group. */
  readonly counts: readonly Table[];
  /** More values to group by, after those of the scope. */
  readonly keys?: readonly Sql[];
  readonly calls?: readonly Call[];
}

export interface CountedRows extends Rows {
  /** The SQL of each call, over these rows. */
  readonly calls: readonly Sql[];
}

/** Whether a scope's joins, as far as is known, may bring a combination of some tables' rows twice. */
export function repeats(star: Star, scope: FactScope, counts: readonly Table[]): boolean {
  return (
    !counts.includes(null) ||
    joinsIn(scope).some((one) => star.multiplying.has(one) && !counts.includes(one))
  );
}

/**
 * The rows of a scope without repeats. Only the fact table's columns can be read from them by name.
 * The statement must be run with `queryCheckingJoins`.
 */
export function countedOnce(star: Star, scope: FactScope, counting: Counting): CountedRows {
  const { counts, keys: moreKeys = [], calls = [] } = counting;
  if (!repeats(star, scope, counts)) {
    const { from, where, keys } = compileScope(star, scope);
    return {
      from,
      where,
      keys: [...keys, ...moreKeys],
      calls: calls.map((one) => enclosed(one.sql)),
    };
  }

  const carried: Sql[] = [];
  const carry = (value: Sql): Sql => {
    const name = identifier(`kuutio_${carried.length}`);
    carried.push(sql`${value} AS ${name}`);
    return name;
  };
  // A fact is outside a cut only if none of its rows is inside.
  const { outside } = scope;
  const joins = counts.flatMap((table) => (table ? { joins: [...table.after, table] } : []));
  const perFact = [null, ...joinsOf(joins)];
  const weighsRows = outside && repeats(star, scope, perFact);
  const identified = weighsRows ? perFact : counts;
  const open = weighsRows ? { ...scope, outside: undefined, reads: joinsIn(scope) } : scope;
  const rows = compileScope(star, open, (table) =>
    tableOf(star, table, identified.includes(table)),
  );

  const keys = [...rows.keys, ...moreKeys].map(carry);
  // A row may give one value where a condition holds, and another where it does not.
  const conditions = calls.flatMap((call) => call.conditions).map((one) => carry(enclosed(one)));
  const ids = new Map(identified.map((table) => [table, rowIdOf(star, table).map(carry)]));
  const rewritten = calls.map((call) => withCarriedColumns(call, carry));
  const inside = weighsRows && carry(isWithin(star, outside));
  const identityOf = (tables: readonly Table[]): Sql =>
    join([...tables.flatMap((table) => required(ids.get(table))), ...keys, ...conditions]);

  const alias = trusted(star.cube.table.alias);
  let from = sql`(SELECT ${alias}.*, ${join(carried)} FROM ${rows.from} WHERE ${rows.where}) ${alias}`;
  if (inside) {
    const identity = identityOf(perFact);
    from = sql`(SELECT * FROM (
        SELECT DISTINCT ON (${identity}) * FROM ${from} ORDER BY ${identity}, ${inside} DESC) ${alias}
      WHERE NOT ${inside}) ${alias}`;
  }
  if (!inside || !counts.includes(null))
    from = sql`(SELECT DISTINCT ON (${identityOf(counts)}) * FROM ${from}) ${alias}`;
  return { from, where: sql`true`, keys, calls: rewritten };
}

function withCarriedColumns({ sql: text, columns }: Call, carry: (value: Sql) => Sql): Sql {
  let done = 0;
  const pieces = columns.flatMap(({ table, names, start, end }) => {
    if (!table && names.length === 1) return [];
    return [trusted(text.slice(done, start)), carry(trusted(text.slice(start, (done = end))))];
  });
  return sql`(${join([...pieces, trusted(text.slice(done))], '')}\n)`;
}

function rowIdOf(star: Star, table: Table): Sql[] {
  const alias = trusted((table ?? star.cube.table).alias);
  return required(star.tables.get(table)).isStored
    ? [sql`${alias}.ctid`, sql`${alias}.tableoid`]
    : [sql`${alias}.kuutio_row`];
}

/** The rows of a view have no address, so they are numbered, and kept so that the numbers hold. */
function tableOf(star: Star, table: Table, needsIds: boolean): Sql {
  const source = trusted(table?.table ?? star.cube.table.sql);
  if (!needsIds || required(star.tables.get(table)).isStored) return source;
  return sql`(
    WITH kuutio_rows AS MATERIALIZED (SELECT *, row_number() OVER () AS kuutio_row FROM ${source})
    SELECT * FROM kuutio_rows) ${trusted((table ?? star.cube.table).alias)}`;
}
