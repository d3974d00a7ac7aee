// The value of each call of an aggregate function in each group, before any arithmetic between them.
import { required } from '../../model/errors.js';
import { groupBy } from '../../model/maps.js';
import { joinsOf, type Join } from '../../model/star.js';
import { join, sql, trusted, type Sql } from '../sql.js';
import type { Call } from './calls.js';
import { countedOnce, repeats } from './once.js';
import { joinsIn, type FactScope } from './scope.js';
import { membersWithin, pickMembers } from './stocks.js';
import type { Star } from './terms.js';

export function keyColumn(index: number): Sql {
  return trusted(`key${index}`);
}

export function valueColumn(index: number): Sql {
  return trusted(`value${index}`);
}

/** True where a stock cannot be added up. Only a call that is `nonadditive` has this column. */
export function flagColumn(index: number): Sql {
  return trusted(`flag${index}`);
}

export function keyColumns({ groups }: FactScope): Sql[] {
  return Array.from({ length: groups.reduce((sum, { depth }) => sum + depth, 0) }, (_, at) =>
    keyColumn(at),
  );
}

/** Without keys, there would be a row even where there are no facts. */
export function groupedBy(keys: readonly Sql[]): Sql {
  const places = keys.map((_, at) => trusted(String(at + 1)));
  return keys.length > 0 ? sql`GROUP BY ${join(places)}` : sql`HAVING count(*) > 0`;
}

export function joinsForCalls(star: Star, scope: FactScope, calls: readonly Call[]): Join[] {
  const members = calls.map((call) => membersWithin(star, scope.groups, call));
  return joinsIn({
    ...scope,
    reads: joinsOf([{ joins: scope.reads ?? [] }, ...calls, ...members]),
  });
}

/** Calls that count different rows each get a pass over the facts, and the passes are then matched. */
export function compileTotals(star: Star, scope: FactScope, calls: readonly Call[]): Sql {
  const passes = [...groupBy(calls, (call) => passOf(star, scope, call)).values()];
  if (passes.length <= 1) return compilePass(star, scope, calls, calls);

  const keys = keyColumns(scope);
  const columns = calls.flatMap((call, at) => [
    { call, name: valueColumn(at), type: call.type },
    ...(call.nonadditive.length > 0 ? [{ call, name: flagColumn(at), type: 'boolean' }] : []),
  ]);
  const branches = passes.map((own) => {
    const values = columns.map(({ call, name, type }) =>
      own.includes(call) ? name : sql`NULL::${trusted(type)} AS ${name}`,
    );
    return sql`SELECT ${join([...keys, ...values])} FROM (${compilePass(star, scope, own, calls)}) pass`;
  });
  // Unlike a join, grouping matches null keys too. Each column has a value from one pass.
  const merged = columns.map(
    ({ name, type }) => sql`${trusted(type === 'boolean' ? 'bool_or' : 'max')}(${name}) AS ${name}`,
  );
  return sql`SELECT ${join([...keys, ...merged])}
    FROM (${join(branches, '\nUNION ALL\n')}) passes ${groupedBy(keys)}`;
}

/** Calls with the same answer can be worked out from the same rows. */
function passOf(star: Star, scope: FactScope, call: Call): string {
  const { joins, counts, conditions, nonadditive, takes } = call;
  const own = joins.filter((one) => star.multiplying.has(one));
  const counted = counts.filter((one) => !counts.includes(null) || (one && own.includes(one)));
  const isThinned = repeats(star, { ...scope, reads: joinsForCalls(star, scope, [call]) }, counts);
  return JSON.stringify([
    [own, counted].map((tables) => tables.map((one) => one?.alias)),
    isThinned ? conditions : [],
    nonadditive,
    takes?.dimension,
  ]);
}

/** `all` gives each call the number of its column. */
function compilePass(
  star: Star,
  scope: FactScope,
  calls: readonly Call[],
  all: readonly Call[],
): Sql {
  const [first] = calls;
  const members = first?.nonadditive.length ? membersWithin(star, scope.groups, first) : undefined;
  const rows = countedOnce(
    star,
    { ...scope, reads: joinsForCalls(star, scope, calls) },
    { counts: first?.counts ?? [null], keys: members?.values, calls },
  );
  const named = calls.map((call) => {
    const index = all.indexOf(call);
    return { call, value: valueColumn(index), flag: flagColumn(index) };
  });
  const columns = [
    ...rows.keys.map((key, at) => sql`${key} AS ${keyColumn(at)}`),
    ...named.map(({ value }, at) => sql`${required(rows.calls[at])} AS ${value}`),
  ];
  const totals = sql`SELECT ${join(columns)} FROM ${rows.from} WHERE ${rows.where} ${groupedBy(rows.keys)}`;
  if (!members) return totals;

  const keys = keyColumns(scope);
  const places = Array.from({ length: members.ordering }, (_, at) => keyColumn(keys.length + at));
  const picked = pickMembers(totals, keys, places, named, members);
  return sql`SELECT ${join([...keys, ...picked.columns])} FROM ${picked.from} ${groupedBy(keys)}`;
}
