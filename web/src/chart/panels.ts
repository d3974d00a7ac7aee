// Divides a chart into drawings, each of figures that can be compared.
import { getOrCreate, groupBy } from '../../../src/model/maps.js';
import { labelOf, partOf, transpose, type Line, type Table } from '../table/table.js';
import { seriesLabelOf, type Reader } from './period-label.js';
import { isHorizontal, type Panel, type Plot } from './plot.js';
import { dayOf, periodOf, timelineOf } from './timeline.js';
import { dimensionsWithUnits, unitKey, unitOf } from './units.js';

export function panelsOf(plot: Plot, reader: Reader): Panel[] {
  const { kind } = plot;
  if (kind === 'PIE' || kind === 'GAUGE' || kind === 'MAP') return bySeries(plot, reader);
  if (kind === 'RADAR') return [{ ...plot, title: '' }];
  const all = byUnit(plot).flatMap((panel) => byLengthOfPeriod(panel, reader.lang));
  const filled = all.filter(({ table }) => table.figures.flat().some((one) => one.value !== null));
  const slots = new Map<string, number>();
  return (filled.length > 0 ? filled : all).map((panel) => ({
    ...panel,
    slots: panel.table.rows.map((line) => getOrCreate(slots, keyOf(line), () => slots.size)),
  }));
}

export function keyOf(line: Line): string {
  return JSON.stringify(line.map(({ dimension, node }) => [dimension.key, node.key]));
}

/** A pie or a gauge shows one series, so there is one for each. A map shows the first. */
function bySeries(plot: Plot, reader: Reader): Panel[] {
  const { kind } = plot;
  const table =
    kind === 'PIE' && plot.table.columns.length === 1 ? transpose(plot.table) : plot.table;
  // No sector can stand for a negative figure.
  if (kind === 'PIE' && table.figures.flat().some(({ value }) => (value ?? 0) < 0)) {
    return [{ ...plot, table, title: '', kind: 'BAR', stacking: 'GROUP', horizontal: true }];
  }
  return table.rows.slice(0, kind === 'MAP' ? 1 : undefined).map((line, row) => ({
    ...plot,
    title: seriesLabelOf(line, reader),
    table: partOf(table, [row], [...table.columns.keys()]),
  }));
}

function byUnit(plot: Plot): Panel[] {
  const { table } = plot;
  const withUnits = dimensionsWithUnits([...table.rows, ...table.columns]);
  const [down, across] = [groupsOf(plot, table.rows), groupsOf(plot, table.columns)];
  const isOne = down.length * across.length === 1;
  if (plot.hasOneUnit || (isOne && !plot.isAutomatic)) return [{ ...plot, title: '' }];
  return down.flatMap((rows) =>
    across.map((columns) => {
      const part = partOf(table, rows, columns);
      // What all the series share moves from the legend to the title.
      const shared = (part.rows[0] ?? []).filter(
        ({ dimension, node }, at) =>
          withUnits.has(dimension.key) && part.rows.every((row) => row[at]?.node.key === node.key),
      );
      const own = (line: Line): Line =>
        line.filter(
          (head) => !shared.some(({ dimension }) => dimension.key === head.dimension.key),
        );
      const unit = unitOf([...(part.rows[0] ?? []), ...(part.columns[0] ?? [])]);
      const name = labelOf(shared);
      const title =
        unit && !name.toLowerCase().includes(unit.toLowerCase()) ? [name, unit] : [name];
      return { ...plot, title: joined(title), table: { ...part, rows: part.rows.map(own) } };
    }),
  );
}

/** An author who stacks bars or sets the ends of the axis has asked for one axis. */
function groupsOf(plot: Plot, lines: readonly Line[]): number[][] {
  const withUnits = dimensionsWithUnits(lines);
  const stated = new Set(lines.flatMap((line) => unitOf(line) ?? []));
  const isFree = plot.stacking === 'GROUP' && plot.min === null && plot.max === null;
  const keyAt = (at: number): string | null => {
    const line = lines[at] ?? [];
    if (plot.isAutomatic) return unitKey(line, withUnits);
    return isFree && stated.size > 1 ? unitOf(line) : null;
  };
  return [...groupBy(lines.keys(), keyAt).values()];
}

/** Years and months go apart, and categories that are no periods become bars beside them. */
function byLengthOfPeriod(panel: Panel, lang: string): Panel[] {
  const { table, kind, isAutomatic } = panel;
  const groups = [...groupBy(table.columns.keys(), (at) => periodAt(table, at)?.unit)];
  const keepsAuthorsBars = kind === 'BAR' && !isAutomatic && groups.length > 1;
  if (isHorizontal(panel) || keepsAuthorsBars || groups.every(([unit]) => !unit)) return [panel];
  return groups.map(([unit, columns]): Panel => {
    const part = { ...panel, table: partOf(table, [...table.rows.keys()], columns) };
    if (!unit) return { ...part, kind: 'BAR', horizontal: true };
    const title = joined([panel.title, groups.length > 1 ? nameOfLength(unit, lang) : '']);
    return onTimeline({ ...part, title });
  });
}

function onTimeline(panel: Panel): Panel {
  const { table, kind, isAutomatic } = panel;
  const periods = table.columns.flatMap((line) => periodOf(line) ?? []);
  const days = periods.map(dayOf);
  const order = [...days.keys()].sort((a, b) => (days[a] ?? 0) - (days[b] ?? 0));
  const isForward = order.every((column, at) => column === at);
  const isBackward = order.every((column, at) => column === order.length - 1 - at);
  // An author's own order stands. But a line from the newest period would show a rise as a fall.
  if (!isAutomatic && !isForward && !(isBackward && kind === 'LINE')) return panel;
  const sorted = { ...panel, table: partOf(table, [...table.rows.keys()], order) };
  // Of two bars on one day, one would hide the other.
  if (kind === 'BAR' && new Set(days).size < days.length) return sorted;
  return { ...sorted, timeline: timelineOf(order.flatMap((at) => periods[at] ?? [])) };
}

function periodAt({ columns }: Table, at: number): ReturnType<typeof periodOf> {
  return periodOf(columns[at] ?? []);
}

function nameOfLength(unit: string, lang: string): string {
  if (unit === 'HALF' || unit === 'OTHER') return '';
  const names = new Intl.DisplayNames([lang, 'en'], { type: 'dateTimeField' });
  const name = names.of(unit === 'WEEK' ? 'weekOfYear' : unit.toLowerCase()) ?? '';
  return name.charAt(0).toUpperCase() + name.slice(1);
}

export function joined(texts: readonly (string | null | undefined)[]): string {
  return texts.filter(Boolean).join(' · ');
}
