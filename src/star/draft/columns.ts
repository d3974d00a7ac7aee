// What a column's type, name and statistics say of its use.
import type { CatalogueColumn } from '../../sql/star/catalogue.js';
import type { ColumnStatistics } from '../../sql/star/statistics.js';
import { plainName, subjectOfKey } from './names.js';

export type ColumnKind = 'number' | 'duration' | 'date' | 'text' | 'choice' | 'other';

export interface Column extends CatalogueColumn {
  readonly kind: ColumnKind;
  readonly statistics: ColumnStatistics | undefined;
}

/** A level with more members than this is not listed whole. */
const HIGH_CARDINALITY = 10_000;
/** With fewer rows than this, values may all differ by chance. */
const FEW_ROWS = 50;
const LONGEST_NAME = 80;

const KINDS: readonly [RegExp, ColumnKind][] = [
  [/^(int[248]|numeric|float[48]|money)$/, 'number'],
  [/^interval$/, 'duration'],
  [/^(date|timestamp|timestamptz)$/, 'date'],
  [/^(uuid|time|timetz|inet|cidr|macaddr)$/, 'other'],
];

/** Undefined for the types that a cube has no use for, such as arrays, JSON and bytes. */
export function kindOf({ type, category }: CatalogueColumn): ColumnKind | undefined {
  if (category === 'S') return 'text';
  if (category === 'B' || category === 'E') return 'choice';
  return KINDS.find(([pattern]) => pattern.test(type))?.[1];
}

/** Tests for a name that has one of some words. A `$` after a word makes it the last. */
function hasWord(words: string): (column: Pick<Column, 'name'>) => boolean {
  const pattern = new RegExp(`(^|_)(${words.replaceAll(' ', '|')})(_|$)`);
  return ({ name }) => pattern.test(plainName(name));
}

const isCredential = hasWord('\\w*password\\w* passwd pwd secret token api_?key salt hash');
const isPrivateNumber = hasWord('ssn cvv pin card_?(number|no) password$');
const isCode = hasWord(
  'id ^fk \\w*(key|code|number)$ (sk|fk|pk|no|nr|uuid|zip|phone|sku|ean|upc|isbn)$',
);
/** These are codes only as whole numbers: `education_level`, but not `water_level`. */
const isOrdinal = hasWord(
  '(num|version|status|state|type|kind|class|category|flag|rank|level|priority|line|position|seq|sequence)$ ^is ^has',
);
/** Without an underscore, as in `productid`, but not in English words. */
const isJoinedId = hasWord(
  '\\w*(?<!pa|\\bb|_b|val|vo|qu|ac|flu|sol|cov|lip|gr|\\bm|_m|\\ba|_a)id$',
);
const isCalendarPart = hasWord(
  '(\\w*year|yr|quarter|month|week|weekday|day|hour|dow|date|period|vuosi|yyyymm(dd)?)$ ^(day|week|month)_of',
);
const isPerPeriod = hasWord('per last this prior prev previous next to');
const isTally = hasWord('count total sum amount qty quantity');

export const isCoordinate = hasWord('(lat|latitude|lon|lng|longitude)$');
/** These tell when a row was touched, and not when anything happened. */
export const isAuditDate = hasWord(
  'last_?update\\w* \\w*(updated|modified)\\w* deleted loaded etl',
);
/** Adding these up means nothing. */
export const isRate = hasWord(
  'rate ratio pct percent percentage share avg average mean median temperature age score rating unit_?(price|cost)',
);
const isProse = hasWord(
  '(notes?|comments?|remarks?|description|message|body|e?_?mail|url|phone|fax|address\\d?|first_?name|last_?name)$',
);

/** A number such as `token_count` is a figure, and no secret. */
export function looksSecret(column: CatalogueColumn): boolean {
  return isPrivateNumber(column) || (kindOf(column) !== 'number' && isCredential(column));
}

/** Whether a number names something, and is not an amount of it. */
export function isIdentifier(column: Column): boolean {
  const isPeriod = isCalendarPart(column) && !isPerPeriod(column);
  const isAmount =
    column.type === 'money' ||
    (isTally(column) && subjectOfKey(column.name) === plainName(column.name));
  const isNumbered = column.type.startsWith('int') && isOrdinal(column);
  return !isAmount && (isCode(column) || isJoinedId(column) || isPeriod || isNumbered);
}

/** Whether rows share a column's values, so that it is worth grouping by. */
export function isGrouping(column: Column): boolean {
  if (column.kind === 'choice') return true;
  if (isProse(column) || isCoordinate(column)) return false;
  const { rows = 0, distinct = 0, width = 0 } = column.statistics ?? {};
  return width <= LONGEST_NAME && (rows < FEW_ROWS || distinct <= rows * 0.8);
}

export function cardinalityFor(members = 0): 'high' | undefined {
  return members > HIGH_CARDINALITY ? 'high' : undefined;
}

/** The column that names another's values, as `source_label` does those of `source_id` or `source`. */
export function captionOf(column: Column, columns: readonly Column[]): Column | undefined {
  const subject = subjectOfKey(column.name);
  return columns.find(
    (one) =>
      one !== column &&
      one.kind === 'text' &&
      /^(.+)_(name|label|title|desc)$/.exec(plainName(one.name))?.[1] === subject,
  );
}
