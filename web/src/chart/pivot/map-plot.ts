// What a map of a pivot table draws: one node of each dimension but that of its places.
import { required } from '../../../../src/model/errors.js';
import type { View } from '../../pivot/view.js';
import type { Table } from '../../table/table.js';
import { rangesOf } from '../map/classes.js';
import { placesIn } from '../map/geometry.js';
import { PLAIN, type Plot } from '../plot.js';
import { chosenOf, type Breakdown, type Option } from './breakdowns.js';
import { along, narrowed } from './reshape.js';
import type { Places } from './settings.js';

/** A dimension that the reader can step through, and where it stands. */
export interface Control extends Breakdown {
  readonly current: Option;
}

export function mapPlot(
  view: View,
  { dimension, shapes, isWhole }: Places,
  table: Table,
  breakdowns: readonly Breakdown[],
): { plot: Plot; controls: Control[] } {
  const controls = breakdowns
    .filter((one) => one.dimension.key !== dimension)
    .map((one) => controlOf(view, one));
  const options = breakdowns.find((one) => one.dimension.key === dimension)?.options ?? [];
  // A total's shape would lie under those of its parts, and its figure would stretch the scale.
  const parts = options.filter(({ isTotal }) => !isTotal);
  const within = (nodesOf: (control: Control) => readonly Option[]): Table => {
    const kept = controls.map((one) => [one.dimension.key, nodesOf(one)] as const);
    return along(narrowed(table, new Map([[dimension, parts], ...kept])), dimension);
  };
  const shown = within(({ current }) => [current]);
  // One scale serves all the periods, so that a change of colour is a change of the figure.
  const overTime = within(({ isTime, options, current }) =>
    options.filter((one) => one === current || (isTime && areAlike(one, current))),
  );
  const drawn = placesIn(shapes);
  const valuesIn = ({ columns, figures }: Table): { key: string; value: number }[] =>
    figures.flatMap((row) =>
      row.flatMap(({ value }, at) => {
        const key = columns[at]?.[0]?.node.key ?? '';
        return value !== null && drawn.has(key) ? { key, value } : [];
      }),
    );
  const values = valuesIn(shown);
  const classes = rangesOf(valuesIn(overTime).map(({ value }) => value)).map(({ from, to }) => {
    const inside = values.filter(
      ({ value }) => from === to || (value >= (from ?? -Infinity) && value < (to ?? Infinity)),
    );
    return { from, to, label: null, keys: inside.map(({ key }) => key) };
  });
  return {
    plot: { ...PLAIN, kind: 'MAP', table: shown, map: { shapes, classes }, hasAllPlaces: isWhole },
    controls,
  };
}

function areAlike(a: Option, b: Option): boolean {
  return a.isTotal === b.isTotal && a.head.node.period?.unit === b.head.node.period?.unit;
}

/** Time starts at the latest period that most places have a figure for, and any other at its total. */
function controlOf(view: View, breakdown: Breakdown): Control {
  const { isTime } = breakdown;
  const endOf = ({ head }: Option): string => head.node.period?.end ?? '';
  const options = isTime
    ? breakdown.options.toSorted((a, b) => endOf(a).localeCompare(endOf(b)))
    : breakdown.options;
  const most = options.reduce((largest, { count }) => Math.max(largest, count), 0);
  const filled = options.filter(({ count }) => (isTime ? count * 2 >= most : count > 0));
  const usual = isTime
    ? (filled.findLast(({ isTotal }) => !isTotal) ?? filled.at(-1))
    : (filled.find(({ isTotal }) => isTotal) ?? filled[0]);
  const current = required(chosenOf(view, breakdown)?.[0] ?? usual ?? options[0]);
  // "All years" has no place on a slider, unless it is what the map shows.
  const steps = options.filter((one) => !isTime || one === current || !one.isTotal || endOf(one));
  return { ...breakdown, options: steps, current };
}
