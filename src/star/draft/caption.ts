import type { Column } from './columns.js';
import { plainName, subjectOfTable } from './names.js';
import type { Table } from './tables.js';

const LONGEST_CAPTION = 120;

/** The column that best names a table's rows, or a person's two names. Empty if there is none. */
export function captionColumns(
  { name, columns, uniqueKeys }: Table,
  key: readonly Column[],
): Column[] {
  const subject = subjectOfTable(name).replaceAll('_', '');
  const texts = columns.filter(
    (one) =>
      one.kind === 'text' && !key.includes(one) && (one.statistics?.width ?? 0) <= LONGEST_CAPTION,
  );
  const wordOf = (column: Column): string => plainName(column.name).replaceAll('_', '');
  const called = (...words: string[]): Column | undefined =>
    words.map((word) => texts.find((one) => wordOf(one) === word)).find(Boolean);
  // A product's `category_name` is shared by many rows, and so names none.
  const telling = texts.filter(
    ({ statistics }) => !statistics || statistics.distinct * 2 > statistics.rows,
  );
  const endingIn = (pattern: RegExp): Column | undefined =>
    telling.find((one) => pattern.test(wordOf(one)));

  const own = ['name', 'label', 'title'].flatMap((word) => [subject + word, word]);
  const named = called('fullname', 'displayname', ...own.slice(0, 4));
  const [first, last] = [
    called('firstname', 'givenname'),
    called('lastname', 'surname', 'familyname'),
  ];
  // A person's `title` is that of a job.
  if (!named && first && last) return [first, last];
  const found =
    named ??
    called(...own, subject) ??
    endingIn(/(name|label|title|nimi|namn|nom|libelle)$/) ??
    endingIn(/desc(ription)?$/) ??
    texts.find((one) => uniqueKeys.some((unique) => unique.length === 1 && unique[0] === one)) ??
    (key[0]?.kind === 'text' ? undefined : telling[0]);
  return found ? [found] : [];
}
