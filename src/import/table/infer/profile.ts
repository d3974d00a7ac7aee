// What the sampled rows say of each column, and of how columns depend on each other.
import { getOrCreate } from '../../../model/maps.js';
import { looksLikeTotal } from '../../sums.js';
import { isYear, kindOfCell, withPlainSpaces, type CellKind } from '../cell-text.js';
import type { Column } from '../columns.js';
import { isPeriod } from '../headings.js';
import type { SourceRow } from '../row-source.js';

const LINK = /^(https?:\/\/|www\.|\/\w+\/)/;

/** For each row, the number of its value among the distinct ones. */
export interface Partition {
  readonly ids: readonly number[];
  readonly size: number;
}

export interface Profile extends Column, Partition {
  /** The distinct texts, by their number. One may be empty. */
  readonly texts: readonly string[];
  /** The distinct texts that are figures. */
  readonly numbers: readonly string[];
  /** How many rows have each kind of cell. */
  readonly counts: Readonly<Record<CellKind, number>>;
}

export function profileOf(column: Column, rows: readonly SourceRow[]): Profile {
  const [written, numbered] = [new Map<string, number>(), new Map<string, number>()];
  const idOf = (text: string): number =>
    getOrCreate(numbered, withPlainSpaces(text), () => numbered.size);
  const ids = rows.map(({ cells }) => {
    const text = cells[column.at] ?? '';
    return getOrCreate(written, text, () => idOf(text));
  });
  const texts = [...numbered.keys()];
  const kinds = texts.map(kindOfCell);
  const counts = { blank: 0, figure: 0, marker: 0, letter: 0, text: 0 };
  for (const id of ids) counts[kinds[id] ?? 'blank']++;
  const numbers = texts.filter((_, id) => kinds[id] === 'figure');
  return { ...column, ids, size: texts.length, texts, numbers, counts };
}

/** The partition by several columns together. */
export function combined(parts: readonly Partition[], rows: number): Partition {
  const [first = { ids: new Array<number>(rows).fill(0), size: 1 }, ...rest] = parts;
  return rest.reduce(
    (all, part) => {
      if (all.size === rows || part.size === 1) return all;
      const numbered = new Map<number, number>();
      const ids = all.ids.map((id, row) =>
        getOrCreate(numbered, id * part.size + (part.ids[row] ?? 0), () => numbered.size),
      );
      return { ids, size: numbered.size };
    },
    { ids: first.ids, size: first.size },
  );
}

/** Whether rows that agree on one agree on the other too. Rows with the ids in `skip` do not count. */
export function determines(
  one: Partition,
  other: Partition,
  skip: readonly number[] = [],
): boolean {
  const found = new Int32Array(one.size).fill(-1);
  return one.ids.every((id, row) => {
    const value = other.ids[row] ?? 0;
    if (id === skip[0] || value === skip[1]) return true;
    if (found[id] === -1) found[id] = value;
    return found[id] === value;
  });
}

export function isEmpty({ counts, ids }: Profile): boolean {
  return counts.blank === ids.length;
}

/** Whether a column is numbers, perhaps with markers or a few words among them. */
export function isNumeric({ counts, texts, numbers }: Profile): boolean {
  const words = texts.filter((text) => kindOfCell(text) === 'text');
  if (counts.figure === 0 || words.some(looksLikeTotal)) return false;
  if (numbers.some((text) => /^0\d+([.,]\d+)?$/.test(text))) return false;
  if (words.length === 1 && numbers.length > 1) return true;
  const isRare =
    counts.text <= counts.figure / 5 && words.length <= Math.max(2, numbers.length / 5);
  return (
    isRare ||
    (words.length <= 2 && numbers.length > words.length && !words.some((text) => /\d/.test(text)))
  );
}

export function isWholeNumbers({ numbers }: Profile): boolean {
  return numbers.length > 0 && numbers.every((text) => /^\d+(\.0)?$/.test(text));
}

/** Whether most of a column's first labels are periods. */
export function holdsPeriods({ texts }: Profile): boolean {
  const some = texts.slice(0, 50).filter(Boolean);
  return some.filter((text) => isPeriod(text.replace(/\.0$/, ''))).length > some.length * 0.7;
}

export function holdsYears({ texts }: Profile): boolean {
  const own = texts.filter((text) => text !== '' && !looksLikeTotal(text));
  return own.length > 0 && own.every((text) => isYear(text.replace(/\.0?$/, '')));
}

/** Whether a column's labels are like `FI`, `K02000001` or `v101`, and not words. */
export function looksLikeCodes({ texts }: Profile): boolean {
  const some = texts.slice(0, 200).filter(Boolean);
  const codes = some.filter(
    (text) => /^[\w.:/'@$+-]+$/.test(text) && /\d|^[^a-z]+$/.test(text) && !LINK.test(text),
  );
  return codes.length > some.length * 0.9;
}

/** Whether the rows have the numbers from 0 or 1 on, in any order. */
export function ranksRows({ numbers, ids }: Profile): boolean {
  const sorted = numbers.map(Number).sort((a, b) => a - b);
  const [first = 0] = sorted;
  return (
    sorted.length === ids.length &&
    ids.length > 4 &&
    (first === 0 || first === 1) &&
    sorted.every((one, at) => one === first + at)
  );
}

/** Whether each row has the next number. In a sample of a long table, they only rise. */
export function countsRows({ texts, size, ids }: Profile): boolean {
  const first = texts.slice(0, 20);
  return (
    size === ids.length &&
    size > 1 &&
    Number(first[0]) <= 1 &&
    first.every((text, at) => text === String(Number(first[0]) + at))
  );
}
