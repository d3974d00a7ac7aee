import pg from 'pg';
import { required } from '../../model/errors.js';
import { termsOf } from '../../model/star.js';
import type { Attribute, Breakage, Join, Origin, StarCube } from '../../model/star.js';
import type { StarDimension, StarMeasure, Term } from '../../model/star.js';
import type { Queryable } from '../database.js';
import { join, sql, trusted, type Sql } from '../sql.js';
import { aggregateOf, enclosed, joined, measureText, type Star } from './terms.js';

/** A part of a model that its database refuses. Only the operator may see the message. */
export class Misfit extends Error {
  constructor(
    readonly origin: Origin,
    message: string,
  ) {
    super(message);
  }

  get reason(): string {
    return `${this.origin.what} does not fit the database`;
  }
}

/** Whether the database has refused a statement as such, and would do so again. */
export function isRefusal(error: unknown): error is pg.DatabaseError {
  // These SQLSTATE classes are transient: connection, rollback, resources, cancelling and system.
  return error instanceof pg.DatabaseError && !/^(08|40|53|57|58)/.test(error.code ?? '');
}

/** Turns the database's refusal of `work` into an error that names this part of the model. */
export function blaming<T>(origin: Origin, work: Promise<T>): Promise<T> {
  return work.catch((error: unknown) => {
    if (!isRefusal(error)) throw error;
    throw new Misfit(origin, [`${error.message}.`, error.hint ?? []].flat().join(' '));
  });
}

const NUMERIC = /^(smallint|integer|bigint|numeric|real|double precision|interval|boolean)$/;

/**
 * Tries each part of a cube on its database by itself, reading no facts. A part that does not fit
 * moves to `broken`, so that it cannot fail a statement that also reads the others.
 */
export async function inspect(
  db: Queryable,
  cube: StarCube,
  tell: (misfit: Misfit, part: Breakage) => void,
): Promise<Star> {
  const types = new Map<Term, string>();
  const multiplying = new Set<Join>();
  const blanks = new Map<StarMeasure, string | null>();
  const tried = new Set<Join>();
  const broken = [...cube.broken];
  const tablesOf = (joins: readonly Join[]): Sql =>
    joined(trusted(cube.table.sql), joins, () => 'LEFT JOIN');

  async function tryJoins(joins: readonly Join[]): Promise<void> {
    for (const one of joins.filter((candidate) => !tried.has(candidate))) {
      await blaming(one, db.query(sql`SELECT FROM ${tablesOf([...one.after, one])} WHERE false`));
      const columns = join(one.columns.map(trusted));
      const repeated = db.query(sql`
        SELECT FROM ${trusted(one.table)} WHERE num_nulls(${columns}) = 0
        GROUP BY ${columns} HAVING count(*) > 1 LIMIT 1`);
      if ((await blaming(one, repeated)).length > 0) multiplying.add(one);
      tried.add(one);
    }
  }

  async function findType(term: Term, text: string, rest: Sql): Promise<string> {
    await tryJoins(term.joins);
    const value = sql`SELECT ${enclosed(text)} FROM ${tablesOf(term.joins)} ${rest}`;
    // Unlike pg_typeof alone, coalesce sees through a domain to the type under it.
    const statement = sql`SELECT pg_typeof(coalesce((${value}), NULL))::text AS type`;
    const { type } = required((await blaming(term, db.query<{ type: string }>(statement)))[0]);
    types.set(term, type);
    return type;
  }

  async function tryTerms(terms: readonly Term[]): Promise<void> {
    for (const term of terms) {
      // An aggregate is refused in WHERE, as it must be here.
      const rest = sql`WHERE false AND ${enclosed(term.sql)} IS NULL`;
      if (!types.has(term)) await findType(term, term.sql, rest);
    }
  }

  async function tryDimension({ hierarchies, fields }: StarDimension): Promise<void> {
    for (const { joins, levels, membersQuery: query } of hierarchies) {
      await tryJoins(joins);
      await tryTerms(levels.flatMap(termsOf));
      if (query) await blaming(query, db.query(sql`SELECT FROM ${enclosed(query.sql)} q LIMIT 0`));
    }
    await tryTerms(fields.flatMap((field) => field.terms));
  }

  async function tryMeasure(measure: StarMeasure): Promise<void> {
    const { term } = measure;
    await tryTerms(measure.columns);
    const text = aggregateOf({ types }, measure);
    const type = await findType(term, text, sql`WHERE false HAVING false`);
    if (!NUMERIC.test(type)) throw new Misfit(term, `its type is ${type}, which is not a number.`);
    const blank = db.query<{ blank: string | null }>(sql`
      SELECT ${measureText({ types }, measure)} AS blank
      FROM ${tablesOf(term.joins)} WHERE false GROUP BY ()`);
    // One count divided by another has no value over no facts.
    const rows = await blank.catch((error: unknown) =>
      isRefusal(error) ? [] : Promise.reject(error),
    );
    blanks.set(measure, rows[0]?.blank ?? null);
  }

  async function fitting<Part extends { readonly key: string }>(
    kind: Breakage['kind'],
    parts: readonly Part[],
    attempt: (part: Part) => Promise<unknown>,
  ): Promise<Part[]> {
    const kept: Part[] = [];
    for (const part of parts) {
      try {
        await attempt(part);
        kept.push(part);
      } catch (error) {
        if (!(error instanceof Misfit)) throw error;
        const breakage = { kind, key: part.key, reason: error.reason };
        broken.push(breakage);
        tell(error, breakage);
      }
    }
    return kept;
  }

  const tryField = ({ terms }: Attribute): Promise<void> => tryTerms(terms);
  const [whole] = await fitting('cube', [cube], ({ table }) =>
    blaming(table, db.query(sql`SELECT FROM ${tablesOf([])} WHERE false`)),
  );
  await fitting('field', whole && cube.factKey ? [cube.factKey] : [], tryField);
  const parts = {
    dimensions: await fitting('dimension', whole?.dimensions ?? [], tryDimension),
    measures: await fitting('measure', whole?.measures ?? [], tryMeasure),
    fields: await fitting('field', whole?.fields ?? [], tryField),
  };
  return { db, cube: { ...cube, ...parts, broken }, types, multiplying, blanks };
}
