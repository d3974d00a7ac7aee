// Which columns and rows hold figures, judged by the first rows and before the header is known.
import { isYear, kindOfCell, type CellKind } from './cell-text.js';
import { nonEmptyTexts, rowWidth, type SourceRow } from './row-source.js';

/** At most this many rows with numbers in them are passed over as titles and headings. */
const UPPER_ROWS = 5;

/**
 * The columns that are mostly figures. The first column, years, codes and whole numbers among the labels count only if there are no
 * others.
 */
export function figureColumns(head: readonly SourceRow[]): number[] {
  const numeric = head.filter(
    (row) =>
      nonEmptyTexts(row).length > 1 && row.cells.some((text) => kindOfCell(text) === 'figure'),
  );
  // Numbered footnotes are narrower than the table.
  const widest = Math.max(0, ...numeric.map(rowWidth));
  const full = numeric.filter((row) => rowWidth(row) > 2 || widest === 2);
  const rows = full.slice(Math.min(full.length >> 1, UPPER_ROWS));
  const columns = Array.from({ length: widest }, (_, at) => {
    const texts = rows.map(({ cells }) => cells[at] ?? '').filter(Boolean);
    const kinds = texts.map(kindOfCell);
    const count = (kind: CellKind): number => kinds.filter((one) => one === kind).length;
    const isMarked = at > 0 && count('marker') > 0 && count('text') + count('letter') === 0;
    const isPadded = texts.filter((text) => /^0\d+$/.test(text)).length > texts.length / 4;
    return {
      at,
      hasFigures: count('figure') > count('text') || isMarked,
      hasLabels: count('text') > rows.length / 2,
      isCodes: isPadded || texts.every(isYear),
      isWhole: texts.every((text) => /^\d+$/.test(text)),
    };
  });
  const all = columns.filter(({ hasFigures }) => hasFigures);
  const sure = all.filter(({ isCodes }) => !isCodes);
  const first = Math.min(...rows.map(({ cells }) => cells.findIndex(Boolean)));
  const lastLabel = columns.findLastIndex(
    ({ hasLabels, at }) => hasLabels && at < (sure.at(-1)?.at ?? 0),
  );
  const beside = sure.filter(({ at, isWhole }) => at > first && (at > lastLabel || !isWhole));
  return ([beside, sure, all].find((some) => some.length > 0) ?? []).map(({ at }) => at);
}

/** Whether a row has mostly figures or markers in those columns, and is no line of a legend. */
export function holdsFigures({ cells }: SourceRow, figures: readonly number[]): boolean {
  const kinds = figures.map((at) => kindOfCell(cells[at] ?? '')).filter((kind) => kind !== 'blank');
  const texts = kinds.filter((kind) => kind === 'text').length;
  if (kinds.includes('figure')) return texts * 2 <= kinds.length;
  const isLegend = figures[0] !== 0 && kindOfCell(cells[0] ?? '') === 'marker';
  return texts === 0 && kinds.includes('marker') && !isLegend;
}
