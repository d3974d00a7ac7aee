// Reads only the cells that have facts, or only the highest or lowest of them.
import { isOmitted } from '../model/arrange.js';
import type { Position } from '../model/box.js';
import { required } from '../model/errors.js';
import type { GroupCell, GroupQuery } from '../model/live.js';
import type { Path } from '../model/star.js';
import { aggregate, type AggregateRow, type Aggregation } from '../sql/star/aggregate.js';
import { explaining } from './facts.js';
import { Grain, type GroupRow } from './grain.js';
import { combinations, MAX_GRAINS, measureAt, stretchesOf, tooManyGrains } from './positions.js';
import type { StarReader } from './positions.js';

interface Branch {
  readonly grain: Grain;
  readonly measure: Position;
  /** The index of the dimension of each of the grain's stretches. */
  readonly dimensions: readonly number[];
}

/** `known` keeps the rows from one attempt at the request to the next. */
export function readGroups(
  reader: StarReader,
  query: GroupQuery,
  known: Map<string, AggregateRow[][]>,
): GroupCell[] | undefined {
  const { star, restarts } = reader;
  const { lists, omit, top, most } = query;
  const branches = branchesOf(reader, query);
  const blanks = branches.map(({ grain, measure }) => grain.blankOf(measureAt(star, measure)));
  const matters = (blank: string | null): boolean =>
    blank !== null && !isOmitted({ raw: blank, status: null }, omit);
  const isGrouped = ({ grain }: Branch): boolean => grain.sample.some(({ depth }) => depth > 0);
  if (
    top?.order !== 'DESC' &&
    branches.some((one, at) => isGrouped(one) && matters(blanks[at] ?? null))
  )
    return undefined;

  const aggregations = branches.map(({ grain, measure }): Aggregation => {
    const first = Math.min(top?.count ?? Infinity, most + 1);
    const keep = { measure: measureAt(star, measure), omit, order: top?.order ?? null, first };
    return { ...grain.aggregation(true), keep };
  });
  const key = JSON.stringify([star.cube.key, aggregations], (name, value: unknown) =>
    name === 'joins' ? undefined : value,
  );
  const found =
    known.get(key) ??
    restarts.after(key, async (statement) =>
      known.set(
        key,
        await statement((signal) => explaining(star, aggregate(star, aggregations, signal))),
      ),
    );

  const cells: GroupCell[] = [];
  for (const [index, branch] of branches.entries()) {
    const rows = branch.grain.groupsIn(required(found[index]));
    const blank = blanks[index] ?? null;
    // A cell without facts may be worth more than the last of those that have some.
    const least = rows[(isGrouped(branch) ? (top?.count ?? 1) : 1) - 1];
    if (
      matters(blank) &&
      (!least || (isGrouped(branch) && Number(least.values[0]) <= Number(blank)))
    )
      return undefined;
    const cellOf = cellReader(lists, branch);
    const own = rows.flatMap(cellOf);
    // A group that nobody asked for has taken the place of one that may be among the best.
    if (top && own.length < rows.length) return undefined;
    for (const cell of own) cells.push(cell);
  }
  return cells;
}

function branchesOf(reader: StarReader, { lists, axes, side }: GroupQuery): Branch[] {
  const last = lists.length - 1;
  const dimensions = [...new Set([...axes, ...lists.keys()])].filter((at) => at !== last);
  const measures = required(lists[last]).filter((one): one is Position => !('condition' in one));
  const parts = combinations(dimensions.map((at) => stretchesOf(required(lists[at]))));
  if (parts.length * measures.length > MAX_GRAINS) throw tooManyGrains();
  return parts.flatMap((stretches) =>
    measures.map((measure) => {
      const grain = new Grain(reader, stretches, side);
      grain.want(stretches, measureAt(reader.star, measure));
      return { grain, measure, dimensions };
    }),
  );
}

/** Gives a row's cell, or none if its member is so new that no list has it. */
function cellReader(
  lists: GroupQuery['lists'],
  { grain, measure, dimensions }: Branch,
): (row: GroupRow) => GroupCell[] {
  const positions = grain.sample.map(({ places }, at) => {
    const list = required(lists[required(dimensions[at])]);
    return new Map(places.map((place) => [place.node?.key, required(list[place.at])]));
  });
  return ({ paths, keys, values }) => {
    const at = new Array<Position | Path>(lists.length).fill(measure);
    let group = -1;
    for (const [index, { depth, open }] of grain.sample.entries()) {
      const own = required(positions[index]);
      if (depth > 0) group++;
      const found = open ? paths[group] : depth > 0 ? own.get(keys[group]) : [...own.values()][0];
      if (!found || 'condition' in found) return [];
      at[required(dimensions[index])] = found;
    }
    return [{ at, stored: { raw: values[0] ?? null, status: null } }];
  };
}
