// Whether a row above a header belongs to it.
import { required } from '../../model/errors.js';
import { kindOfCell } from './cell-text.js';
import { isPeriod } from './headings.js';
import { nonEmptyTexts, rowWidth, type SourceRow } from './row-source.js';

/** A row, cut where the table's figures start. */
export interface RowParts extends SourceRow {
  /** Its texts before the first column of figures. */
  readonly stub: readonly string[];
  readonly hasStubColumns: boolean;
  /** Its cell in each column of figures. */
  readonly over: readonly string[];
  /** Whether it has anything in those columns. */
  readonly isHeading: boolean;
  /** Whether it has a different text in each of them. */
  readonly isComplete: boolean;
}

export function partsOfRow(row: SourceRow, figures: readonly number[]): RowParts {
  const over = figures.map((at) => row.cells[at] ?? '');
  return {
    ...row,
    stub: row.cells.slice(0, figures[0]).filter(Boolean),
    hasStubColumns: figures[0] !== 0,
    over,
    isHeading: over.some(Boolean),
    isComplete: !over.includes('') && new Set(over).size === over.length,
  };
}

/** Whether a row has no label, and one text at the start of several columns of figures. */
export function isCaptionRow(row: RowParts): boolean {
  const [first = '', second] = row.over;
  return (
    row.hasStubColumns &&
    second !== undefined &&
    kindOfCell(first) === 'text' &&
    nonEmptyTexts(row).length === 1
  );
}

/** A quoted cell may take several lines of a file. */
export function isDirectlyAbove(upper: SourceRow, lower: SourceRow): boolean {
  return upper.line + upper.cells.join('').split('\n').length >= lower.line;
}

/** Whether a row is a part of the header under it, and not a title. */
export function continuesHeader(upper: RowParts, header: readonly RowParts[]): boolean {
  const lower = required(header[0]);
  const texts = upper.over.filter(Boolean);
  const isSeveral = texts.length > 1;
  const groups = lower.over.filter(Boolean);
  const isAmbiguous = header.slice(1).every(isCaptionRow)
    ? !lower.isComplete
    : new Set(groups).size < groups.length && lower.over.includes('');
  if (isAmbiguous && isSeveral) return true;
  if (!upper.isHeading || !isDirectlyAbove(upper, lower)) return false;
  // A title with a comma in it is split too, but has fewer fields than the table.
  if (!upper.numbers && upper.cells.length < rowWidth(lower)) return false;

  const [stub, lowerStub] = [upper.stub.at(-1), lower.stub.at(-1)];
  const startsAtFigures = upper.over[0] !== '';
  if (upper.hasStubColumns && (stub === undefined || stub === lowerStub)) {
    // A lone text further right, as a unit often stands, is no heading of those columns alone.
    const isCaption = startsAtFigures && (upper.over.length > 1 || lower.over.every(isPeriod));
    return isSeveral || isCaption || texts.every(isPeriod);
  }
  if (upper.hasStubColumns && lowerStub === undefined)
    return isSeveral || (startsAtFigures && !stub?.endsWith(':'));
  const isUnits = lower.over.every((text) => /^[[(].*[\])]$|^%$/.test(text));
  const isGroups = texts.every(isPeriod) || new Set(texts).size < texts.length;
  return (isSeveral && (isUnits || isGroups)) || isCodesOverLabels(upper, lower);
}

/** Such as `GEO_ID,T01_001E` over `Geography,Boats`. */
export function isCodesOverLabels(upper: SourceRow, lower: SourceRow): boolean {
  const [codes, labels] = [nonEmptyTexts(upper), nonEmptyTexts(lower)];
  const counts = [codes.length, new Set(codes).size, labels.length, rowWidth(upper)];
  return (
    counts.every((count) => count === rowWidth(lower)) &&
    codes.every((text) => /^[A-Za-z][\w.-]*$/.test(text)) &&
    codes.some((text) => /[\d_]|^[A-Z]{3,}$/.test(text)) &&
    labels.every((text) => kindOfCell(text) === 'text' && !isPeriod(text)) &&
    labels.join().length > codes.join().length
  );
}
