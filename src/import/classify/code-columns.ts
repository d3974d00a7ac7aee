// What the columns of a table of codes are for. Headers tell where they can, and else the cells.
import { quote } from '../../model/suggest.js';
import type { Report, Spot } from '../report.js';
import type { Column } from '../table/columns.js';
import { languageOf, NAME, wordsOf } from './header-language.js';

/** A column of codes, and the columns that name them. */
export interface CodesAndNames {
  readonly code: Column;
  readonly names: readonly (Column & { readonly lang: string | null })[];
}

export interface CodeColumns extends CodesAndNames {
  /** Each row's parent, and then its parent's, where the table has a column for each level. */
  readonly above: readonly CodesAndNames[];
  /** Whether `above` is one column of parents, which may be on any level. */
  readonly hasParent: boolean;
  /** The depth of each row, where that stands in place of a parent. */
  readonly level?: Column;
  readonly iri?: Column;
  readonly aliases: readonly Column[];
}

const PARENT = /parent|broader|belongs|^yla|foralder|overordnad|ubergeordnet/;
const GROUP = /^(group|region|upper|category|county|continent)\b/;
const CODE = /(code|koodi|kod|kode|tunnus|codigo|notation|\bid|\bkey)$|^code\b/;
const LEVEL = /^(level|depth|taso|niva|niveau|ebene|nivel)$/;
const IRI = /^(iri|uri|concept (iri|uri))$/;
const ALIAS = /alias|synonym|\balt(ernative)?\b|\bshort\b/;

const has = (column: Column, pattern: RegExp): boolean => pattern.test(wordsOf(column));

/** What a header is about: `town` in `Town code` and `town_name_fi`. */
function subjectOf(column: Column): string {
  const words = wordsOf(column).replace(CODE, '').replace(NAME, '').split(' ');
  return words.find((word) => word.length > 2) ?? '';
}

export function findCodeColumns(
  columns: readonly [Column, ...Column[]],
  rows: readonly (readonly string[])[],
  spot: Spot,
  report: Report,
): CodeColumns {
  const cellsOf = ({ at }: Column): string[] => rows.map((row) => row[at] ?? '').filter(Boolean);
  const count = (...some: Column[]): number =>
    new Set(rows.map((row) => some.map(({ at }) => row[at]).join('\0'))).size;
  /** Whether rows that agree in one column agree in another. */
  const determines = (one: Column, other: Column): boolean => count(one, other) === count(one);
  const free = new Set(columns.filter((column) => cellsOf(column).length > 0));
  const takeAll = (test: (column: Column) => boolean): Column[] =>
    [...free].filter((column) => test(column) && free.delete(column));
  function take(test: (column: Column) => boolean): Column | undefined {
    const found = [...free].find(test);
    return found && free.delete(found) ? found : undefined;
  }
  const isName = (one: Column): boolean =>
    !has(one, CODE) && (has(one, NAME) || languageOf(one) !== undefined);

  const iri = take((one) => has(one, IRI));
  const level = take((one) => has(one, LEVEL) && cellsOf(one).every((cell) => /^\d+$/.test(cell)));
  const aliases = takeAll((one) => has(one, ALIAS));
  const own = [...free].filter((one) => !has(one, PARENT));
  const headed = own.filter((one) => has(one, CODE));
  // A table with a column for each level has a row for each code of the lowest.
  const [code = columns[0]] = (headed.length > 0 ? headed : own).sort(
    (a, b) => count(b) - count(a),
  );
  free.delete(code);

  const codes = new Set(cellsOf(code));
  // Small numbers, such as ranks or types, may be among the codes by chance.
  const listsOthers = (one: Column): boolean =>
    cellsOf(one).length < rows.length &&
    cellsOf(one).every((cell) => codes.has(cell)) &&
    cellsOf(one).some((cell) => !/^[1-9]\d?$/.test(cell));
  const isCoarser = (one: Column): boolean => count(one) < count(code);
  const hasWords = (one: Column): boolean => cellsOf(one).some((cell) => /\p{L}{2}/u.test(cell));
  const parent =
    take((one) => has(one, PARENT) && !isName(one)) ??
    take((one) => has(one, PARENT)) ??
    take((one) => !isName(one) && listsOthers(one));
  const levels = parent || level ? [] : takeAll((one) => isCoarser(one) && has(one, CODE));
  // A group may have a name and no code.
  const isNamed = [...free].some(isName);
  const groups =
    parent || level
      ? []
      : takeAll(
          (one) =>
            isCoarser(one) &&
            !levels.some((known) => determines(known, one) && determines(one, known)) &&
            (has(one, GROUP) || (!isNamed && hasWords(one) && count(one) * 3 <= count(code) * 2)),
        );
  const above: Column[] = parent ? [parent] : [];
  for (const one of [...levels, ...groups].sort((a, b) => count(b) - count(a))) {
    const below = above.at(-1) ?? code;
    if (determines(below, one) && count(one) < count(below)) above.push(one);
    else free.add(one);
  }

  function withNames(column: Column, isOwn: (one: Column) => boolean): CodesAndNames {
    const fitting = [...free].filter(isOwn);
    const known = fitting.filter(isName);
    const found =
      known.length > 0
        ? known
        : fitting.filter((one) => hasWords(one) && !has(one, CODE)).slice(0, 1);
    const tagged = found.map((one) => ({ one, lang: languageOf(one) ?? null }));
    const first = tagged.filter(
      ({ lang }, at) => tagged.findIndex((other) => other.lang === lang) === at,
    );
    for (const { one } of first) free.delete(one);
    return { code: column, names: first.map(({ one, lang }) => ({ ...one, lang })) };
  }
  /** The level that a column of names is for. A misspelt name must not move it to another. */
  function levelOf(one: Column): Column | undefined {
    if (parent) return has(one, PARENT) ? parent : code;
    const all = [code, ...above];
    const distance = (other: Column): number => Math.abs(count(other) - count(one));
    const subject = subjectOf(one);
    return (
      all.find((other) => subject !== '' && subjectOf(other) === subject) ??
      all.sort((a, b) => distance(a) - distance(b))[0]
    );
  }
  const parents = above.map((column) => withNames(column, (one) => levelOf(one) === column));
  // What many codes share is no name of theirs.
  const tellsApart = (one: Column): boolean =>
    new Set(cellsOf(one)).size * 2 > Math.min(cellsOf(one).length, codes.size);
  const named = withNames(code, (one) => levelOf(one) === code && tellsApart(one));

  if (free.size > 0) {
    const list = [...free].map(({ name }) => quote(name)).join(', ');
    report.warn(
      'unknown column',
      spot,
      `left out: ${list}. The columns that are read have headers such as code, parent, name and name_fi.`,
    );
  }
  return { ...named, above: parents, hasParent: parent !== undefined, level, iri, aliases };
}
