// Which columns hold figures, and which hold the flags beside them.
import { isYear } from '../cell-text.js';
import {
  isPlaceholder,
  isUnit,
  namesBookkeeping,
  namesCategory,
  namesCodes,
  namesFlag,
  namesPeriod,
  namesPosition,
  namesRemark,
  namesScale,
  namesTime,
  namesUnit,
  namesValue,
  wordsOf,
} from './header-words.js';
import {
  countsRows,
  holdsPeriods,
  isEmpty,
  isNumeric,
  isWholeNumbers,
  type Profile,
} from './profile.js';

/** `2024.01`, `202401` or `20240131`. */
const MONTH_OR_DAY = /^(19|20)\d\d\.?(0[1-9]|1[0-2])([0-3]\d)?$/;

/** Whether a column's numbers may be figures, as far as it tells by itself. */
export function mayBeFigures(column: Profile): boolean {
  const { header, numbers, size, ids } = column;
  // References such as `1,26` look like figures.
  if (!isNumeric(column) || /footnotes?$/i.test(header)) return false;
  if (namesValue(header) && !namesCodes(header)) return true;
  const isWhole = isWholeNumbers(column);
  // A data frame's index has no header, and has gaps once its rows are filtered or sorted.
  const isIndex = column.at === 0 && isWhole && size === ids.length && size > 2;
  if (isPlaceholder(header) && (isIndex || countsRows(column))) return false;
  if (namesPeriod(header) && (isWhole || numbers.every((text) => isYear(text.slice(0, 4)))))
    return false;
  if (namesTime(header) && numbers.every((text) => isYear(text.split('.')[0] ?? ''))) return false;
  if (holdsPeriods(column) && (namesTime(header) || isRegularYears(column))) return false;
  if (size > 3 && numbers.every((text) => MONTH_OR_DAY.test(text))) return false;
  if (isWhole && namesCategory(header) && size <= ids.length / 2) return false;
  if (isWhole && namesCodes(header) && !/^no\b/i.test(header)) return false;
  if ([namesUnit, namesScale, namesFlag, namesRemark].some((test) => test(header)))
    return !isWhole || size > Math.min(5, ids.length / 2);
  return !namesBookkeeping(header) && !namesPosition(header);
}

/** Years go in even steps, or each comes on several rows. */
function isRegularYears({ numbers, size, ids }: Profile): boolean {
  const years = numbers.map(Number).sort((a, b) => a - b);
  const steps = new Set(years.slice(1).map((year, at) => year - (years[at] ?? 0)));
  const isEven = steps.size === 1 && (size > 2 || steps.has(1));
  return numbers.every(isYear) && (isEven || (size > 2 && size <= ids.length / 3));
}

/** Whether a column has figures written out with their intervals, such as `78.6 [78.1-79.0]`. */
export function holdsIntervals({ texts }: Profile): boolean {
  const isInterval = (text: string): boolean =>
    /^-?\d[\d., ]* [[(]-?\d[\d., ]*(-|–|to )[- ]*\d[\d., ]*[\])]$/.test(text);
  return texts.filter(isInterval).length > texts.length / 2;
}

/** Whether a column without a header has the units of the rows. */
export function holdsUnits({ header, texts, at }: Profile): boolean {
  return header === '' && at > 0 && texts.filter(isUnit).length * 2 > texts.filter(Boolean).length;
}

/** The columns of figures, with the columns of only markers that stand among them. */
export function findFigures(free: readonly Profile[]): Profile[] {
  const sure = free.filter(mayBeFigures);
  const figures = new Set(
    sure.length > 0 ? sure : free.filter((one) => namesPosition(one.header) && isNumeric(one)),
  );
  const positions = [...figures].map(({ at }) => at);
  const [first, last] = [Math.min(...positions), Math.max(...positions)];
  const hasValueColumn = [...figures].some(({ header }) => namesValue(header));
  return free.filter((column) => {
    const { counts, header, at } = column;
    if (figures.has(column)) return true;
    if (header === '' || counts.figure + counts.text + counts.letter > 0) return false;
    if (namesFlag(header) || namesRemark(header) || namesBookkeeping(header)) return false;
    if (figures.size === 0) return namesValue(header);
    if (hasValueColumn) return false;
    if (!isEmpty(column)) return at >= first - 1 && counts.blank <= counts.marker * 2;
    const isBeside = (one: Profile): boolean => Math.abs(one.at - at) === 1;
    return (at > first && at < last) || sure.some((one) => isBeside(one) && areAkin(one, column));
  });
}

/** Whether two headers have most of their words in common, as those of related series do. */
function areAkin(a: Profile, b: Profile): boolean {
  const [own, other] = [wordsOf(a.header).split(' '), wordsOf(b.header).split(' ')];
  const shared = own.filter((word) => other.includes(word)).length;
  return shared > 2 && shared * 2 > Math.max(own.length, other.length);
}

/** Columns of short marks that each follow a column of figures, under its header or under none. */
export function findFlagColumns(free: readonly Profile[]): Profile[] {
  const flags: Profile[] = [];
  let value: Profile | undefined;
  free.forEach((column, at) => {
    const { header, texts, counts } = column;
    const isNext = value !== undefined && free[at - 1]?.at === column.at - 1;
    const isMarks =
      counts.figure === 0 &&
      texts.every((text) => text.length <= 4 && !/\p{Lu}\p{Ll}{2}/u.test(text));
    const suffix =
      value?.header && header.startsWith(value.header)
        ? header.slice(value.header.length)
        : undefined;
    const isUnnamed = header === '' && free[at - 1] === value;
    const isNamedSo =
      suffix !== undefined && /^[ _.-]?([FNQS]?|flags?|status|symbol|q|notes?)$/i.test(suffix);
    const hasNoFigures = counts.figure === 0 && (suffix !== '' || isMarks);
    if (isNext && ((isMarks && isUnnamed) || (isNamedSo && hasNoFigures))) flags.push(column);
    else
      value =
        mayBeFigures(column) || (counts.text === 0 && /\d{4}/.test(header)) ? column : undefined;
  });
  return flags;
}
