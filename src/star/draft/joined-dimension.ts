import { required } from '../../model/errors.js';
import { getOrCreate } from '../../model/maps.js';
import { captionColumns } from './caption.js';
import { captionOf, cardinalityFor, isAuditDate, isGrouping, type Column } from './columns.js';
import {
  levelOfColumn,
  type AttributeDraft,
  type DimensionDraft,
  type LevelDraft,
} from './dimension.js';
import { hierarchyPaths } from './hierarchy-paths.js';
import type { Joins, Route } from './joins.js';
import { labelOf, Names, plainName, prefixed, subjectOfKey } from './names.js';

/** Of each kind: along foreign keys, and by the table's own columns. */
const MAX_HIERARCHIES = 8;
const MAX_GROUPS = 1000;

/** The dimension of the table that a fact refers to. The tables that it refers to are levels above it. */
export function joinedDimension(name: string, leaf: Route, joins: Joins): DimensionDraft {
  const [levelNames, attributeNames, hierarchyNames] = [
    new Names(),
    new Names(),
    new Names(['default']),
  ];
  const groupings = groupingsOf(leaf);
  const made = new Map<Route, Map<Column, LevelDraft>>();

  /** A level for each column of a table's key. The last is that of its rows. */
  function keyLevels(route: Route): Map<Column, LevelDraft> {
    const { target } = route;
    const key = keyOf(route);
    const own = levelNames.claim(route === leaf ? name : route.role);
    const attributeOf = (column: Column): AttributeDraft => ({
      name: attributeNames.claim(
        route === leaf ? column.name : prefixed(own, plainName(column.name)),
      ),
      description: column.comment,
      place: joins.place(route, [column]),
    });
    const caption = captionColumns(target, key);
    const elsewhere = [
      ...key,
      ...route.onward.flatMap(({ columns }) => columns),
      ...groupings.flat(),
    ];
    const others = target.columns.filter((one) => !elsewhere.includes(one) && !isAuditDate(one));
    const shown = new Set([required(key.at(-1)), ...caption, ...(route === leaf ? others : [])]);
    const attributes = [...shown].map(attributeOf);
    const captions = attributes.slice(1, 1 + caption.length).map((one) => one.name);
    if (captions.length > 1) {
      const expression = `concat(${captions.map((one) => `${name}.${one}`).join(", ' ', ")})`;
      captions.unshift(attributeNames.claim(route === leaf ? 'full_name' : `${own}_full_name`));
      attributes.push({ name: required(captions[0]), expression });
    }
    const level = {
      name: own,
      label: labelOf(route.role),
      description: target.comment,
      cardinality: cardinalityFor(rowsAt(route)),
      attributes,
      caption: captions[0],
    };
    return new Map(
      key.map((one) => [one, one === key.at(-1) ? level : columnLevel(route, [one, undefined])]),
    );
  }

  function columnLevel(route: Route, pair: readonly [Column, Column | undefined]): LevelDraft {
    const own = levelNames.claim(pair[1] ? subjectOfKey(pair[0].name) : pair[0].name);
    return levelOfColumn(own, pair, (one) => joins.place(route, [one]), attributeNames);
  }

  /** From the top down. A column of a key needs no level where the table above stands for it. */
  function levelsAlong(path: readonly Route[]): LevelDraft[] {
    const each = path.map((route, at) => {
      const levels = [...getOrCreate(made, route, () => keyLevels(route))];
      const above = path[at + 1]?.columns ?? [];
      return levels.filter(
        ([column], index) => index === levels.length - 1 || !above.includes(column),
      );
    });
    return each.reverse().flatMap((levels) => levels.map(([, level]) => level));
  }

  const lowest = levelsAlong([leaf]);
  const alongKeys = hierarchyPaths(leaf)
    .slice(0, MAX_HIERARCHIES)
    .map(({ name: wanted, path }, at) => ({
      name: at === 0 ? 'default' : hierarchyNames.claim(wanted),
      levels: levelsAlong(path),
    }));
  const byColumns = groupings.map((pair) => {
    const level = columnLevel(leaf, pair);
    return { name: hierarchyNames.claim(`by_${level.name}`), levels: [level, ...lowest] };
  });
  const description =
    (leaf.columns.length === 1 && leaf.columns[0]?.comment) || leaf.target.comment;
  return {
    name,
    label: labelOf(leaf.role),
    description,
    hierarchies: [...alongKeys, ...byColumns],
  };
}

/** The columns that tell a table's rows apart. One is simpler than several. */
function keyOf({ target, targetColumns }: Route): readonly Column[] {
  const single = target.uniqueKeys.find((key) => key.length === 1 && !key[0]?.isNullable);
  return targetColumns.length > 1 && single ? single : targetColumns;
}

function rowsAt({ targetColumns }: Route): number {
  return targetColumns[0]?.statistics?.rows ?? 0;
}

/** The columns that put a table's rows into a few groups, each with the column that names those. */
function groupingsOf(route: Route): (readonly [Column, Column | undefined])[] {
  const key = keyOf(route);
  const taken = [
    ...key,
    ...captionColumns(route.target, key),
    ...route.onward.flatMap(({ columns }) => columns),
  ];
  const free = route.target.columns.filter((one) => !taken.includes(one));
  const pairs = free.map((one) => [one, captionOf(one, free)] as const);
  return pairs
    .filter(([one, caption]) => {
      const { rows = 0, distinct = 0 } = one.statistics ?? {};
      const isFew = distinct > 1 && distinct <= Math.min(rows / 2, MAX_GROUPS);
      const isWord = caption !== undefined || one.kind === 'text' || one.kind === 'choice';
      return isWord && isFew && isGrouping(one) && !pairs.some(([, other]) => other === one);
    })
    .slice(0, MAX_HIERARCHIES);
}
