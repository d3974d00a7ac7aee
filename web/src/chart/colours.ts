import { required } from '../../../src/model/errors.js';
import type { Line } from '../table/table.js';
import { isEmphasized, type Panel, type Plot } from './plot.js';

export const INK = '#1a2430';
export const MUTED = '#525e6c';
export const GRID = '#e3e7ec';
export const NO_DATA = '#dadada';
export const ACCENT = '#d55e00';
const BACKGROUND = '#b4bdc7';

/** Okabe and Ito's colours, which stay apart in every common kind of colour blindness. */
const DISTINCT = [
  '#0072b2',
  '#e69f00',
  '#009e73',
  '#cc79a7',
  '#56b4e9',
  ACCENT,
  '#2b2b2b',
  '#e0d12f',
];

/** The green leans to blue and the red to orange, and they differ in lightness, for the same reason. */
const NAMED: Readonly<Record<string, string>> = {
  green: '#00695c',
  yellow: '#f6e48b',
  orange: '#e69f00',
  red: '#d9531e',
  blue: '#0b3d75',
  purple: '#5e3c99',
  gray: '#39434e',
  grey: '#39434e',
};
const BLUES = ['#c9e5fb', '#4f9bcf', '#0b3d75'];
const ORANGES = ['#fddcb5', '#ec8b3c', '#963c06'];
/** For a class that has figures of both signs. It is not grey, which means no data. */
const NEUTRAL = '#fbf6d5';

/** A palette's name is the colours that it runs through, such as `greenyellowred`. */
function stopsOf(palette: string | null): string[] {
  const names = palette?.match(new RegExp(Object.keys(NAMED).join('|'), 'g')) ?? [];
  const stops = names.flatMap((name) => NAMED[name] ?? []);
  const [only, second] = stops;
  return only && !second ? [mix('#ffffff', only, 0.2), only] : stops;
}

/** Colours that go from low to high. */
export function ramp(palette: string | null, count: number): string[] {
  const named = stopsOf(palette);
  return through(named.length > 0 ? named : BLUES, count);
}

function through(stops: readonly string[], count: number): string[] {
  return Array.from({ length: count }, (_, index) => {
    const at = (count === 1 ? 1 : index / (count - 1)) * (stops.length - 1);
    return mix(required(stops[Math.floor(at)]), required(stops[Math.ceil(at)]), at % 1);
  });
}

/** A colour for each class of a map. Figures of both signs get two hues that darken away from zero. */
export function coloursOfClasses({ map, palette }: Plot): string[] {
  const classes = map?.classes ?? [];
  const diverges = (classes[0]?.from ?? -1) < 0 && (classes.at(-1)?.to ?? 1) > 0;
  const below = classes.filter(({ from, to }) => to !== null && to <= 0 && from !== 0).length;
  const above = classes.filter(({ from }) => from !== null && from >= 0).length;
  const isSigned = diverges && (below > 0 || (classes[0]?.from ?? 0) < 0);
  if (!isSigned || stopsOf(palette).length > 0) return ramp(palette, classes.length);
  const steps = Math.max(below, above, 2);
  return [
    ...through(ORANGES, steps).slice(0, below).reverse(),
    ...classes.slice(below + above).map(() => NEUTRAL),
    ...through(BLUES, steps).slice(0, above),
  ];
}

/** A colour for each series or sector. One that the legend does not name stays in the background. */
export function coloursOf(panel: Panel, lines: readonly Line[]): string[] {
  const { kind, palette, legend, slots } = panel;
  // A gauge's palette is for its dial.
  if (kind === 'GAUGE' && lines.length === 1) return [INK];
  const isRamp = kind !== 'GAUGE' && stopsOf(palette).length > 0;
  const colours = isRamp ? ramp(palette, lines.length) : null;
  const isSingledOut = legend === 'EMPHASIZED' && lines.some(isEmphasized);
  let next = 0;
  return lines.map((line, index) => {
    if (isSingledOut && !isEmphasized(line)) return BACKGROUND;
    return colours?.[index] ?? distinct((isSingledOut ? undefined : slots?.[index]) ?? next++);
  });
}

/** After the eighth, the colours come again, lighter and then darker. */
function distinct(index: number): string {
  const colour = required(DISTINCT[index % DISTINCT.length]);
  const round = Math.floor(index / DISTINCT.length) % 3;
  return round === 0 ? colour : mix(colour, round === 1 ? '#ffffff' : '#000000', 0.45);
}

function mix(from: string, to: string, share: number): string {
  const channels = [1, 3, 5].map((at) => {
    const [a, b] = [parseInt(from.slice(at, at + 2), 16), parseInt(to.slice(at, at + 2), 16)];
    return Math.round(a + (b - a) * share)
      .toString(16)
      .padStart(2, '0');
  });
  return `#${channels.join('')}`;
}

/** Lines differ in the shape of their points too. The paths fill a box of 10 by 10. */
const SHAPES = [
  'M0 5a5 5 0 1 0 10 0a5 5 0 1 0-10 0z',
  'M0 0h10v10H0z',
  'M5 0l5 10H0z',
  'M5 0l5 5-5 5-5-5z',
  'M0 0h10L5 10z',
];

export const SQUARE = required(SHAPES[1]);

export function shapeOf({ slots }: Panel, row: number): string {
  return required(SHAPES[(slots?.[row] ?? row) % SHAPES.length]);
}
