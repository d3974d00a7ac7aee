// Totals are added up from the groups of a finer aggregation where they can be, which saves a pass
// over the facts. GROUPING SETS would do the same, but PostgreSQL does not run those in parallel.
import { required } from '../../model/errors.js';
import { joinsOf } from '../../model/star.js';
import { join, sql, trusted, type Sql } from '../sql.js';
import type { Call } from './calls.js';
import { allOf, valuesOf } from './conditions.js';
import { familiesOf, sameIn } from './families.js';
import { callsOf, type Aggregation } from './figures.js';
import { compileScope, matchesOf } from './scope.js';
import { enclosed, type Star } from './terms.js';
import { groupedBy, keyColumn, valueColumn } from './totals.js';

export interface Rollups {
  /** The items of a WITH clause. */
  readonly passes: readonly Sql[];
  /** What `compileTotals` would give, for the aggregations that share a pass. */
  readonly totals: ReadonlyMap<Aggregation, Sql>;
}

export function planRollups(star: Star, aggregations: readonly Aggregation[]): Rollups {
  const totals = new Map<Aggregation, Sql>();
  const passes = familiesOf(star, aggregations).map((family, at) =>
    compileFamily(star, family, trusted(`kuutio_pass${at}`), totals),
  );
  return { passes, totals };
}

/**
 * A join that a total does not make must not drop its facts. So it is made as a left join, and
 * each group says whether its facts have found a row.
 */
function compileFamily(
  star: Star,
  family: readonly Aggregation[],
  name: Sql,
  totals: Map<Aggregation, Sql>,
): Sql {
  const finest = required(family[0]);
  const calls = [...new Set(family.flatMap((one) => callsOf(star, one)))];
  const shared = finest.groups.filter((group) => family.every((one) => sameIn(one, group)));
  const reads = joinsOf([...finest.groups.map(({ hierarchy }) => hierarchy), ...calls]);
  const { from, where } = compileScope(star, { ...finest, groups: shared, reads });

  const keys: Sql[] = [];
  const addKey = (value: Sql): Sql => keyColumn(keys.push(value) - 1);
  const columns = new Map(
    finest.groups.map((group) => {
      const { hierarchy, depth } = group;
      const matches = shared.includes(group) ? [] : matchesOf(hierarchy.joins);
      const levels = valuesOf(star, hierarchy, depth).map(addKey);
      return [hierarchy, { levels, found: matches.length > 0 ? [addKey(allOf(matches))] : [] }];
    }),
  );

  for (const one of family) {
    const own = one.groups.map(({ hierarchy, depth }) => {
      const { levels, found } = required(columns.get(hierarchy));
      return { levels: levels.slice(0, depth), found };
    });
    const levels = own.flatMap((group) => group.levels);
    const list = [
      ...levels.map((level, at) => sql`${level} AS ${keyColumn(at)}`),
      ...callsOf(star, one).map(
        (call, at) => sql`${combined(call, calls.indexOf(call))} AS ${valueColumn(at)}`,
      ),
    ];
    const found = allOf(own.flatMap((group) => group.found));
    totals.set(one, sql`SELECT ${join(list)} FROM ${name} WHERE ${found} ${groupedBy(levels)}`);
  }
  const list = [
    ...keys.map((key, at) => sql`${key} AS ${keyColumn(at)}`),
    ...calls.flatMap(partsOf),
  ];
  return sql`${name} AS MATERIALIZED (SELECT ${join(list)} FROM ${from} WHERE ${where} ${groupedBy(keys)})`;
}

/** A mean cannot be added up, but its sum and its count can. */
function partsOf({ sql: text, simple, type }: Call, index: number): Sql[] {
  if (simple?.name !== 'avg') return [sql`${enclosed(text)} AS ${valueColumn(index)}`];
  const value = enclosed(simple.argument);
  const exact = type === 'double precision' ? sql`${value}::double precision` : value;
  return [
    sql`sum(${exact}) AS ${valueColumn(index)}`,
    sql`count(${value}) AS ${countColumn(index)}`,
  ];
}

function combined({ simple, type }: Call, index: number): Sql {
  const value = valueColumn(index);
  const { name } = required(simple);
  if (name === 'avg') return sql`sum(${value}) / sum(${countColumn(index)})`;
  if (name === 'min' || name === 'max') return sql`${trusted(name)}(${value})`;
  return sql`sum(${value})::${trusted(type)}`;
}

function countColumn(index: number): Sql {
  return trusted(`count${index}`);
}
