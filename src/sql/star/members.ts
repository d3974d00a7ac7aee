import { required } from '../../model/errors.js';
import { termsOf, type Join, type StarHierarchy, type Term } from '../../model/star.js';
import { identifier, join, sql, trusted, type Sql } from '../sql.js';
import { compileScope } from './scope.js';
import { codeFrom, groupable, enclosed, joined, type JoinKind, type Star } from './terms.js';

/** A hierarchy's lowest members, each with those above it, in order. */
export interface MemberRows {
  /** Where a term's text is in a row. */
  readonly columns: ReadonlyMap<Term, number>;
  readonly rows: readonly MemberRow[];
}

export interface MemberRow {
  readonly texts: readonly (string | null)[];
  /** Without facts, a null code is only the padding of an outer join. */
  readonly hasFacts: boolean;
}

/** Reads at most `limit` members of a hierarchy. */
export async function readMembers(
  star: Star,
  hierarchy: StarHierarchy,
  limit: number,
): Promise<MemberRows> {
  const { levels, joins, membersQuery } = hierarchy;
  if (membersQuery) return readListed(star, hierarchy, membersQuery, limit);

  const terms = [...new Set(levels.flatMap(termsOf))];
  const columns = new Map(terms.map((term, index) => [term, index]));
  const nameOf = (term: Term): Sql => identifier(`c${columns.get(term)}`);
  // The order of a type such as an enum is not that of its text.
  const ordering = new Set(levels.flatMap(({ order }) => order.map((by) => by.term)));
  const values = terms.map((term) => sql`${groupable(star, term)} AS ${nameOf(term)}`);
  const rankOf = (term: Term): Sql => identifier(`o${columns.get(term)}`);
  const ranks = [...ordering].map((term) => sql`${enclosed(term.sql)} AS ${rankOf(term)}`);
  const order = levels.flatMap(({ term, order: by }) => [
    sql`${nameOf(term)} IS NULL`,
    ...by.map(
      (one) => sql`${rankOf(one.term)} ${trusted(one.descending ? 'DESC' : 'ASC')} NULLS LAST`,
    ),
    nameOf(term),
  ]);
  const isFact = joins.some((one) => one.keepsMembers)
    ? sql`num_nonnulls(${trusted(star.cube.table.alias)}.*) > 0`
    : sql`true`;
  const codes = new Set(levels.map((level) => level.term));
  const texts = terms.map((term) =>
    codes.has(term) ? codeFrom(star, term, nameOf(term)) : sql`${nameOf(term)}::text`,
  );

  const rows = await star.db.query<MemberRow>(sql`
    SELECT to_json(ARRAY[${join(texts)}]) AS texts, bool_or(is_fact) AS "hasFacts"
    FROM (
      SELECT ${join([...values, ...ranks])}, ${isFact} AS is_fact
      FROM ${joined(trusted(star.cube.table.sql), joins, kindForMembers)}) member
    GROUP BY ${join([...terms.map(nameOf), ...[...ordering].map(rankOf)])}
    ORDER BY ${join([...order, ...terms.map(nameOf)])}
    LIMIT ${limit}`);
  return { columns, rows };
}

function kindForMembers({ keepsFacts, keepsMembers }: Join): JoinKind {
  if (keepsMembers) return keepsFacts ? 'FULL JOIN' : 'RIGHT JOIN';
  return keepsFacts ? 'LEFT JOIN' : 'JOIN';
}

/** The members that the model's own statement lists, and the unknown one if it has facts. */
async function readListed(
  star: Star,
  hierarchy: StarHierarchy,
  query: Term,
  limit: number,
): Promise<MemberRows> {
  const { term, label } = required(hierarchy.levels[0]);
  const unknown = { hierarchy, paths: [[null]] };
  const { from, where } = compileScope(star, { groups: [], cuts: [unknown], reads: [] });
  // Read as a value of the level, a code gets the text that the facts' values have.
  const value = sql`value::text::${trusted(star.types.get(term) ?? 'text')}`;
  const second = sql`SELECT j.value FROM json_each_text(to_json(listed)) j OFFSET 1 LIMIT 1`;
  const listed = await star.db.query<MemberRow>(sql`
    SELECT to_json(ARRAY[${codeFrom(star, term, value)}, (${second})]) AS texts, false AS "hasFacts"
    FROM ${enclosed(query.sql)} listed (value) LIMIT ${limit}`);
  const unlisted = await star.db.query<MemberRow>(sql`
    SELECT '[null, null]'::json AS texts, true AS "hasFacts" FROM ${from} WHERE ${where} LIMIT 1`);
  return {
    columns: new Map([
      [label.terms[0], 1],
      [term, 0],
    ]),
    rows: [...listed, ...unlisted],
  };
}
