import type { TreeRow } from '../model/check-tree.js';
import { MEASURE } from '../model/dataset.js';
import type { Described, Dimension, Hierarchy, Level, Node, Triple } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { plainValue } from '../model/language.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { valueOf } from '../model/number.js';
import { PERCENT_FORMAT } from '../model/percent.js';
import type { Period } from '../model/time/period.js';
import { readTime } from '../model/time/read-time.js';
import { nextTurn } from '../model/turns.js';
import { orderLevels } from './level-order.js';
import type { Metadata } from './metadata.js';
import { CELL_DECIMALS } from './vocabulary.js';

/** A hierarchy's rows, which must form one tree. */
export interface HierarchyRows extends Described {
  readonly rows: readonly NodeRow[];
  /** The keys of its levels, if the rows are only some of its nodes. */
  readonly liveLevels?: readonly string[];
  /** Set where the rows are too few of its nodes to tell whether those are periods. */
  readonly isSample?: boolean;
  /** Set where its nodes are known to be periods, though none may be among the rows. */
  readonly holdsDates?: boolean;
}

export interface NodeRow extends TreeRow {
  readonly sid?: number | null;
  readonly isUnknown?: boolean;
  readonly locks?: Node['locks'];
  /** Given for a node that the graph does not hold, such as a member read from a warehouse. */
  readonly about?: readonly Triple[];
  readonly concept?: Node['concept'];
}

interface NodeInProgress extends Node {
  children: Node[];
  period: Period | null;
}

/** Gives the metadata of a dimension (`area`) or a level (`area/region`). */
export type Describe = (what: string) => readonly Triple[];

const NODES_PER_TURN = 500;
const NONE: readonly never[] = [];

/** Builds a dimension from its rows and what the metadata says of them. */
export async function readDimension(
  key: string,
  [first, ...others]: readonly [HierarchyRows, ...HierarchyRows[]],
  metadata: Metadata,
  describe: Describe,
): Promise<Dimension> {
  const about = describe(key);
  let hasPeriods = false;
  async function read(source: HierarchyRows): Promise<Hierarchy> {
    const hierarchy = await readHierarchy(source, metadata, describe, dimensionHolder);
    const nodes = [...hierarchy.nodes.values()];
    const { periods } = readTime({ key, about }, source.isSample ? [] : nodes, metadata.languages);
    for (const node of periods.size > 0 ? nodes : []) node.period = periods.get(node) ?? null;
    hasPeriods ||= periods.size > 0 || source.holdsDates === true;
    return hierarchy;
  }
  const dimensionHolder: DimensionHolder = {};
  const hierarchies = [await read(first), ...(await Promise.all(others.map(read)))] as const;
  const role = plainValue(about, 'role')?.toLowerCase() ?? (hasPeriods ? 'time' : null);
  const defaultRef = plainValue(about, 'default');
  return (dimensionHolder.dimension = {
    key,
    about,
    role: key === MEASURE ? MEASURE : role,
    defaultRef,
    hierarchies,
  });
}

async function readHierarchy(
  { key, about: hierarchyAbout, rows, liveLevels }: HierarchyRows,
  metadata: Metadata,
  describe: Describe,
  owner: DimensionHolder,
): Promise<HierarchyInProgress> {
  const rowsUnder = groupBy(rows, (row) => row.parentKey);
  const rootRow = required(rowsUnder.get(null)?.[0]);
  const isMeasure = rootRow.dimension === MEASURE;
  const nodes = new Map<string, NodeInProgress>();
  const levels = new Map<string, Level>();
  const levelOf = (level: string): Level =>
    getOrCreate(levels, level, () => ({
      key: level,
      about: describe(`${rootRow.dimension}/${level}`),
    }));
  const hierarchy = emptyHierarchy(
    { key, about: hierarchyAbout },
    nodes,
    owner,
    liveLevels?.map(levelOf),
  );

  const queue: { row: typeof rootRow; folderDecimals: string | null }[] = [
    { row: rootRow, folderDecimals: null },
  ];
  for (const { row, folderDecimals } of queue) {
    if (nodes.size % NODES_PER_TURN === NODES_PER_TURN - 1) await nextTurn();
    const about = row.about ?? metadata.about(row.ref);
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
      level: levelOf(row.level),
      parent,
      children: [],
      passwords: passwords.length > 0 ? passwords : NONE,
      locks: row.locks,
      hidden: isMeasure && !!parent && (parent.hidden || plainValue(about, 'hidden') === '1'),
      isUnknown: row.isUnknown ?? false,
      period: null,
      concept: row.about ? (row.concept ?? null) : metadata.concept(row.ref),
      holdsValues: !!parent || plainValue(about, 'total') !== '0',
      measure:
        isMeasure && childRows.length === 0
          ? {
              decimals: decimals === null ? null : Number(decimals),
              fewestDecimals: valueOf(plainValue(about, CELL_DECIMALS)) ?? undefined,
              isPercent: PERCENT_FORMAT.test(plainValue(about, 'format') ?? '') || undefined,
              formula: plainValue(about, 'formula') ?? undefined,
            }
          : null,
    };
    nodes.set(row.key, node);
    parent?.children.push(node);
    for (const child of childRows) queue.push({ row: child, folderDecimals: decimals });
  }
  hierarchy.total = declaredTotal(nodes, plainValue(describe(rootRow.dimension), 'default'));
  return hierarchy;
}

interface HierarchyInProgress extends Hierarchy {
  readonly nodes: ReadonlyMap<string, NodeInProgress>;
  total?: Node;
}

/** A hierarchy is built before its dimension. */
interface DimensionHolder {
  dimension?: Dimension;
}

/** A function of its own, since getters keep their scope alive, and the caller's holds the graph. */
function emptyHierarchy(
  { key, about }: Described,
  nodes: ReadonlyMap<string, NodeInProgress>,
  owner: DimensionHolder,
  liveLevels: readonly Level[] | undefined,
): HierarchyInProgress {
  let ordered = liveLevels;
  return {
    key,
    about,
    nodes,
    total: undefined,
    isLive: liveLevels && true,
    get dimension() {
      return required(owner.dimension);
    },
    get root() {
      return required(nodes.values().next().value);
    },
    get levels() {
      return (ordered ??= orderLevels([...nodes.values()]));
    },
  };
}

/**
 * The total that stands among its parts, under a root with no figures: the node with `total` 1. In
 * a run made from a PX or JSON-stat file, the default node is the elimination value, and so a total.
 */
function declaredTotal(
  nodes: ReadonlyMap<string, Node>,
  defaultRef: string | null,
): Node | undefined {
  const [root, ...others] = nodes.values();
  if (root?.holdsValues !== false || root.hierarchy.key === MEASURE) return undefined;
  const isFromFile =
    defaultRef?.startsWith(`${root.ref}:`) === true && root.ref.startsWith('urn:kuutio:');
  return (
    others.find(({ about }) => plainValue(about, 'total') === '1') ??
    others.find(({ ref }) => isFromFile && ref === defaultRef)
  );
}
