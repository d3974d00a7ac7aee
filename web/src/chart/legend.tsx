import type { JSX } from 'preact';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { figureAt, labelOf, type Head, type Line } from '../table/table.js';
import { coloursOf, NO_DATA, ramp, shapeOf } from './colours.js';
import { isEmphasized, numberFormat, type Plot } from './plot.js';

export type DrillHref = (head: Head) => string | undefined;

interface Entry {
  readonly colour: string | undefined;
  readonly label: string;
  readonly line?: Line;
  readonly figure?: string | null;
}

/** A row's or column's drill link: that of its innermost head that has one. */
export function hrefOfLine(line: Line, drillHref: DrillHref): string | undefined {
  return line.map(drillHref).findLast(Boolean);
}

/** Text beside the drawing rather than in it, so that it wraps, prints and can be read out. */
export function Legend({
  plot,
  drillHref,
}: {
  plot: Plot;
  drillHref: DrillHref;
}): JSX.Element | null {
  const { address, words } = usePage();
  const all = plot.map
    ? classEntries(plot, address.lang, words.empty)
    : lineEntries(plot, words.empty);
  if (plot.legend === 'NONE' || all.every(({ label }) => label === '')) return null;
  const hasShapes = plot.kind === 'LINE' || plot.kind === 'RADAR';
  return (
    <ul class="legend">
      {all.map(({ colour, label, line, figure }, index) => {
        const stands = line !== undefined && isEmphasized(line);
        if (plot.legend === 'EMPHASIZED' && line && !stands) return null;
        const href = line && hrefOfLine(line, drillHref);
        return (
          <li key={index} class={stands ? 'emphasized' : undefined}>
            <svg viewBox="0 0 10 10" aria-hidden="true">
              <path d={shapeOf(hasShapes ? index : 1)} fill={colour} />
            </svg>
            {href ? (
              <a href={href} onClick={follow}>
                {label}
              </a>
            ) : (
              label
            )}
            {figure && (
              <>
                : <strong>{figure}</strong>
              </>
            )}
          </li>
        );
      })}
    </ul>
  );
}

function lineEntries(plot: Plot, noData: string): Entry[] {
  const { table, kind } = plot;
  const isByCategory = kind === 'PIE' || kind === 'GAUGE';
  const lines = isByCategory ? table.columns : table.rows;
  const colours = coloursOf(plot, lines);
  return lines.map((line, index) => ({
    line,
    colour: colours[index],
    label: labelOf(line),
    figure:
      kind === 'PIE' || (kind === 'GAUGE' && lines.length > 1)
        ? (figureAt(table, 0, index).formatted ?? noData)
        : null,
  }));
}

function classEntries({ map, palette, table }: Plot, lang: string, noData: string): Entry[] {
  const classes = map?.classes ?? [];
  const colours = ramp(palette, classes.length);
  // Quantiles are bounded by figures, and are then written with the same decimals.
  const texts = new Map(table.figures[0]?.map(({ value, formatted }) => [value, formatted]));
  const areFigures = classes.every(({ from, to }) => texts.has(from) && texts.has(to));
  const format = (value: number): string =>
    (areFigures && texts.get(value)) || numberFormat(lang)(value);
  const rangeOf = (from: number | null, to: number | null): string => {
    if (from === null) return `< ${format(to ?? 0)}`;
    if (to === null) return `≥ ${format(from)}`;
    return from === to ? format(from) : `${format(from)} – ${format(to)}`;
  };
  const entries = classes.map(({ from, to, label }, index) => {
    return { colour: colours[index], label: label ?? rangeOf(from, to) };
  });
  const hasGaps = table.figures[0]?.some(({ value }) => value === null);
  return hasGaps ? [...entries, { colour: NO_DATA, label: noData }] : entries;
}
