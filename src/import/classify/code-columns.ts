// What the columns of a table of codes are for.
import { fold, parseLanguage } from '../../model/language.js';
import { quote } from '../../model/suggest.js';
import type { Report, Spot } from '../report.js';
import type { Column } from '../table/columns.js';

export interface CodeColumns {
  readonly code: Column;
  readonly parent?: Column;
  /** The depth of each row, where that stands in place of a parent. */
  readonly level?: Column;
  readonly iri?: Column;
  readonly names: readonly (Column & { readonly lang: string | null })[];
  readonly aliases: readonly Column[];
}

const PARENT =
  /parent|broader|belongs|^(group|region|upper)( code| id)?$|^yla|foralder|overordnad|ubergeordnet/;
const CODE = /(code|koodi|kod|kode|tunnus|codigo|notation|\bid|\bkey)$|^code\b/;
const LEVEL = /^(level|depth|taso|niva|niveau|ebene|nivel)$/;
const IRI = /^(iri|uri|concept (iri|uri))$/;
const ALIAS = /alias|synonym|\balt(ernative)?\b|\bshort\b/;
const NAME = /(name|label|title|text|nimi|nimike|namn|navn|bezeichnung)\b|\b(nom|nombre|libelle)\b/;

/** Languages whose bare codes or names may head a column. `id` would be Indonesian. */
const LANGUAGES =
  'en fi sv de fr es it pt nl da nb nn no is et lv lt pl cs sk sl hr hu ro bg el ga mt ru uk tr ar zh ja ko se kl fo cy ca eu gl'.split(
    ' ',
  );

function wordsOf({ header }: Column): string {
  const spaced = header.replace(/(?<=\p{Ll})\p{Lu}/gu, ' $&');
  return (fold(spaced).match(/[\p{L}\d]+/gu) ?? []).join(' ');
}

/** The language that a header such as `name_fi`, `Label (sv)`, `EN`, `Finnish` or `suomi` names. */
function languageOf(column: Column): string | undefined {
  const words = wordsOf(column).split(' ');
  const [, tag = ''] = /[@(_ ]([a-z]{2}-[a-z]{2})\)?$/i.exec(column.header) ?? [];
  if (LANGUAGES.includes(tag.slice(0, 2))) return parseLanguage(tag);
  const isCalled = (lang: string): boolean =>
    ['en', lang].some((own) =>
      words.includes(fold(new Intl.DisplayNames(own, { type: 'language' }).of(lang) ?? '')),
    );
  const last = words.at(-1) ?? '';
  const isCode = words.length === 2 && NAME.test(words[0] ?? '') && /^[a-z]{2,3}$/.test(last);
  const known = (code: string | undefined): boolean =>
    !!code && !!new Intl.DisplayNames('en', { type: 'language', fallback: 'none' }).of(code);
  if (isCode && known(parseLanguage(last))) return parseLanguage(last);
  return (
    LANGUAGES.find((lang) => lang === last || (words.length === 2 && lang === words[0])) ??
    LANGUAGES.find(isCalled)
  );
}

/** Goes by the headers, and by the cells where the headers are in words that it does not know. */
export function findCodeColumns(
  columns: readonly [Column, ...Column[]],
  rows: readonly (readonly string[])[],
  spot: Spot,
  report: Report,
): CodeColumns {
  const free = new Set(columns);
  const cellsOf = ({ at }: Column): string[] => rows.map((row) => row[at] ?? '').filter(Boolean);
  const take = (test: (column: Column) => boolean): Column | undefined => {
    const found = [...free].find(test);
    if (found) free.delete(found);
    return found;
  };
  const takeAll = (test: (column: Column) => boolean): Column[] =>
    [...free].filter((column) => test(column) && free.delete(column));
  const headed =
    (pattern: RegExp) =>
    (column: Column): boolean =>
      pattern.test(wordsOf(column));
  const isUnique = (column: Column): boolean => new Set(cellsOf(column)).size === rows.length;

  const iri = take(headed(IRI));
  const isCode = (column: Column): boolean =>
    headed(CODE)(column) && !/parent|broader/.test(wordsOf(column));
  const code =
    take((one) => isCode(one) && isUnique(one)) ?? take(isCode) ?? take(() => true) ?? columns[0];
  const codes = new Set(cellsOf(code));
  const level = take(
    (one) => headed(LEVEL)(one) && cellsOf(one).every((cell) => /^\d+$/.test(cell)),
  );
  const namesOthers = (column: Column): boolean => {
    const cells = cellsOf(column);
    const isOwn = rows.every((row) => !row[column.at] || row[column.at] === row[code.at]);
    return !isOwn && cells.every((cell) => codes.has(cell));
  };
  const isParent = (one: Column): boolean =>
    headed(PARENT)(one) && !(isUnique(one) && rows.length > 1);
  const parent =
    take(namesOthers) ?? take((one) => isParent(one) && !headed(NAME)(one)) ?? take(isParent);
  const others = takeAll(headed(/parent|broader/));
  const aliases = takeAll(headed(ALIAS));

  const named = takeAll(
    (one) => !isCode(one) && (headed(NAME)(one) || languageOf(one) !== undefined),
  );
  const hasWords = (one: Column): boolean => cellsOf(one).some((cell) => /\p{L}{2}/u.test(cell));
  const labels = named.length > 0 ? named : [take(hasWords) ?? []].flat();
  const tagged = labels.map((column) => ({ ...column, lang: languageOf(column) ?? null }));
  const names = tagged.filter(
    ({ lang }, at) => tagged.findIndex((one) => one.lang === lang) === at,
  );

  const unused = [...others, ...free, ...tagged.filter((one) => !names.includes(one))].filter(
    (column) => cellsOf(column).length > 0,
  );
  if (unused.length > 0) {
    const list = unused.map(({ name }) => quote(name)).join(', ');
    report.warn(
      'unknown column',
      spot,
      `left out: ${list}. The columns that are read have headers such as code, parent, name and name_fi.`,
    );
  }
  return { code, parent, level, iri, names, aliases };
}
