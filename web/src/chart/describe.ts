import { fill } from '../../../src/protocols/pages/words/index.js';
import { figureAt } from '../table/table.js';
import { isFlagged, statusText } from './flags.js';
import { fullLabelOf, seriesLabelOf, type Reader } from './period-label.js';
import type { Panel } from './plot.js';

const MAX_TOLD = 8;

/** A drawing in words: each series' first and last figure over time, else its lowest and highest. */
export function describe({ table, timeline, title }: Panel, reader: Reader): string {
  const series = table.rows.slice(0, MAX_TOLD).flatMap((line, row) => {
    const valueAt = (column: number): number | null => figureAt(table, row, column).value;
    const known = [...table.columns.keys()].filter((column) => valueAt(column) !== null);
    if (!timeline) known.sort((a, b) => (valueAt(a) ?? 0) - (valueAt(b) ?? 0));
    const [from, to] = [known[0], known.at(-1)].map((column) => {
      if (column === undefined) return reader.words.empty;
      const figure = figureAt(table, row, column);
      const flag = isFlagged(figure) && statusText(figure);
      const place = [fullLabelOf(table.columns[column] ?? [], reader), flag].filter(Boolean);
      return `${figure.formatted} (${place.join(', ')})`;
    });
    const text = timeline ? reader.words.firstAndLast : reader.words.lowestAndHighest;
    const told = known.length > 1 ? fill(text, { from: from ?? '', to: to ?? '' }) : from;
    const name = seriesLabelOf(line, reader);
    return name && name !== title ? `${name}: ${told}` : (told ?? []);
  });
  const more = table.rows.length > MAX_TOLD ? '…' : '';
  return [title, ...series, more].filter(Boolean).join('. ');
}
