// Reads only the cells that have facts, or only the highest or lowest of them.
import { isOmitted } from '../model/arrange.js';
import type { Position } from '../model/box.js';
import { KuutioError, required } from '../model/errors.js';
import type { GroupCell, GroupQuery } from '../model/live.js';
import type { Path } from '../model/star.js';
import type { Work } from '../model/work.js';
import { aggregate, type AggregateRow } from '../sql/star/aggregate.js';
import type { Aggregation } from '../sql/star/figures.js';
import { explaining } from './facts.js';
import { Grain, type GroupRow } from './grain.js';
import { combinations, MAX_GRAINS, measureAt, stretchesOf, tooManyGrains } from './positions.js';
import type { StarReader } from './positions.js';

/** The rows of each statement, from one attempt at a request to the next. Null until it has run. */
export type KnownGroups = Map<string, AggregateRow[][] | null>;

/** One GROUP BY. A top list takes one for each measure. */
interface Branch {
  readonly grain: Grain;
  readonly measures: readonly Position[];
  /** The index of the dimension of each of the grain's stretches. */
  readonly dimensions: readonly number[];
}

/** Each statement scans the facts. */
const MAX_STATEMENTS = 64;
/** So many cells are read without asking the server for room. */
export const FEW_CELLS = 20_000;
export const CELL_BYTES = 300;

/** Without `known` there is no next attempt, and so no answer. */
export function* readGroups(
  reader: StarReader,
  query: GroupQuery,
  known: KnownGroups | undefined,
): Work<GroupCell[] | undefined> {
  const { lists, omit, top } = query;
  const branches = branchesOf(reader, query);
  const isGrouped = ({ grain }: Branch): boolean => grain.sample.some(({ depth }) => depth > 0);
  // The values of cells without facts, where a list would show them.
  const blanksOf = ({ grain, measures }: Branch): string[] =>
    measures
      .flatMap((measure) => grain.blankOf(measureAt(reader.star, measure)) ?? [])
      .filter((raw) => !isOmitted({ raw, status: null }, omit));
  const showsBlanks = branches.some((one) => isGrouped(one) && blanksOf(one).length > 0);
  if (!known || (showsBlanks && top?.order !== 'DESC')) return undefined;

  const found = rowsOf(reader, query, branches, known);
  const cells: GroupCell[] = [];
  for (const [index, branch] of branches.entries()) {
    const rows = required(found[index]);
    const [blank] = blanksOf(branch);
    // A cell without facts may be worth more than the last of those that have some.
    const least = isGrouped(branch) ? rows[(top?.count ?? 1) - 1]?.at(-1) : rows[0] && Infinity;
    if (blank !== undefined && !(Number(least ?? NaN) > Number(blank))) return undefined;
    const [cellsOf, before] = [cellReader(lists, branch), cells.length];
    yield* branch.grain.eachGroup(rows, (row) => cells.push(...cellsOf(row)));
    // A group that nobody asked for has taken the place of one that may be among the best.
    if (top && cells.length - before < rows.length) return undefined;
  }
  return cells;
}

function rowsOf(
  { star, restarts }: StarReader,
  { omit, top, most }: GroupQuery,
  branches: readonly Branch[],
  known: KnownGroups,
): AggregateRow[][] {
  const aggregations = branches.map(({ grain }) => grain.aggregation(true));
  const key = JSON.stringify([star.cube.key, aggregations, omit, top], (name, value: unknown) =>
    name === 'joins' ? undefined : value,
  );
  const found = known.get(key);
  if (found) return found;
  if (known.set(key, null).size > MAX_STATEMENTS) {
    const message = `One request may sort or thin out ${MAX_STATEMENTS} large slices of a cube.`;
    throw new KuutioError('LIMIT_EXCEEDED', message);
  }

  const width = aggregations.reduce((sum, { measures }) => sum + measures.length, 0);
  return restarts.after(key, async (statement, hold) => {
    /** Undefined if a branch has more than its share. The finest has the most, so shares overlap. */
    async function upTo(cells: number): Promise<AggregateRow[][] | undefined> {
      const share = Math.ceil((cells / width) * Math.min(4, branches.length));
      const first = Math.min(top?.count ?? Infinity, share + 1);
      const limited = aggregations.map((one): Aggregation => {
        const [measure, second] = one.measures;
        const keep = {
          measure: required(measure),
          omit: second ? 'NONE' : omit,
          order: top?.order ?? null,
          first,
        } as const;
        return { ...one, keep };
      });
      const rows = await statement((signal) => explaining(star, aggregate(star, limited, signal)));
      return rows.some(({ length }) => length > share) ? undefined : rows;
    }
    let rows = await upTo(Math.min(most, FEW_CELLS));
    if (!rows && most > FEW_CELLS) {
      const claim = Math.min(most, 1_000_000) * CELL_BYTES;
      await hold(claim);
      rows = await upTo(most);
      await hold(-claim);
    }
    if (!rows) {
      const message = `One request may ask for ${most.toLocaleString('en')} cells, and more than that have facts here. Select fewer nodes, or give \`order\` and \`first\`.`;
      throw new KuutioError('LIMIT_EXCEEDED', message);
    }
    await hold(rows.reduce((sum, { length }) => sum + length * CELL_BYTES, 0));
    known.set(key, rows);
  });
}

function branchesOf(reader: StarReader, { lists, axes, side, top }: GroupQuery): Branch[] {
  const last = lists.length - 1;
  const dimensions = [...new Set([...axes, ...lists.keys()])].filter((at) => at !== last);
  const all = required(lists[last]).filter((one): one is Position => !('condition' in one));
  const together = top || all.length === 0 ? all.map((measure) => [measure]) : [all];
  const parts = combinations(dimensions.map((at) => stretchesOf(required(lists[at]))));
  if (parts.length * together.length > MAX_GRAINS) throw tooManyGrains();
  return parts.flatMap((stretches) =>
    together.map((measures) => {
      const grain = new Grain(reader, stretches, side);
      for (const measure of measures) grain.want(stretches, measureAt(reader.star, measure));
      return { grain, measures, dimensions };
    }),
  );
}

/** Gives a row's cells, or none if its member is so new that no list has it. */
function cellReader(
  lists: GroupQuery['lists'],
  { grain, measures, dimensions }: Branch,
): (row: GroupRow) => GroupCell[] {
  const positions = grain.sample.map(({ places }, at) => {
    const list = required(lists[required(dimensions[at])]);
    return new Map(places.map((place) => [place.node?.key, required(list[place.at])]));
  });
  return ({ paths, keys, values }) => {
    const at = new Array<Position | Path>(lists.length);
    let group = -1;
    for (const [index, { depth, open }] of grain.sample.entries()) {
      const own = required(positions[index]);
      if (depth > 0) group++;
      const found = open ? paths[group] : depth > 0 ? own.get(keys[group]) : [...own.values()][0];
      if (!found || 'condition' in found) return [];
      at[required(dimensions[index])] = found;
    }
    return measures.map((measure, column) => ({
      at: at.with(-1, measure),
      stored: { raw: values[column] ?? null, status: null },
    }));
  };
}
