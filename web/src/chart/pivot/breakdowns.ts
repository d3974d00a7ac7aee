// A table as a chart sees it: by dimension, whichever side that is on.
import { MEASURE } from '../../../../src/model/dataset.js';
import { getOrCreate } from '../../../../src/model/maps.js';
import { isTime } from '../../../../src/model/time/is-time.js';
import { dimensionOf, type Cube, type Dimension } from '../../pivot/cube.js';
import type { View } from '../../pivot/view.js';
import { transpose, type Head, type Table, type Title } from '../../table/table.js';
import { dayOf } from '../timeline.js';
import { headOn } from './reshape.js';
import { isSumOfOthers } from './unmarked-total.js';

export interface Option {
  readonly head: Head;
  /** The publisher's total, a node that has others of the table under it, or their sum. */
  readonly isTotal: boolean;
  /** Whether the reader has named it in the table, one by one. */
  readonly isPicked: boolean;
  /** How many numbers it has. */
  readonly count: number;
  /** The largest size of a figure in the latest period that it has any for. */
  readonly size: number;
}

/** One of a table's dimensions, with the nodes that the table has of it. */
export interface Breakdown {
  readonly dimension: Title;
  readonly isTime: boolean;
  readonly options: readonly Option[];
}

export function breakdownsOf(cube: Cube, view: View, table: Table): Breakdown[] {
  return [table, transpose(table)].flatMap((side) => {
    const days = side.columns.map((line) => {
      const period = line.findLast(({ node }) => node.period)?.node.period;
      return period ? dayOf(period) : -Infinity;
    });
    const keys = new Set(side.rows[0]?.map(({ dimension }) => dimension.key));
    return [...keys].map((key) => {
      const dimension = dimensionOf(cube, key);
      const lists = [...view.rows, ...view.columns].filter(
        (one) => one.dimension === key && one.kind === 'list',
      );
      const picked = new Set(lists.flatMap((one) => one.picked.map((node) => node.key)));
      const tallies = tally(side, key, days);
      const heads = tallies.map(({ head }) => head);
      const totals = totalsAmong(heads, dimension, view, side);
      const options = tallies.map((one) => ({
        ...one,
        isTotal: totals.has(one.head),
        isPicked: picked.has(one.head.node.key),
      }));
      return { dimension, isTime: isTime(dimension), options };
    });
  });
}

function totalsAmong(heads: Head[], dimension: Dimension, view: View, side: Table): Set<Head> {
  // A declared total may stand among its parts, with no node under it.
  const declared = heads.length > 1 ? dimension.totalNode?.key : undefined;
  const marked = heads.filter((head) => head.isTotal || head.node.key === declared);
  // A guess must not take a place off a map.
  const isSettled =
    marked.length > 0 ||
    isTime(dimension) ||
    [MEASURE, view.places?.dimension].includes(dimension.key);
  const ends = [...heads.slice(0, 1), ...heads.slice(1).slice(-1)];
  return new Set(isSettled ? marked : ends.filter((head) => isSumOfOthers(side, head)));
}

/** `days` has the period of each column. */
function tally(
  { rows, figures }: Table,
  dimension: string,
  days: readonly number[],
): Pick<Option, 'head' | 'count' | 'size'>[] {
  const found = new Map<string, { head: Head; count: number; size: number; day: number }>();
  for (const [row, line] of rows.entries()) {
    const head = headOn(line, dimension);
    if (!head) continue;
    const sum = getOrCreate(found, head.node.key, () => ({
      head,
      count: 0,
      size: 0,
      day: -Infinity,
    }));
    const period = line.findLast(({ node }) => node.period)?.node.period;
    const own = period ? dayOf(period) : undefined;
    for (const [column, { value }] of (figures[row] ?? []).entries()) {
      const day = own ?? days[column] ?? -Infinity;
      if (value === null) continue;
      sum.count++;
      if (day > sum.day) [sum.day, sum.size] = [day, 0];
      if (day === sum.day) sum.size = Math.max(sum.size, Math.abs(value));
    }
  }
  return [...found.values()];
}

/**
 * The nodes without the totals, which would dwarf them. A total that the reader picked stays, and so
 * do those of an index or a rate, which lie among their parts. Time's totals fit no timeline.
 */
export function partsOf({ options, isTime }: Breakdown): readonly Option[] {
  const largest = options.reduce((most, one) => Math.max(most, one.isTotal ? 0 : one.size), 0);
  const totals = options.filter(({ isTotal, count }) => isTotal && count > 0);
  const stay = !isTime && totals.every(({ size }) => size < largest);
  const parts = options.filter((one) => !one.isTotal || one.isPicked || (stay && one.count > 0));
  return parts.some(({ count }) => count > 0) ? parts : options;
}

/** Those of a dimension's nodes that the address names. It may name some that the table has lost. */
export function chosenOf({ drawn }: View, { dimension, options }: Breakdown): Option[] | undefined {
  const keys = new Set(drawn.get(dimension.key));
  const chosen = options.filter(({ head }) => keys.has(head.node.key));
  return chosen.length > 0 ? chosen : undefined;
}
