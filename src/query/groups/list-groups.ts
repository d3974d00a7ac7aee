// A sorted page of groups, from one cube or from several side by side.
import { page } from '../../model/arrange.js';
import { required } from '../../model/errors.js';
import type { GroupSort } from '../../model/group-by.js';
import { allTogether, together } from '../../model/restart.js';
import { workOutFormulas } from './formulas.js';
import { readMembersAt } from './members.js';
import { hasFormula, readGroups, type Group, type Grouping } from './read-groups.js';
import { rowsOf, sortRows, type GroupColumn, type GroupListing, type GroupRow } from './rows.js';

/** The cubes must have corresponding levels. `total` counts the rows before paging. */
export async function listGroups(
  cubes: readonly Grouping[],
  { order, first, offset }: GroupListing,
): Promise<{ total: number; rows: GroupRow[] }> {
  const lead = required(cubes[0]);
  const { requestContext } = lead.view;
  const isLarge = together(cubes, ({ view, levels }) =>
    together(levels, ({ hierarchy, depth }) => view.live?.membersOf(hierarchy)?.isLarge(depth)),
  )
    .flat()
    .includes(true);
  const sorts = isLarge && cubes.length === 1 ? sortsInDatabase(lead, order) : undefined;
  const found = together(cubes, (one) => readGroups(one, sorts && { order: sorts, first, offset }));
  let rows = await requestContext.inTurns(rowsOf(found.map(({ groups }) => groups)));
  const total = sorts ? required(found[0]).total : rows.length;

  const groupsOf = (cube: number): Group[] => rows.flatMap(({ groups }) => groups[cube] ?? []);
  const readMembers = (): unknown =>
    together(cubes, ({ view, levels }, cube) =>
      together(levels, (level, at) => {
        const paths = groupsOf(cube).map((group) => required(group.paths[at]));
        readMembersAt(view, level, paths);
      }),
    );
  const complete = (): Promise<unknown> => {
    readMembers();
    return allTogether(cubes.map((one, cube) => workOutFormulas(one, groupsOf(cube))));
  };
  const isByFormula = order.some(({ column }) => isFormula(cubes, column));
  if (!sorts) {
    if (isByFormula) await complete();
    else if (order.some(({ column }) => 'predicate' in column && column.predicate)) readMembers();
    const all = await requestContext.inTurns(sortRows(cubes, rows, order, isLarge));
    rows = page(all, { first: Math.min(first, total), offset });
  }
  if (!isByFormula) await complete();
  return { total, rows };
}

function isFormula(cubes: readonly Grouping[], column: GroupColumn): boolean {
  return 'measure' in column && hasFormula(required(cubes[column.cube]?.measures[column.measure]));
}

/** Undefined where the database cannot sort and page the rows by itself. */
function sortsInDatabase(cube: Grouping, order: GroupListing['order']): GroupSort[] | undefined {
  const { view, levels, split } = cube;
  if (split.length > 0 || levels.some(({ hierarchy }) => view.live?.keepsMembers(hierarchy)))
    return undefined;
  const sorts = order.flatMap(({ column, descending }): GroupSort[] => {
    if (isFormula([cube], column)) return [];
    if ('measure' in column) return [{ by: 'measure', index: column.measure, descending }];
    const before = levels.slice(0, column.level).reduce((sum, { depth }) => sum + depth, 0);
    return column.predicate ? [] : [{ by: 'key', index: before + column.depth - 1, descending }];
  });
  return sorts.length === order.length ? sorts : undefined;
}
