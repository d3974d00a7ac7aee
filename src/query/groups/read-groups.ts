// The groups of one cube's facts, as SQL's GROUP BY gives them.
import { admitRead } from '../../catalogue/access.js';
import type { CubeView } from '../../catalogue/view.js';
import type { SplitSide } from '../../model/box.js';
import type { Cut } from '../../model/condition.js';
import type { Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import type { GroupBy } from '../../model/group-by.js';
import { together } from '../../model/restart.js';
import { keyOfPath, type Path } from '../../model/star.js';
import { openCuts, sideWithin } from './key-cuts.js';
import { membersWithin, openLevel, type GroupLevel } from './members.js';

/** What is asked of one cube. Its cuts are conditions on keys. */
export interface Grouping {
  readonly view: CubeView;
  /** Each of another hierarchy. */
  readonly levels: readonly GroupLevel[];
  readonly cuts: readonly Cut[];
  /** Parts each group into the facts that are within all of these, and the others. */
  readonly split: readonly Cut[];
  readonly measures: readonly Node[];
}

export interface Group {
  /** Its member on each level. */
  readonly paths: readonly Path[];
  /** Without a split, all groups are inside. */
  readonly side: SplitSide;
  /** For each measure. One with a formula has null, until `workOutFormulas` fills it in. */
  readonly values: (string | null)[];
}

export function hasFormula({ measure }: Node): boolean {
  return measure?.formula !== undefined;
}

/** With `page`, the database sorts and pages the groups. That takes no split and no outer join. */
export function readGroups(
  grouping: Grouping,
  page?: Pick<GroupBy, 'order' | 'first' | 'offset'>,
): { total: number; groups: Group[] } {
  const { view, levels, split, measures } = grouping;
  const { requestContext } = view;
  admitRead(view);
  const used = [...levels, ...split].map(({ hierarchy }) => hierarchy);
  const cuts = openCuts(view, grouping.cuts, used);
  const insides = split.length > 0 ? [false, true] : [true];
  const sides = insides.map((inside) => sideWithin(view, cuts, split, inside));
  const read = measures.filter((one) => !hasFormula(one));
  const places = measures.map((one) => read.indexOf(one));
  const valuesOf = (values: readonly (string | null)[]): (string | null)[] =>
    places.map((place) => values[place] ?? null);

  // One group too many is enough to tell that the request is over its limit.
  const most = Math.floor(requestContext.limits.maxCells / Math.max(1, measures.length)) + 1;
  const query = {
    levels: levels.map((level) => openLevel(view, level)),
    measures: read,
    order: page?.order?.map((one) =>
      one.by === 'measure' ? { ...one, index: required(places[one.index]) } : one,
    ),
    first: Math.min(page?.first ?? most, most),
    offset: page?.offset ?? 0,
  };
  const found = required(view.live).groupBy(sides.map((side) => ({ ...query, side })));
  const groups = found.flatMap((one, at) =>
    one.groups.map(({ paths, values }) => {
      return { paths, side: required(sides[at]), values: valuesOf(values) };
    }),
  );
  requestContext.spend(groups.length * Math.max(1, measures.length));
  const { total, blanks } = required(found[0]);
  if (page) return { total, groups };

  const isTotal = levels.length === 0 && split.length === 0;
  const kept = isTotal && total === 0 ? [{ paths: [], inside: true }] : keptBy(grouping, groups);
  for (const { paths, inside } of kept) {
    groups.push({
      paths,
      side: required(sides[insides.indexOf(inside)]),
      values: valuesOf(blanks),
    });
  }
  return { total: groups.length, groups };
}

/** The members without facts that an outer join keeps. As in SQL, their other levels are null. */
function keptBy(
  { view, levels, cuts, split }: Grouping,
  groups: readonly Group[],
): { paths: Path[]; inside: boolean }[] {
  const nulls = levels.map(({ depth }): Path => new Array<null>(depth).fill(null));
  return together(levels, (level, at) => {
    if (!view.live?.keepsMembers(level.hierarchy)) return [];
    const [all = [], inside = []] = together([cuts, [...cuts, ...split]], (within) =>
      membersWithin(view, level, within),
    );
    const withFacts = new Set(groups.map(({ paths }) => keyOfPath(required(paths[at]))));
    const insideKeys = new Set(inside.map(keyOfPath));
    return all
      .filter((path) => !withFacts.has(keyOfPath(path)))
      .map((path) => ({ paths: nulls.with(at, path), inside: insideKeys.has(keyOfPath(path)) }));
  }).flat();
}
