import { fold } from '../../model/language.js';
import { quote } from '../../model/suggest.js';
import type { ReadOptions } from '../draft.js';
import { enforce } from '../limits.js';
import { asciiKey } from '../parsed/keys.js';
import { unreadable, type Report, type Spot } from '../report.js';
import { looksLikeTotal } from '../sums.js';
import { kindOfCell } from './cell-text.js';
import { namesValue } from './infer/header-words.js';
import type { Members } from './members.js';
import { NOT_FIGURES } from './plain.js';
import { isNumeral, isWord } from './row-source.js';
import type { Survey } from './survey.js';
import { splitUnit } from './units.js';

const LETTER = /\p{L}/u;

/** Refuses value columns that hold no figures, and warns of values that may be misread. */
export function checkValues(
  { rows, hasNumbers, markers, percentage, plan, standIns }: Survey,
  /** Whether no option named the value columns. */
  isGuess: boolean,
  spot: Spot,
  report: Report,
): void {
  if (rows === 0)
    throw unreadable(spot, 'no rows follow the header, so there is nothing to import.');
  const words = [...markers].filter(
    ([text]) =>
      LETTER.test(text) && !/\d/.test(text) && (plan.isPlain || kindOfCell(text) === 'text'),
  );
  const isText = [...markers.keys()].some((text) => /[\p{L}\d]/u.test(text));
  const name = plan.values[0]?.level.name ?? '';
  if (!hasNumbers && isGuess && !namesValue(name) && (isText || markers.size === 0))
    throw unreadable(spot, `${quote(name)} holds no numbers. Name the value columns with --value.`);
  if (!hasNumbers && markers.size === 0)
    report.warn('no values', spot, 'there are no values: nothing to import but the dimensions.');
  if (percentage) {
    const message = `the cell that shows ${percentage.shown} holds ${percentage.stored}. Percentages are imported as held.`;
    report.warn('percentage', { ...spot, line: percentage.line }, message);
  }
  for (const { text, line } of [...standIns.values()].flatMap(({ standIn }) => standIn ?? [])) {
    const message = `${text} is read as a figure. If it stands for a missing one, give --missing ${text}.`;
    report.warn('stand-in', { ...spot, line }, message);
  }
  for (const [text, line] of words) {
    const hint = line === (spot.line ?? 0) + 1 ? ' If this is the header, give --header-line.' : '';
    const message = `${quote(text)} is not a number, and is kept as a marker.${hint}`;
    report.warn('marker', { ...spot, line }, message);
  }
}

/** Warns of a column of figures that became a dimension only because no option named it. */
export function checkDimension(members: Members, survey: Survey, spot: Spot, report: Report): void {
  const [level, second] = members.columns.levels;
  if (level?.codes.header === '') {
    const message = `${quote(members.name)} has no header, and is read as a dimension. To leave it out, give --ignore ${quote(members.name)}.`;
    report.warn('unnamed column', spot, message);
  } else if (!second && !level?.names && holdsFigures(members, survey)) {
    const message = `${quote(members.name)} is read as a dimension, but it looks like figures. If it is, name all value columns with --value.`;
    report.warn('figures as a dimension', spot, message);
  }
}

/**
 * Guesses whether a column of numbers holds figures. Codes and years, by contrast, are mostly whole
 * numbers of one length that repeat from row to row.
 */
function holdsFigures(members: Members, survey: Survey): boolean {
  const codes = members.all.map(({ code }) => splitUnit(code)?.[0] ?? code);
  const texts = codes.filter((code) => isWord(code) || /^[^<]*\d/.test(code));
  if (texts.length === 0 || !texts.every(isNumeral)) return false;
  if (texts.some((text) => /^0\d|[.,]\d+[.,]\d{4}$/.test(text))) return false;
  if (texts.some((text) => /\d[.,\s]\d/.test(text))) return true;
  const isConsecutive = texts.every((text, at) => Number(text) === Number(texts[0]) + at);
  const isYears = texts.every((text) => /^(1[7-9]|2[01])\d\d/.test(text) && text.length % 2 === 0);
  if (isYears) return false;
  if (texts.length > survey.rows / 2 && !isConsecutive) return true;
  return !NOT_FIGURES.test(fold(members.name)) && !actsAsKey(members, survey);
}

/**
 * Tells codes from small counts, which repeat too. A column acts as a key if, in the sample, it is
 * constant, maps one to one to another column, or is needed to tell the rows apart.
 */
function actsAsKey(members: Members, { sample }: Survey): boolean {
  const own = sample.get(members) ?? [];
  const others = [...sample.values()].filter((column) => column !== own);
  const distinct = (...columns: number[][]): number =>
    new Set(own.map((_, row) => columns.map((column) => column[row]).join())).size;
  const size = distinct(own);
  return (
    size === 1 ||
    others.some((other) => distinct(other) === size && distinct(own, other) === size) ||
    (distinct(own, ...others) === own.length && distinct(...others) < own.length)
  );
}

/** For `--sum`: warns of totals that would be wrong or unknown, and refuses too many of them. */
export function checkSums(
  dimensions: readonly Members[],
  { rows, markers }: Survey,
  measures: number,
  options: ReadOptions,
  spot: Spot,
  report: Report,
): void {
  const summed = dimensions.filter(({ columns }) => !columns.isMeasure);
  // A classification may make a total the parent of the others, and has a check of its own.
  const classified = options.classify?.map((entry) => asciiKey(entry.split('=')[0] ?? '', entry));
  const unclassified = summed.filter(({ name }) => !classified?.includes(asciiKey(name, '')));
  for (const { name, line } of unclassified.flatMap(({ all }) => all)) {
    if (!looksLikeTotal(name)) continue;
    const message = `if ${quote(name)} is a total, --sum counts its figures twice. Remove its rows, or leave out --sum.`;
    report.warn('total in a sum', { ...spot, line }, message);
  }
  for (const [text, line] of markers) {
    const message = `${quote(text)} cannot be added up, so each total over it is "..".`;
    report.warn('marker in a sum', { ...spot, line }, message);
  }
  const byRows = summed.reduce((cells, { columns }) => cells * (columns.levels.length + 1), rows);
  const byMembers = dimensions.reduce((cells, { all }) => cells * (all.length + 1), 1);
  const most = Math.min(byRows, byMembers) * measures;
  const what = `what the totals of ${summed.length} dimensions could take`;
  const advice = 'Use --ignore, --label or --hierarchy to have fewer dimensions.';
  enforce(options, 'maxSumCells', most, spot, what, advice);
}
