import type { Join, StarCube, StarMeasure, Term } from '../../model/star.js';
import type { Queryable } from '../database.js';
import { join, sql, trusted, type Sql } from '../sql.js';
import type { Call, Table } from './calls.js';

/** The parts of a cube that fit its database, and what the database has told of them. */
export interface Star {
  readonly db: Queryable;
  readonly cube: StarCube;
  readonly types: ReadonlyMap<Term, string>;
  readonly tables: ReadonlyMap<Table, TableInfo>;
  /** The joins that PostgreSQL has proved to find at most one row for a fact. */
  readonly unique: ReadonlySet<Join>;
  /** The joins that have been seen to find several. Any other that is not unique may start to. */
  readonly multiplying: Set<Join>;
  /** Each measure's SQL, as its calls of aggregate functions and the text between them. */
  readonly pieces: ReadonlyMap<StarMeasure, readonly (string | Call)[]>;
  /** Each measure's value over no facts. */
  readonly blanks: ReadonlyMap<StarMeasure, string | null>;
}

export interface TableInfo {
  readonly columns: ReadonlySet<string>;
  /** Whether its rows have addresses, as those of a view have not. */
  readonly isStored: boolean;
}

export type Types = Pick<Star, 'types'>;

/** The types whose equal values have the same text, which reads back as the same value. */
const COMPARABLE =
  /^(smallint|integer|bigint|numeric|real|double precision|boolean|uuid|date|text|character varying|timestamp with(out)? time zone)$/;

/** The line ends before the bracket, since the operator's SQL may end in a comment. */
export function enclosed(text: string): Sql {
  return trusted(text.includes('--') ? `(${text}\n)` : `(${text})`);
}

/** A term to group or filter by. It keeps its type where it can, so that indexes serve. */
export function groupable({ types }: Types, term: Term): Sql {
  const value = enclosed(term.sql);
  return COMPARABLE.test(types.get(term) ?? '') ? value : sql`${value}::text`;
}

/** A member's code, from a value of `groupable`. 1.0 and 1.00 are one member. */
export function codeFrom({ types }: Types, term: Term, value: Sql): Sql {
  return types.get(term) === 'numeric' ? sql`trim_scale(${value})::text` : sql`${value}::text`;
}

/** Some of a measure's SQL. PostgreSQL keeps six digits of a `real` in a sum or a cast, but not in text. */
export function withExactColumns({ types }: Types, { columns }: StarMeasure, text: string): string {
  const inexact = columns.filter((column) => types.get(column) === 'real');
  return [...new Set(inexact.map((column) => column.sql))].reduce(
    (exact, column) => exact.split(column).join(`${column}::text::numeric`),
    text,
  );
}

/** A measure's value as text, a duration in seconds. */
export function measureText(star: Types, measure: StarMeasure, value: Sql): Sql {
  switch (star.types.get(measure.term)) {
    case 'interval':
      return sql`trim_scale(extract(epoch FROM ${value})::numeric)::text`;
    // The cast keeps fifteen digits. Those after them vary with the order in which rows are added.
    case 'double precision':
      return sql`${value}::numeric::text`;
    case 'boolean':
      return sql`${value}::int::text`;
    default:
      return sql`${value}::text`;
  }
}

export type JoinKind = 'JOIN' | 'LEFT JOIN' | 'RIGHT JOIN' | 'FULL JOIN';

export function joined(first: Sql, joins: Iterable<Join>, kindOf: (one: Join) => JoinKind): Sql {
  const rest = [...joins].map((one) => trusted(`${kindOf(one)} ${one.table} ON ${one.on}`));
  return join([first, ...rest], '\n  ');
}

/** How a join treats facts. Members without facts are known beforehand, so no cell needs them. */
export function kindForFacts({ keepsFacts }: Join): JoinKind {
  return keepsFacts ? 'LEFT JOIN' : 'JOIN';
}
