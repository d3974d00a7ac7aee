import type { Range } from '../parts/use-window.js';
import { markOf, marksOnCell, marksOnHead, type Footnote } from './footnotes.js';
import { nameAndUnit, type Figure, type Line, type Table } from './table.js';

/** What is worked out once from a whole table, so that any part of it can be drawn alone. */
export interface Metrics {
  /** For each column, the most characters that follow a figure's whole digits. */
  readonly fractions: readonly number[];
  readonly fractionOf: (figure: Figure) => number;
  /** For each column, the room in rem that flags and marks need beyond a cell's own padding. */
  readonly margins: readonly number[];
  /** In rem. These hold where only a window of the table is drawn. */
  readonly rowHeight: number;
  readonly columnWidth: number;
  readonly headWidths: readonly number[];
  /** How many lines the name of a row has room for, and that of a column. */
  readonly nameLines: number;
  readonly headLines: number;
}

/** A longer tail of decimals is not worth the room that lining it up would take. */
const MAX_FRACTION = 7;
/** The widest that a column gets, in rem, unless its figures need more. */
const MAX_COLUMN = 11;
const CHARACTER = 0.5;
/** The width of a raised character, and how much of a cell's padding such may take. */
const [RAISED, SPARE] = [0.42, 0.5];

export function measure(
  table: Table,
  lang: string,
  showCodes: boolean,
  footnotes: ReadonlyMap<string, Footnote>,
): Metrics {
  const point = new Intl.NumberFormat([lang, 'en'], { numberingSystem: 'latn' }).format(1.5)[1];
  const fractionOf = ({ value, formatted }: Figure): number => {
    const at = value === null ? -1 : (formatted?.lastIndexOf(point ?? '.') ?? -1);
    return at < 0 ? 0 : Math.min(MAX_FRACTION, (formatted?.length ?? 0) - at);
  };
  const fractions = table.columns.map(() => 0);
  const margins = table.columns.map(() => 0);
  let [whole, detail] = [0, 0];
  for (const row of table.figures) {
    for (const [column, figure] of row.entries()) {
      fractions[column] = Math.max(fractions[column] ?? 0, fractionOf(figure));
      whole = Math.max(whole, (figure.formatted?.length ?? 0) - fractionOf(figure));
      detail = Math.max(detail, detailOf(figure).length);
      const { value, status, notes } = figure;
      const flag = value === null ? 0 : (status?.length ?? 0);
      const raised = flag + (notes?.length ? lengthOf(marksOnCell(footnotes, notes)) : 0);
      margins[column] = Math.max(margins[column] ?? 0, raised * RAISED - SPARE);
    }
  }
  /** The room that the longest name of a layer would take on one line. */
  const needOf = (lines: readonly Line[], layer: number): number => {
    const lengths = lines.map((line) => {
      const node = line.at(layer)?.node;
      if (!node) return 0;
      const code = showCodes ? (node.code?.length ?? 0) + 1 : 0;
      return code + nameAndUnit(node).length + lengthOf(marksOnHead(footnotes, node.notes));
    });
    return largest(lengths) * CHARACTER + 3.5;
  };
  const figureWidth =
    Math.max(whole + largest(fractions), detail) * CHARACTER + largest(margins) + 2;
  const across = needOf(table.columns, -1);
  const columnWidth = Math.max(figureWidth, Math.min(MAX_COLUMN, across));
  const down = (table.rows[0] ?? []).map((_, layer) => needOf(table.rows, layer));
  const widest = innerWidth < 640 ? 10 : 22;
  const nameLines = detail > 0 || largest(down) > widest ? 2 : 1;
  return {
    fractions,
    fractionOf,
    margins,
    rowHeight: nameLines > 1 ? 3 : 2.125,
    columnWidth,
    headWidths: down.map((need) => Math.max(7, Math.min(widest, need))),
    nameLines,
    headLines: Math.min(4, Math.ceil(across / columnWidth)),
  };
}

/** In rem: an upright A4 between its margins, and the widest that a row's name stays on it. */
const [PAPER, PRINTED_HEAD] = [51, 15];
/** Print has smaller type and less padding. */
const PRINT_SCALE = 0.875;

/** Even ranges of columns that each fit on paper, which cannot scroll. */
export function printedBlocks(count: number, { headWidths, columnWidth }: Metrics): Range[] {
  const room = headWidths.reduce((rest, width) => rest - Math.min(width, PRINTED_HEAD), PAPER);
  const blocks = Math.ceil(count / Math.max(1, Math.floor(room / (columnWidth * PRINT_SCALE))));
  const edge = (block: number): number => Math.ceil((block * count) / blocks);
  return Array.from({ length: blocks }, (_, at) => ({ start: edge(at), end: edge(at + 1) }));
}

function lengthOf(marks: readonly Footnote[]): number {
  return marks.reduce((sum, note) => sum + markOf(note).length, 0);
}

function largest(numbers: readonly number[]): number {
  return numbers.reduce((a, b) => Math.max(a, b), 0);
}

/** The confidence limits and the sample size, where a figure has them. */
export function detailOf({ lower, upper, sampleSize }: Figure): string {
  const hasLimits = Boolean(lower?.formatted ?? upper?.formatted);
  return [
    hasLimits && `(${lower?.formatted ?? '…'} – ${upper?.formatted ?? '…'})`,
    sampleSize?.formatted && `n = ${sampleSize.formatted}`,
  ]
    .filter(Boolean)
    .join(' ');
}
