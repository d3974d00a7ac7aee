// A row under a table's headings that says nothing to its reader, and could pass for data.
import { kindOfCell } from './cell-text.js';
import { isPeriod } from './headings.js';
import { nonEmptyTexts, type SourceRow } from './row-source.js';

/** Whether a row numbers the columns, as `A,1,2,3` and `(1),(2),(3)` do, or has HXL's `#tags`. */
export function tagsColumns(row: SourceRow): boolean {
  const texts = nonEmptyTexts(row);
  if (texts.length > 1 && texts.every((text) => /^#[a-z]{2}/.test(text))) return true;
  // A spreadsheet takes `(1)` for -1.
  const numbers = texts
    .slice(texts.findLastIndex((text) => /^\p{L}$/u.test(text)) + 1)
    .map((text) => Number(/^[(-]?(\d+)\)?$/.exec(text)?.[1]));
  const [first = 0] = numbers;
  const hasWords = texts.some((text) => /\p{L}{2}/u.test(text));
  return (
    !hasWords &&
    numbers.length > 2 &&
    [1, 2].includes(first) &&
    numbers.every((one, at) => one === first + at)
  );
}

/** The first row under a header, if it has such tags and the row after it has real labels. */
export function tagRowIn([first, second]: readonly SourceRow[]): SourceRow[] {
  const hasLabels = second?.cells.some((text) => kindOfCell(text) === 'text' || isPeriod(text));
  return first && hasLabels && tagsColumns(first) ? [first] : [];
}
