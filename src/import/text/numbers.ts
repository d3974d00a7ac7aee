export type DecimalMark = '.' | ',';

const AMBIGUOUS = /^[-+−]?[1-9]\d{0,2}([.,])\d{3}$/;
const GROUPED =
  /^([-+−]?[1-9]\d{0,2}(?:(?<mark>[.,'’]|\s)\d{3})(?:\k<mark>\d{3})*)(?:(?!\k<mark>)([.,])(\d+))?$/;
const UNGROUPED = /^[-+−]?(\d*)(?:([.,])\d+)?$/;

/** The mark in a value such as `1,234`, which may be a thousand and more or a little over one. */
export function ambiguousMark(text: string): DecimalMark | undefined {
  const mark = text[text.length - 4];
  return (mark === '.' || mark === ',') && AMBIGUOUS.test(text) ? mark : undefined;
}

/**
 * A value without its digit grouping. Anything else is kept as written. `decimal` settles an
 * ambiguous value, which is then written so that it no longer is.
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
 * What may be assumed of a file's numbers. A person keeps to a `single` decimal mark and may group
 * digits. Where they separate fields with `semicolons`, a point may well be what groups them. The
 * hydra format allows `mixed` marks in one table, and does not group digits.
 */
export type Convention = 'single' | 'semicolons' | 'mixed';

/** The decimal mark to read an ambiguous value with, as far as the evidence tells. */
export function settle(
  mark: DecimalMark,
  { decimal, grouping }: Evidence,
  convention: Convention,
): DecimalMark | 'probably point' | 'unknown' {
  const other = mark === '.' ? ',' : '.';
  const isDecimal = decimal.has(mark) || grouping.has(other);
  if (grouping.has(mark) || (convention !== 'mixed' && decimal.has(other))) {
    // Where long numbers go ungrouped, the other decimal mark alone does not show that this groups.
    const isDoubtful = isDecimal || (!grouping.has(mark) && grouping.has(''));
    return isDoubtful ? 'unknown' : other;
  }
  const isGroupedOtherwise = [...grouping].some((one) => one !== '' || convention === 'mixed');
  if (isDecimal || isGroupedOtherwise) return mark;
  if (mark === ',' || convention === 'semicolons') return 'unknown';
  return convention === 'mixed' && !decimal.has(',') ? mark : 'probably point';
}
