import { under } from '../../model/condition.js';
import { required } from '../../model/errors.js';
import type { Language } from '../../model/language.js';
import type { MemberQuery } from '../../model/live.js';
import { getOrCreate } from '../../model/maps.js';
import { termsOf, type Path, type StarHierarchy, type Term } from '../../model/star.js';
import { identifier, join, sql, trusted, type Sql } from '../sql.js';
import { allOf, anyOf, cutCondition, valuesOf, type StarCut } from './conditions.js';
import { nameSql } from './labels.js';
import { overMembers } from './member-source.js';
import { compileScope } from './scope.js';
import { codeFrom, enclosed, groupable, type Star } from './terms.js';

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

/** Some members of a hierarchy's lowest level. */
export interface MemberPage extends Pick<MemberQuery, 'from' | 'to' | 'haveFacts'> {
  readonly cuts: readonly StarCut[];
  readonly offset: number;
  /** Counts from the end, and gives the last one first. */
  readonly isReversed: boolean;
  /** For the levels that are shown in the order of their names. */
  readonly language: Language;
  readonly collation: string | undefined;
}

/** Reads at most `limit` members of a hierarchy. */
export function readMembers(
  star: Star,
  hierarchy: StarHierarchy,
  limit: number,
  page?: MemberPage,
  signal?: AbortSignal,
): Promise<MemberRows> {
  const { levels, membersQuery } = hierarchy;
  if (membersQuery) return readListed(star, hierarchy, membersQuery, limit);

  const terms = [...new Set(levels.flatMap(termsOf))];
  const columns = new Map(terms.map((term, index) => [term, index]));
  const fields = new Map<Sql, Sql>();
  const field = (value: Sql): Sql =>
    getOrCreate(fields, value, () => identifier(`c${fields.size}`));
  const names = terms.map((term) => field(groupable(star, term)));
  const keys = levels.map(({ term }) => required(names[terms.indexOf(term)]));
  const texts = terms.map((term, at) =>
    levels.some((level) => level.term === term)
      ? codeFrom(star, term, required(names[at]))
      : sql`${names[at]}::text`,
  );
  const isReversed = page?.isReversed ?? false;
  const sort = (value: Sql, descending = false): Sql =>
    sql`${value} ${trusted(descending === isReversed ? 'ASC' : 'DESC')} NULLS ${trusted(isReversed ? 'FIRST' : 'LAST')}`;
  const order = levels.flatMap((level, at) => {
    const key = required(keys[at]);
    // The order of a type such as an enum is not that of its text.
    const by = level.order.map((one) => sort(field(enclosed(one.term.sql)), one.descending));
    if (page && by.length === 0) {
      const collation = page.collation ? sql`COLLATE ${identifier(page.collation)}` : sql``;
      by.push(sort(sql`${field(nameSql(star, level, page.language))} ${collation}`));
    }
    return [sort(sql`${key} IS NULL`), ...by, sort(key)];
  });

  const isAt = (path: Path): Sql =>
    cutCondition(star, { dimension: '', hierarchy, condition: under([path]) });
  const isWanted = allOf((page?.cuts ?? []).map((cut) => cutCondition(star, cut)));
  const [from, to] = [page?.from, page?.to].map((path) => path && isAt(path));
  // The ends of a range must be ranked, though they may not be wanted themselves.
  const ends = [from, to].filter((end) => end !== undefined);
  const [after, before] = isReversed ? [to, from] : [from, to];
  const inRange = [
    ...(ends.length > 0 ? [field(isWanted)] : []),
    ...(after ? [sql`rank >= (SELECT min(rank) FROM member WHERE ${field(after)})`] : []),
    ...(before ? [sql`rank <= (SELECT max(rank) FROM member WHERE ${field(before)})`] : []),
    ...(isReversed ? [sql`${keys.at(-1)} IS NOT NULL`] : []),
  ];
  const values = [...fields].map(([value, name]) => sql`${value} AS ${name}`);
  const all = join([...fields.values()]);
  const rank = ends.length > 0 ? sql`, row_number() OVER (ORDER BY ${join(order)}) AS rank` : sql``;
  // A key that has several labels is one member, and must take one place on a page.
  const once = page ? sql`DISTINCT ON (${join(keys)})` : sql``;

  return overMembers(star, hierarchy, page ?? { cuts: [] }, async ({ tables, where, isFact }) => ({
    columns,
    rows: await star.db.query<MemberRow>(
      sql`
        WITH member AS (
          SELECT * ${rank} FROM (
            SELECT ${once} ${all}, bool_or(is_fact) AS has_facts
            FROM (
              SELECT ${join(values)}, ${isFact} AS is_fact
              FROM ${tables} WHERE ${where} AND ${anyOf([isWanted, ...ends])}) found
            GROUP BY ${all} ${page ? sql`ORDER BY ${join([...keys, ...names])}` : sql``}) grouped)
        SELECT to_json(ARRAY[${join(texts)}]) AS texts, has_facts AS "hasFacts"
        FROM member WHERE ${allOf(inRange)}
        ORDER BY ${join([...order, ...names])} LIMIT ${limit} OFFSET ${page?.offset ?? 0}`,
      signal,
    ),
  }));
}

/** How many members the lowest level has, after the codes of each of their parents. */
export function countMembers(
  star: Star,
  hierarchy: StarHierarchy,
  signal: AbortSignal,
): Promise<{ parent: Path; count: number }[]> {
  const { levels } = hierarchy;
  const names = levels.map((_, at) => identifier(`c${at}`));
  const parents = names.slice(0, -1);
  const codes = parents.map((name, at) => codeFrom(star, required(levels[at]).term, name));
  const values = valuesOf(star, hierarchy, levels.length);
  return overMembers(star, hierarchy, { cuts: [] }, ({ tables, where, isFact }) =>
    star.db.query(
      sql`
        SELECT to_json(ARRAY[${join(codes)}]::text[]) AS parent, count(*)::int
        FROM (
          SELECT DISTINCT ${join(values)} FROM ${tables}
          WHERE ${where} AND (${isFact} OR ${values.at(-1)} IS NOT NULL)) member (${join(names)})
        GROUP BY (${join(parents)})`,
      signal,
    ),
  );
}

/** The members that the model's own statement lists, and the unknown one if it has facts. */
async function readListed(
  star: Star,
  hierarchy: StarHierarchy,
  query: Term,
  limit: number,
): Promise<MemberRows> {
  const { term, label } = required(hierarchy.levels[0]);
  const unknown = { dimension: '', hierarchy, condition: under([[null]]) };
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
