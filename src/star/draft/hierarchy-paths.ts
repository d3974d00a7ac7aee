import { calendarOfTable } from './calendar.js';
import type { Route } from './joins.js';

/** A dimension's own table, and then each table above it. */
type Path = readonly Route[];

/**
 * The ways up from a dimension's table, each with a name for its hierarchy. The default is first,
 * and then the best way through each other foreign key of the table, so that a limit drops none.
 */
export function hierarchyPaths(leaf: Route): { name: string; path: Path }[] {
  const all = pathsFrom(leaf).sort((a, b) => rankOf(b) - rankOf(a));
  const best = all.filter((path) => all.find((one) => one[1] === path[1]) === path);
  return [
    // A row's parent in the same table is not what most readers group by.
    ...(best[0]?.[1]?.isRecursive ? [{ name: 'default', path: [leaf] }] : []),
    ...best.map((path) => ({ name: `by_${path[1]?.role}`, path })),
    ...all
      .filter((path) => !best.includes(path))
      .map((path) => ({ name: `by_${path[1]?.role}_${path.at(-1)?.role}`, path })),
  ];
}

/** Each way from a table to one that refers to no other. */
function pathsFrom(route: Route): Path[] {
  const above = route.onward.filter((one) => !calendarOfTable(one)).flatMap(pathsFrom);
  return above.length > 0 ? above.map((path) => [route, ...path]) : [[route]];
}

/** A classification makes the best hierarchy, and after that the longest path does. */
function rankOf([, ...above]: Path): number {
  const [first] = above;
  if (!first || first.isRecursive) return 0;
  const isClassification = /(category|class|group|type|family|genre)$/.test(first.role);
  return (isClassification ? 10 : 0) + above.filter((one) => !one.isRecursive).length;
}
