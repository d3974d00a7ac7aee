import { setImmediate } from 'node:timers/promises';
import type { TreeRow } from '../model/check-tree.js';
import { MEASURE } from '../model/dataset.js';
import type { Described, Dimension, Hierarchy, Level, Node, Triple } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { groupBy, getOrCreate } from '../model/maps.js';
import { plainValue, type Metadata } from './metadata.js';

/** A hierarchy's rows, which must form one tree. */
export interface HierarchyRows extends Described {
  readonly rows: readonly (TreeRow & {
    readonly sid?: number | null;
    readonly isUnknown?: boolean;
  })[];
}

/** Gives the metadata of a dimension (`area`) or a level (`area/region`). */
export type Describe = (what: string) => readonly Triple[];

const NODES_PER_TURN = 1000;
const NONE: readonly never[] = [];

/** Builds a dimension from its rows and what the metadata says of them. */
export async function readDimension(
  key: string,
  [first, ...others]: readonly [HierarchyRows, ...HierarchyRows[]],
  metadata: Pick<Metadata, 'about' | 'passwords'>,
  describe: Describe,
): Promise<Dimension> {
  const read = (source: HierarchyRows): Promise<Hierarchy> =>
    readHierarchy(source, metadata, describe, () => dimension);
  const about = describe(key);
  const dimension: Dimension = {
    key,
    about,
    role: key === MEASURE ? MEASURE : (plainValue(about, 'role')?.toLowerCase() ?? null),
    defaultRef: plainValue(about, 'default'),
    hierarchies: [await read(first), ...(await Promise.all(others.map(read)))],
  };
  return dimension;
}

async function readHierarchy(
  { key, about: hierarchyAbout, rows }: HierarchyRows,
  metadata: Pick<Metadata, 'about' | 'passwords'>,
  describe: Describe,
  owner: () => Dimension,
): Promise<Hierarchy> {
  const rowsUnder = groupBy(rows, (row) => row.parentKey);
  const rootRow = required(rowsUnder.get(null)?.[0]);
  const isMeasure = rootRow.dimension === MEASURE;
  const nodes = new Map<string, Node & { children: Node[] }>();
  const levels = new Map<string, Level>();
  let ordered: readonly Level[] | undefined;
  const hierarchy: Hierarchy = {
    key,
    about: hierarchyAbout,
    nodes,
    get dimension() {
      return owner();
    },
    get root() {
      return required(nodes.get(rootRow.key));
    },
    get levels() {
      return (ordered ??= orderLevels([...nodes.values()]));
    },
  };

  const queue: { row: typeof rootRow; folderDecimals: string | null }[] = [
    { row: rootRow, folderDecimals: null },
  ];
  for (const { row, folderDecimals } of queue) {
    if (nodes.size % NODES_PER_TURN === NODES_PER_TURN - 1) await setImmediate();
    const about = metadata.about(row.ref);
    const passwords = metadata.passwords(row.ref);
    const parent = row.parentKey === null ? null : required(nodes.get(row.parentKey));
    const childRows = rowsUnder.get(row.key) ?? NONE;
    const decimals =
      plainValue(about, 'decimals') ?? plainValue(about, 'decimal') ?? folderDecimals;
    const node = {
      key: row.key,
      about,
      ref: row.ref,
      sid: row.sid ?? null,
      code: plainValue(about, 'code'),
      hierarchy,
      level: getOrCreate(levels, row.level, () => ({
        key: row.level,
        about: describe(`${row.dimension}/${row.level}`),
      })),
      parent,
      children: [],
      passwords: passwords.length > 0 ? passwords : NONE,
      hidden: isMeasure && !!parent && (parent.hidden || plainValue(about, 'hidden') === '1'),
      isUnknown: row.isUnknown ?? false,
      holdsValues: !!parent || plainValue(about, 'total') !== '0',
      measure:
        isMeasure && childRows.length === 0
          ? { decimals: decimals === null ? null : Number(decimals) }
          : null,
    };
    nodes.set(row.key, node);
    parent?.children.push(node);
    for (const child of childRows) queue.push({ row: child, folderDecimals: decimals });
  }
  return hierarchy;
}

/**
 * Levels from the top down. In a ragged tree depth does not tell, so a level waits for every level
 * that holds a parent of its nodes. Where levels nest both ways, the shallowest goes first.
 */
function orderLevels(breadthFirst: readonly Node[]): Level[] {
  const found = new Map<Level, { depth: number; above: Set<Level> }>();
  const depths = new Map<Node, number>();
  for (const node of breadthFirst) {
    if (!node.parent) continue;
    const depth = (depths.get(node.parent) ?? 0) + 1;
    depths.set(node, depth);
    const { above } = getOrCreate(found, node.level, () => ({ depth, above: new Set<Level>() }));
    if (node.parent.level !== node.level) above.add(node.parent.level);
  }
  const waiting = new Map(
    [...found].sort(([a, x], [b, y]) => x.depth - y.depth || (a.key < b.key ? -1 : 1)),
  );
  const ordered: Level[] = [];
  while (waiting.size > 0) {
    const entries = [...waiting];
    const free = entries.find(([, { above }]) => ![...above].some((up) => waiting.has(up)));
    const [level] = required(free ?? entries[0]);
    ordered.push(level);
    waiting.delete(level);
  }
  return ordered;
}
