export type DecimalMark = '.' | ',';

const AMBIGUOUS = /^[-+−]?[1-9]\d{0,2}([.,])\d{3}$/;
const GROUPED =
  /^([-+−]?[1-9]\d{0,2}(?:(?<mark>[.,'’]|\s)\d{3})(?:\k<mark>\d{3})*)(?:(?!\k<mark>)([.,])(\d+))?$/;
const UNGROUPED = /^[-+−]?(\d*)(?:([.,])\d+)?$/;

/** The mark in a value such as `1,234`, which could be either 1234 or 1.234. */
export function ambiguousMark(text: string): DecimalMark | undefined {
  const mark = text[text.length - 4];
  return (mark === '.' || mark === ',') && AMBIGUOUS.test(text) ? mark : undefined;
}

/**
 * Removes a number's digit grouping, and leaves other text as it is. An ambiguous value is read
 * with `decimal` as its decimal mark, and returned with a decimal point or none.
 */
export function ungroup(text: string, decimal: DecimalMark | undefined): string {
  const mark = ambiguousMark(text);
  if (mark) return text.replace(mark, decimal === undefined || decimal === mark ? '.' : '');
  const [, whole, , , fraction] = (text.length > 4 && GROUPED.exec(text)) || [];
  if (whole === undefined) return text;
  return whole.replace(/[.,'’\s]/g, '') + (fraction === undefined ? '' : `.${fraction}`);
}

/** What a file's other values say about the ambiguous ones. */
export interface Evidence {
  /** The marks seen between whole and fraction. */
  readonly decimal: Set<string>;
  /** The marks seen between groups of digits, with '' for a long number that has none. */
  readonly grouping: Set<string>;
}

export async function gatherEvidence(
  values: AsyncIterable<readonly string[]> | Iterable<readonly string[]>,
): Promise<Evidence> {
  const evidence = { decimal: new Set<string>(), grouping: new Set<string>() };
  for await (const batch of values) {
    for (const text of batch) {
      if (ambiguousMark(text)) continue;
      const [, whole, plainMark] = UNGROUPED.exec(text) ?? [];
      const [, , group, mark = plainMark] = (whole === undefined && GROUPED.exec(text)) || [];
      if (mark) evidence.decimal.add(mark);
      if (group) evidence.grouping.add(group);
      if (whole && whole.length > 3) evidence.grouping.add('');
    }
  }
  return evidence;
}

/**
 * What may be assumed of a file's numbers. `single`: one decimal mark throughout, and digits may be
 * grouped. `commas`: the same, but a file with commas between its fields seldom has them as its
 * decimal mark. `semicolons`: as `single`, but a file with semicolons between its fields often groups
 * digits with a point. `mixed`: both decimal marks may occur and digits are not grouped, as in
 * hydra.
 */
export type NumberConvention = 'single' | 'commas' | 'semicolons' | 'mixed';

/** The decimal mark to read an ambiguous value with, as far as the evidence tells. */
export function inferDecimalMark(
  mark: DecimalMark,
  { decimal, grouping }: Evidence,
  convention: NumberConvention,
): DecimalMark | 'probably point' | 'unknown' {
  const other = mark === '.' ? ',' : '.';
  const isDecimal = decimal.has(mark) || grouping.has(other);
  if (grouping.has(mark) || (convention !== 'mixed' && decimal.has(other))) {
    // If the file leaves long numbers ungrouped, seeing the other decimal mark is not enough to
    // show that this one groups digits.
    const isDoubtful = isDecimal || (!grouping.has(mark) && grouping.has(''));
    return isDoubtful ? 'unknown' : other;
  }
  const isGroupedOtherwise = [...grouping].some((one) => one !== '' || convention === 'mixed');
  if (isDecimal || isGroupedOtherwise) return mark;
  if (mark === ',' && convention === 'commas') return 'probably point';
  if (mark === ',' || convention === 'semicolons') return 'unknown';
  return convention === 'mixed' && !decimal.has(',') ? mark : 'probably point';
}
