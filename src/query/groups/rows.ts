// Groups as the rows of a table, with those of several cubes side by side.
import { treeSoFar } from '../../catalogue/view.js';
import { required } from '../../model/errors.js';
import { getOrCreate } from '../../model/maps.js';
import type { Path } from '../../model/star.js';
import { compareValues, isNumber, typedValue } from '../../model/typed-value.js';
import type { TypedValue, ValueType } from '../../model/typed-value.js';
import { each, sorted, tabulate, type Work } from '../../model/work.js';
import { keyTypesOf } from './key-cuts.js';
import { memberAt, textAt } from './members.js';
import type { Group, Grouping } from './read-groups.js';

/** The groups of several cubes that have the same keys. */
export interface GroupRow {
  readonly paths: readonly Path[];
  readonly inside: boolean;
  /** For each cube. A cube that has no facts there has none. */
  readonly groups: (Group | undefined)[];
}

/** A cube's measure, or a property of the member at a depth of one of the levels. Null is its key. */
export type GroupColumn =
  | { readonly cube: number; readonly measure: number }
  | {
      readonly level: number;
      readonly depth: number;
      readonly predicate: string | null;
      readonly type: ValueType;
    };

export interface GroupListing {
  readonly order: readonly { readonly column: GroupColumn; readonly descending: boolean }[];
  readonly first: number;
  readonly offset: number;
}

export function valueIn(
  cubes: readonly Grouping[],
  row: GroupRow,
  column: GroupColumn,
): TypedValue {
  if ('measure' in column) {
    const value = typedValue(row.groups[column.cube]?.values[column.measure] ?? null, 'number');
    return isNumber(value) ? value : null;
  }
  const { view, levels } = required(cubes[row.groups.findIndex(Boolean)]);
  const path = required(row.paths[column.level]).slice(0, column.depth);
  const { hierarchy } = required(levels[column.level]);
  return typedValue(textAt(view, hierarchy, path, column.predicate), column.type);
}

export function* rowsOf(lists: readonly (readonly Group[])[]): Work<GroupRow[]> {
  const rows = new Map<string, GroupRow>();
  for (const [cube, groups] of lists.entries()) {
    yield* each(groups, (group) => {
      const { paths, side } = group;
      const empty = (): GroupRow => ({ paths, inside: side.inside, groups: [] });
      getOrCreate(rows, JSON.stringify([side.inside, paths]), empty).groups[cube] = group;
    });
  }
  return [...rows.values()];
}

/** By the side, then as asked, then as the model orders its members, if they are at hand, or by keys. */
export function* sortRows(
  cubes: readonly Grouping[],
  rows: readonly GroupRow[],
  order: GroupListing['order'],
  isLarge: boolean,
): Work<GroupRow[]> {
  const { view, levels } = required(cubes[0]);
  const collator = new Intl.Collator([view.language.asked, 'en']);
  const types = levels.map(({ hierarchy }) => keyTypesOf(view, hierarchy));
  const ranksOf = (path: Path, at: number): TypedValue[] => {
    if (isLarge || cubes.length > 1)
      return path.map((key, depth) => typedValue(key, required(types[at]?.[depth])));
    const { hierarchy } = required(levels[at]);
    const node = memberAt(view, hierarchy, path);
    return [(node && treeSoFar(view, hierarchy).entries.get(node)?.start) ?? null, ...path];
  };
  const keyed = yield* tabulate(rows.length, (at) => {
    const row = required(rows[at]);
    const asked = order.map(({ column }) => valueIn(cubes, row, column));
    return { row, values: [Number(row.inside), ...asked, ...row.paths.flatMap(ranksOf)] };
  });
  const inOrder = yield* sorted(keyed, (a, b) => {
    for (const [at, left] of a.values.entries()) {
      const right = b.values[at] ?? null;
      if (left === right) continue;
      if (left === null || right === null) return left === null ? 1 : -1;
      const sign = compareValues(left, right, collator);
      if (sign !== 0) return order[at - 1]?.descending ? -sign : sign;
    }
    return 0;
  });
  return inOrder.map(({ row }) => row);
}
