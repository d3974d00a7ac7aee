import type { Table } from '../../table/table.js';
import { INK, MUTED } from '../colours.js';
import { drawApart } from '../draw.js';
import { entriesOf, flagEntries } from '../legend-entries.js';
import type { Reader } from '../period-label.js';
import { heightOfBars, isHorizontal, type Panel } from '../plot.js';
import { creditLines, mandatoryNotes, type Caption } from './caption.js';
import { FONT, Sheet, svg } from './sheet.js';

/** A chart with all that it needs in order to be understood away from its page. */
export interface Picture extends Caption {
  /** The figures of all the panels. */
  readonly table: Table;
  readonly panels: readonly Panel[];
  readonly notes: readonly string[];
}

export interface Publisher extends Reader {
  readonly siteName: string;
}

const WIDTH = 960;
const MARGIN = 32;

/** The image is as wide on a phone as anywhere, so it is drawn anew. */
export function compose(
  picture: Picture,
  publisher: Publisher,
): { image: Element; width: number; height: number } {
  const { title, subtitle, table, panels, notes, cautions = [] } = picture;
  const sheet = new Sheet(MARGIN, WIDTH - 2 * MARGIN, MARGIN - 4);
  sheet.text(title, { size: 22, isBold: true });
  sheet.text(subtitle, { size: 16 });
  const across = Math.min(2, panels.length);
  const width = (sheet.width + MARGIN) / across - MARGIN;
  for (let first = 0; first < panels.length; first += across) {
    const cells = panels.slice(first, first + across).map((panel, at) => {
      const cell = new Sheet(MARGIN + at * (width + MARGIN), width, sheet.top + 14);
      addPanel(cell, panel, publisher);
      return cell;
    });
    sheet.elements.push(...cells.flatMap(({ elements }) => elements));
    sheet.top = Math.max(...cells.map(({ top }) => top));
  }
  sheet.top += 10;
  const lines = [
    ...cautions,
    ...mandatoryNotes(picture, table, publisher),
    ...notes,
    ...creditLines(picture, publisher.words),
  ];
  for (const line of lines) sheet.text(line, { size: 13, colour: MUTED });
  sheet.top += 4;
  sheet.text(publisher.siteName, { size: 14, colour: INK, isBold: true });

  const size = { width: WIDTH, height: Math.ceil(sheet.top + MARGIN - 8) };
  const image = svg(
    'svg',
    { ...size, viewBox: `0 0 ${WIDTH} ${size.height}`, 'font-family': FONT, lang: publisher.lang },
    svg('title', {}, title),
    svg('rect', { ...size, fill: '#fff' }),
    ...sheet.elements,
  );
  return { image, ...size };
}

function addPanel(cell: Sheet, plot: Panel, reader: Reader): void {
  cell.text(plot.title, { size: 15, isBold: true });
  const { width } = cell;
  const height = isHorizontal(plot)
    ? heightOfBars(plot) * 16
    : Math.round(Math.max(300, width * (plot.kind === 'MAP' ? 0.56 : 0.48)));
  const scene = { ...reader, plot, width, height, fontFamily: FONT, actionAt: () => undefined };
  const transform = `translate(${cell.left} ${cell.top})`;
  cell.elements.push(svg('g', { transform }, ...drawApart(scene)));
  cell.top += height + 12;
  cell.legend(entriesOf(plot, reader));
  cell.legend(flagEntries(plot, reader));
}
