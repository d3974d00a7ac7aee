import { baseLanguage, type Language } from '../../model/language.js';
import { joinsOf, termsOf, type Join, type StarHierarchy } from '../../model/star.js';
import { sql, trusted, type Sql } from '../sql.js';
import type { StarCut } from './conditions.js';
import { isRefusal } from './inspect.js';
import { enclosed, joined, kindForFacts, type JoinKind, type Star } from './terms.js';

/** The rows that a hierarchy's members are found in. */
export interface MemberSource {
  readonly tables: Sql;
  readonly where: Sql;
  /** False on a row that a join has kept for a member without facts. */
  readonly isFact: Sql;
}

/**
 * Runs a statement over a hierarchy's own tables where it can, since a member then takes one row
 * and not one for each of its facts. `cuts` may be of other hierarchies, whose joins are made too.
 */
export async function overMembers<T>(
  star: Star,
  hierarchy: StarHierarchy,
  {
    cuts,
    haveFacts,
  }: { readonly cuts: readonly StarCut[]; readonly haveFacts?: boolean | undefined },
  run: (source: MemberSource) => Promise<T>,
): Promise<T> {
  const facts = trusted(star.cube.table.sql);
  const joins = joinsOf([hierarchy, ...cuts.map((cut) => cut.hierarchy)]);
  const [first, ...others] = joins;
  const keepsMembers = hierarchy.joins.some((one) => one.keepsMembers);
  const terms = [hierarchy, ...cuts.map((cut) => cut.hierarchy)].flatMap(({ levels }) =>
    levels.flatMap(termsOf),
  );
  const isApart =
    first &&
    !first.keepsFacts &&
    !keepsMembers &&
    others.every(({ after }) => after.includes(first)) &&
    terms.every((term) => term.joins.includes(first));
  if (isApart) {
    try {
      return await run({
        tables: joined(trusted(first.table), others, kindForFacts),
        where: haveFacts
          ? sql`true`
          : sql`EXISTS (SELECT FROM ${facts} WHERE ${enclosed(first.on)})`,
        isFact: sql`true`,
      });
    } catch (error) {
      // A model's expression may use the facts' columns beside those of its join.
      if (!isRefusal(error)) throw error;
    }
  }
  const kindOf = (one: Join): JoinKind => {
    if (!one.keepsMembers || !hierarchy.joins.includes(one)) return kindForFacts(one);
    return one.keepsFacts ? 'FULL JOIN' : 'RIGHT JOIN';
  };
  return run({
    tables: joined(facts, joins, kindOf),
    where: sql`true`,
    isFact: keepsMembers ? sql`num_nonnulls(${trusted(star.cube.table.alias)}.*) > 0` : sql`true`,
  });
}

/** The ICU collation that sorts as a language does, if the database has one that it can use. */
export async function findCollation(
  { db }: Star,
  { asked, server }: Language,
  signal: AbortSignal,
): Promise<string | undefined> {
  const names = [asked, baseLanguage(asked), server, 'und'].map((tag) => `${tag}-x-icu`);
  const [found] = await db.query<{ name: string }>(
    sql`
      SELECT name FROM unnest(${names}::text[]) WITH ORDINALITY wanted (name, place)
      WHERE to_regcollation(quote_ident(name)) IS NOT NULL ORDER BY place LIMIT 1`,
    signal,
  );
  return found?.name;
}
