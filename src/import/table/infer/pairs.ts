import { required } from '../../../model/errors.js';
import { splitCode } from '../cell-text.js';
import { assignedIn } from '../reading.js';
import { mayHoldValues } from './across.js';
import { namesCodes, namesLabels, stemOf } from './header-words.js';
import {
  combined,
  countsRows,
  determines,
  holdsPeriods,
  isEmpty,
  isNumeric,
  isWholeNumbers,
  looksLikeCodes,
  type Profile,
} from './profile.js';
import { namesOf, type Roles } from './roles.js';
import { holdsIntervals, mayBeFigures } from './values.js';

/** Pairs each column of codes with that of its names. `values` is known to be neither. */
export function pairColumns(roles: Roles, values: Profile | undefined): void {
  const { reading, given } = roles;
  const free = new Set(namesOf(roles.free()));
  const labels = new Set([...reading.dimensions.flat(), ...reading.statuses, reading.measure]);
  const open = roles.columns.filter(
    (one) => (free.has(one.name) || labels.has(one.name)) && !roles.isPaired(one),
  );
  // A table may have thousands of columns of figures, and a code stands among the labels.
  const lastLabel = open.findLast((one) => !mayBeFigures(one) && !mayHoldValues(one))?.at ?? 0;
  const candidates = open.filter(
    (one) =>
      one !== values && !holdsIntervals(one) && (one.at <= lastLabel + 1 || !mayBeFigures(one)),
  );
  const pairs = findPairs(
    candidates,
    (codes, names) =>
      (free.has(codes.name) || free.has(names.name)) &&
      // A sum would join two things that share a code, and no clash of cells would tell of it.
      (!reading.sum || determines(codes, names, blanksOf(codes, names))),
  );
  reading.labels.push(...pairs.map(namesOf));
  const settled = assignedIn(given);
  const single = open.filter((one) => !roles.isPaired(one) && !settled.has(one.name));
  reading.labels.push(...single.filter(holdsCodesAndNames).map(({ name }) => [name]));
}

/** A column goes to the pair that is best attested. */
function findPairs(
  columns: readonly Profile[],
  mayPair: (codes: Profile, names: Profile) => boolean,
): Profile[][] {
  const traits = columns.map(traitsOf);
  const scored = traits.flatMap((codes) =>
    traits.flatMap((names) => {
      const score = codes === names ? 0 : evidence(codes, names);
      return score > 0 && mayPair(codes, names) ? [{ codes, names, score }] : [];
    }),
  );
  const used = new Set<number>();
  const pairs: Profile[][] = [];
  for (const { codes, names, score } of scored.sort((a, b) => b.score - a.score)) {
    // A constant beside a constant is a pair only where the table's other columns come in pairs.
    if (used.has(codes.at) || used.has(names.at) || (score < 1 && pairs.length === 0)) continue;
    used.add(codes.at).add(names.at);
    pairs.push([codes, names]);
  }
  return pairs.sort((a, b) => required(a[0]).at - required(b[0]).at);
}

interface Traits extends Profile {
  readonly stem: string;
  readonly isMarked: boolean;
  readonly isLabelled: boolean;
  readonly isCodes: boolean;
  readonly isNumbers: boolean;
  readonly isTime: boolean;
  readonly length: number;
}

function traitsOf(column: Profile): Traits {
  const { header, code = '', texts } = column;
  return {
    ...column,
    stem: stemOf(header),
    isMarked: namesCodes(header) || namesCodes(code),
    isLabelled: namesLabels(header),
    isCodes: looksLikeCodes(column),
    isNumbers: isNumeric(column),
    isTime: holdsPeriods(column),
    length: texts.slice(0, 200).join('').length / Math.min(texts.length, 200),
  };
}

/** How sure it is that one column has the codes of the other's names. Zero if it has not. */
function evidence(codes: Traits, names: Traits): number {
  const [isBefore, isAfter] = [names.at === codes.at + 1, names.at === codes.at - 1];
  const blanks = blanksOf(codes, names);
  const hasNames = (): boolean => determines(codes, names, blanks);
  const isOneToOne = (): boolean => hasNames() && determines(names, codes, blanks.toReversed());
  if ((names.isMarked && !codes.isMarked) || (codes.isLabelled && !names.isLabelled)) return 0;

  const isSame =
    codes.size > 1 &&
    codes.size === names.size &&
    codes.texts.every((text, at) => text === names.texts[at]);
  if (
    codes.stem === names.stem &&
    codes.header !== '' &&
    !(codes.isMarked && names.isMarked && !names.isLabelled)
  ) {
    const isDeclared = codes.isMarked || names.isLabelled;
    if (names.isNumbers && !names.isTime && !isSame && !names.isLabelled) return 0;
    if (codes.isNumbers && !codes.isMarked && !codes.isTime && !isWholeNumbers(codes)) return 0;
    const isShorter = codes.length < names.length || (codes.length === names.length && isBefore);
    if (
      ((isDeclared || isShorter) && hasNames()) ||
      (codes.isMarked && isSeldomRenamed(codes, names))
    )
      return isBefore || isAfter ? 7 : 6;
  }
  if (isSame && isBefore && (!codes.isNumbers || codes.isTime) && isOneToOne()) return 5;
  // Under one heading for both, the name of a total may stand in the column of codes.
  const unnamed = names.header === '' ? names.ids.length / 10 : 0;
  if (isEmpty(codes) || isEmpty(names) || names.counts.blank > codes.counts.blank + unnamed)
    return 0;
  if (codes.isTime && names.isTime)
    return isBefore && !names.isNumbers && codes.size > 1 && isOneToOne() ? 2 : 0;
  if (
    names.isNumbers ||
    names.isTime ||
    (codes.isTime && !codes.isMarked) ||
    names.counts.text === 0
  )
    return 0;
  if (names.isCodes && !(codes.isNumbers && codes.isMarked) && names.length <= codes.length + 2)
    return 0;

  let score = 0;
  const repeats = codes.size < codes.ids.length;
  if (codes.isMarked) {
    const isShortened = codes.stem !== '' && names.stem.startsWith(codes.stem);
    if (names.isMarked && !names.isLabelled) score = isBefore ? 1 : 0;
    else if (isBefore || isAfter) score = isShortened ? 5 : isAfter ? 4 : 3.5;
    else if (codes.size > 2) score = 1.5;
  } else if (codes.isNumbers) {
    const isEven =
      codes.size > 2 &&
      codes.numbers.every(({ length }) => length === codes.numbers[0]?.length && length > 1);
    const isCoded = isWholeNumbers(codes) && !countsRows(codes) && (repeats || isEven);
    if (isBefore && isCoded) score = codes.size > 1 ? 2 : 0.5;
  } else if (codes.isCodes && codes.size === 1) {
    if (isBefore) score = /[a-z].*\d{3}/i.test(codes.texts.join()) ? 1 : 0.5;
  } else if (codes.isCodes && (codes.size > 2 || (repeats && codes.length > 1))) {
    score = isBefore ? 3 : isAfter ? 2.5 : codes.size > 4 ? 1 : 0;
  }
  if (score === 0 || isOneToOne()) return score;
  // In a long list, some things have the same name.
  const isNearly = codes.size > 20 && names.size > codes.size * (codes.isMarked ? 0.5 : 0.9);
  return isNearly && hasNames() ? 1 : 0;
}

function blanksOf(...columns: Profile[]): number[] {
  return columns.map(({ texts }) => texts.indexOf(''));
}

function isSeldomRenamed(codes: Profile, names: Profile): boolean {
  const spellings = combined([codes, names], codes.ids.length).size;
  return codes.size > 1 && names.size >= codes.size && spellings <= codes.size * 1.1 + 1;
}

/** Whether a column's labels are like `AA: Northland`. */
function holdsCodesAndNames({ texts, header }: Profile): boolean {
  const labels = texts.filter(Boolean);
  const codes = labels.map((text) => splitCode(text)?.[0]);
  const isDistinct = new Set(codes).size === codes.length;
  if (/^[A-Z][A-Z\d_]+: /.test(header)) return isDistinct || !codes.some(Boolean);
  return isDistinct && codes.length > 1 && codes.every((code) => code && /\d|^[^a-z]+$/.test(code));
}
