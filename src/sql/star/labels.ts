// A member's name and attributes in SQL, as the same texts that its node would have.
import type { Having, Words } from '../../model/condition.js';
import type { Property, Triple } from '../../model/dataset.js';
import { KuutioError, required } from '../../model/errors.js';
import { baseLanguage, comparable, fold, nameOf, remoteness } from '../../model/language.js';
import type { Language } from '../../model/language.js';
import { groupBy } from '../../model/maps.js';
import { namesFor } from '../../model/star-names.js';
import { attributePredicate, type StarLevel, type Term } from '../../model/star.js';
import { join, sql, Sql } from '../sql.js';
import { isValueOf } from './key-types.js';
import { codeFrom, enclosed, groupable, type Star } from './terms.js';

const textOf = (term: Term): Sql => sql`${enclosed(term.sql)}::text`;

function codeOfLevel(star: Star, { term }: StarLevel): Sql {
  return codeFrom(star, term, groupable(star, term));
}

export function nameSql(star: Star, level: StarLevel, language: Language): Sql {
  const { terms, missing } = level.label;
  const nearest = terms.toSorted(
    (a, b) => remoteness(a.lang, language) - remoteness(b.lang, language),
  );
  const labels = nearest.map(
    (term) => sql`CASE WHEN btrim(${textOf(term)}) <> '' THEN ${textOf(term)} END`,
  );
  const unknown = triplesOfName(namesFor('Unknown', [baseLanguage(language.asked)]));
  const last = nameOf({ key: '', about: unknown }, language);
  const standIn = missing === null ? [] : [sql`${String(missing)}::text`];
  return sql`coalesce(${join([...labels, ...standIn, codeOfLevel(star, level), sql`${last}::text`])})`;
}

function triplesOfName(names: readonly Property[]): Triple[] {
  return names.map((one) => ({ ref: '', ...one }));
}

export function hasValue(star: Star, dimension: string, level: StarLevel, having: Having): Sql {
  const { predicate, ignoresCase } = having;
  const values = having.values.filter((value) => !value.includes('\0'));
  if (predicate === 'code') {
    const codes = values.filter((value) => isValueOf(star, level.term, value));
    return sql`(${groupable(star, level.term)} = ANY(${codes}))`;
  }
  const { terms, missing } =
    predicate === 'name'
      ? level.label
      : required(
          level.properties.find((one) => attributePredicate(dimension, one.key) === predicate),
        );
  const test = ignoresCase ? isSpeltAs(values) : (text: Sql): Sql => sql`${text} = ANY(${values})`;
  const tests = terms.map(textOf).map(test);
  if (missing !== null && values.includes(String(missing))) {
    tests.push(sql`coalesce(${join(terms.map(textOf))}) IS NULL`);
  }
  return sql`(${join(tests, ' OR ')})`;
}

function isSpeltAs(values: readonly string[]): (text: Sql) => Sql {
  if (values.join('').length <= MAX_SEARCH) {
    const names = values.map((value) => patternOf(fold(value.trim()).normalize()));
    const pattern = String.raw`^\s*(${names.join('|')})${MARKS}\s*$`;
    return (text) => sql`${text} COLLATE "C" ~ ${pattern}`;
  }
  // `lower` knows only the letters of the database's locale, so the exact spelling is tried too.
  const spellings = values.flatMap((value) => [value.trim(), comparable(value)]);
  return (text) =>
    sql`btrim(${text}) = ANY(${spellings}) OR lower(btrim(${text})) = ANY(${spellings})`;
}

/** Matches as `holdsWords` does. A pattern needs no extension, and works in any locale. */
export function holdsWordsSql(star: Star, level: StarLevel, search: Words): Sql {
  const name = nameSql(star, level, search.language);
  const text = search.searchesCode
    ? sql`concat_ws(' ', ${name}, ${codeOfLevel(star, level)})`
    : name;
  const words = [...new Set(fold(search.words).normalize().split(/\s+/))];
  if (words.join('').length > MAX_SEARCH) {
    throw new KuutioError('LIMIT_EXCEEDED', `A search may have ${MAX_SEARCH} letters.`);
  }
  const patterns = words.map(patternOf);
  return sql`(${join(
    patterns.map((pattern) => sql`${text} COLLATE "C" ~ ${pattern}`),
    ' AND ',
  )})`;
}

/** PostgreSQL keeps each pattern compiled, and a long one takes much memory. */
const MAX_SEARCH = 200;
const MARKS = String.raw`[\u0300-\u036f]*`;
/** The code points that have cases, accents or wide forms. */
const VARYING = [
  [0x21, 0x33ff],
  [0xff01, 0xffef],
] as const;

let spellingsByLetter: Map<string, string[]> | undefined;

function patternOf(folded: string): string {
  return Array.from(folded, anySpellingOf).join(MARKS);
}

function anySpellingOf(letter: string): string {
  spellingsByLetter ??= groupBy(
    VARYING.flatMap(([first, last]) =>
      Array.from({ length: last + 1 - first }, (_, at) => String.fromCodePoint(first + at)),
    ),
    (one) => fold(one).normalize(),
  );
  const escaped = [letter, ...(spellingsByLetter.get(letter) ?? [])].map(
    (one) => `\\U${required(one.codePointAt(0)).toString(16).padStart(8, '0')}`,
  );
  return `[${escaped.join('')}]`;
}
