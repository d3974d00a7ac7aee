import pg from 'pg';
import { required } from '../../model/errors.js';
import { termsOf } from '../../model/star.js';
import type { Attribute, Breakage, Join, Origin, StarCube } from '../../model/star.js';
import type { StarDimension, StarMeasure, Term } from '../../model/star.js';
import { quote } from '../../model/suggest.js';
import type { Queryable } from '../database.js';
import { sql, trusted, type Sql } from '../sql.js';
import type { Call, Table } from './calls.js';
import { takeApart } from './pieces.js';
import { showsRepeats } from './repeats.js';
import { describeTable, isProvenUnique } from './tables.js';
import { enclosed, joined, measureText, withExactColumns } from './terms.js';
import type { Star, TableInfo } from './terms.js';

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
  const tables = new Map<Table, TableInfo>();
  const [unique, multiplying] = [new Set<Join>(), new Set<Join>()];
  const pieces = new Map<StarMeasure, (string | Call)[]>();
  const calls = new Map<string, Call>();
  const blanks = new Map<StarMeasure, string | null>();
  const broken = [...cube.broken];
  const tablesOf = (joins: readonly Join[]): Sql =>
    joined(trusted(cube.table.sql), joins, () => 'LEFT JOIN');

  async function tryJoin(one: Join): Promise<void> {
    if (await isProvenUnique(db, cube, one)) unique.add(one);
    const table = await describeTable(db, one.table, one.alias);
    if (!unique.has(one) && (await showsRepeats(db, one, table))) multiplying.add(one);
    tables.set(one, table);
  }

  async function tryJoins(joins: readonly Join[]): Promise<void> {
    for (const one of joins) if (!tables.has(one)) await blaming(one, tryJoin(one));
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
    const text = withExactColumns({ types }, measure, term.sql);
    const type = await findType(term, text, sql`WHERE false HAVING false`);
    if (!NUMERIC.test(type)) throw new Misfit(term, `its type is ${type}, which is not a number.`);
    const blank = db.query<{ blank: string | null }>(sql`
      SELECT ${measureText({ types }, measure, enclosed(text))} AS blank
      FROM ${tablesOf(term.joins)} WHERE false GROUP BY ()`);
    // One count divided by another has no value over no facts.
    const rows = await blank.catch((error: unknown) =>
      isRefusal(error) ? [] : Promise.reject(error),
    );
    blanks.set(measure, rows[0]?.blank ?? null);
    const typeOf = (call: string): Promise<string> =>
      findType({ ...term }, call, sql`WHERE false HAVING false`);
    pieces.set(measure, await takeApart({ types, tables }, measure, calls, typeOf));
  }

  function checkInputs({ term, uses = [] }: StarMeasure): Promise<void> {
    const lacking = broken.find(({ kind, key }) => kind === 'measure' && uses.includes(key));
    if (!lacking) return Promise.resolve();
    return Promise.reject(new Misfit(term, `it uses ${quote(lacking.key)}, which is broken.`));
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
  const [whole] = await fitting('cube', [cube], async ({ table }) =>
    tables.set(null, await blaming(table, describeTable(db, table.sql, table.alias))),
  );
  await fitting('field', whole && cube.factKey ? [cube.factKey] : [], tryField);
  const parts = {
    dimensions: await fitting('dimension', whole?.dimensions ?? [], tryDimension),
    measures: await fitting(
      'measure',
      await fitting('measure', whole?.measures ?? [], tryMeasure),
      checkInputs,
    ),
    fields: await fitting('field', whole?.fields ?? [], tryField),
  };
  const known = { types, tables, unique, multiplying, pieces, blanks };
  return { db, cube: { ...cube, ...parts, broken }, ...known };
}
