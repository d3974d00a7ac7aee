// What a legend says, on the page and in a saved image.
import { fill } from '../../../src/protocols/pages/words/index.js';
import { figureAt, type Line } from '../table/table.js';
import { coloursOf, coloursOfClasses, INK, NO_DATA, shapeOf, SQUARE } from './colours.js';
import { figureText, flagsIn } from './flags.js';
import { seriesLabelOf, type Reader } from './period-label.js';
import { isEmphasized, numberFormat, type Panel } from './plot.js';

export interface Entry {
  /** The attributes of a path that is 10 high. */
  readonly sign: { readonly d: string; readonly fill?: string; readonly stroke?: string };
  /** The path's width, if it is not 10. */
  readonly width?: number;
  readonly label: string;
  readonly line?: Line;
  readonly figure?: string | null;
}

const DASHED = 'M0 5h4m2 0h3a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0m7 0h3m2 0h4';
const HATCHED = 'M.5 .5h9v9h-9zM.5 5 5 .5M.5 9.5l9-9M5 9.5 9.5 5';

export function entriesOf(panel: Panel, reader: Reader): Entry[] {
  const all = panel.map ? classEntries(panel, reader) : lineEntries(panel, reader);
  if (panel.legend === 'NONE' || all.every(({ label }) => label === '')) return [];
  return all.filter(({ line }) => panel.legend !== 'EMPHASIZED' || !line || isEmphasized(line));
}

/** How flagged figures are drawn, and what their flags mean. No author can turn this off. */
export function flagEntries({ table, kind }: Panel, { words }: Reader): Entry[] {
  const flags = flagsIn(table);
  if (flags.length === 0) return [];
  const isLine = kind === 'LINE' || kind === 'RADAR';
  const d = kind === 'GAUGE' ? '' : isLine ? DASHED : HATCHED;
  const label = fill(words.flaggedFigures, { flags: flags.join('; ') });
  return [{ sign: { d, fill: 'none', stroke: INK }, width: isLine ? 25 : 10, label }];
}

function lineEntries(panel: Panel, reader: Reader): Entry[] {
  const { table, kind } = panel;
  const lines = kind === 'PIE' || kind === 'GAUGE' ? table.columns : table.rows;
  const colours = coloursOf(panel, lines);
  const hasShapes = kind === 'LINE' || kind === 'RADAR';
  return lines.map((line, index) => ({
    line,
    sign: { d: hasShapes ? shapeOf(panel, index) : SQUARE, fill: colours[index] },
    label: seriesLabelOf(line, reader),
    figure:
      kind === 'PIE' || (kind === 'GAUGE' && lines.length > 1)
        ? (figureText(figureAt(table, 0, index)) ?? reader.words.empty)
        : null,
  }));
}

function classEntries(panel: Panel, { lang, words }: Reader): Entry[] {
  const { map, table, atlas } = panel;
  const classes = map?.classes ?? [];
  const colours = coloursOfClasses(panel);
  // Quantiles are bounded by figures, and are then written with the same decimals.
  const texts = new Map(table.figures[0]?.map(({ value, formatted }) => [value, formatted]));
  const areFigures = classes.every(({ from, to }) => texts.has(from) && texts.has(to));
  const write = numberFormat(lang, Math.max(...classes.map(({ from }) => Math.abs(from ?? 0))));
  const format = (value: number): string => (areFigures && texts.get(value)) || write(value);
  const hasMinus = classes.some(({ from }) => (from ?? 0) < 0);
  const rangeOf = (from: number | null, to: number | null): string => {
    if (from === null) return `< ${format(to ?? 0)}`;
    if (to === null) return `≥ ${format(from)}`;
    return from === to ? format(from) : `${format(from)} ${hasMinus ? '…' : '–'} ${format(to)}`;
  };
  const entries = classes.map(({ from, to, label }, index) => {
    return { sign: { d: SQUARE, fill: colours[index] }, label: label ?? rangeOf(from, to) };
  });
  const hasOthers = Boolean(atlas?.backdrop.length);
  const hasGaps = table.columns.some(
    ([head], at) =>
      figureAt(table, 0, at).value === null && atlas?.places.has(head?.node.key ?? ''),
  );
  const label = hasOthers && !panel.hasAllPlaces ? words.emptyOrNotShown : words.empty;
  return hasGaps || hasOthers
    ? [...entries, { sign: { d: SQUARE, fill: NO_DATA }, label }]
    : entries;
}
