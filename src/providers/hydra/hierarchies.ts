// A dimension's further hierarchies. The tree has the root and the groups of each as the dimension
// `area:counties`, and a group's `member` triples name nodes of `area`. Its facts are in `area_key`.
import type { TreeRow } from '../../model/check-tree.js';
import { MEASURE } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { plainValue } from '../../model/language.js';
import { groupBy } from '../../model/maps.js';
import type { Metadata } from '../../rdf/metadata.js';
import type { Describe, HierarchyRows, NodeRow } from '../../rdf/read-dimension.js';

export function hierarchyDimension(dimension: string, hierarchy: string): string {
  return `${dimension}:${hierarchy}`;
}

/** The dimension of a cube that a row's key may stand in. `used` are those that cubes have. */
export function ownerOf({ dimension }: TreeRow, used: ReadonlySet<string>): string {
  if (used.has(dimension)) return dimension;
  const owner = dimension.slice(0, Math.max(0, dimension.lastIndexOf(':')));
  return used.has(owner) && owner !== MEASURE ? owner : dimension;
}

/** `rows` are all that the dimension `key` owns, and form a tree for each hierarchy. */
export function hierarchiesOf(
  key: string,
  rows: readonly NodeRow[],
  metadata: Metadata,
  describe: Describe,
): [HierarchyRows, ...HierarchyRows[]] {
  const trees = groupBy(rows, (row) => row.dimension);
  const main = required(trees.get(key));
  trees.delete(key);
  const others = [...trees].map(([name, groups]) => ({
    key: name.slice(key.length + 1),
    about: describe(name),
    rows: withMembers(groups, main, metadata),
  }));
  return [
    { key, about: describe(key), rows: main },
    ...others.sort((a, b) => (a.key < b.key ? -1 : 1)),
  ];
}

type Locks = NonNullable<NodeRow['locks']>;

function withMembers(
  own: readonly NodeRow[],
  main: readonly NodeRow[],
  metadata: Metadata,
): NodeRow[] {
  const byKey = new Map<string | null, NodeRow>(main.map((row) => [row.key, row]));
  const byRef = groupBy(main, (row) => row.ref);
  /** The passwords that decide over a node in the main tree: its own, or its nearest ancestor's. */
  function locksOf(row: NodeRow): Locks {
    for (let up: NodeRow | undefined = row; up; up = byKey.get(up.parentKey)) {
      const passwords = metadata.passwords(up.ref);
      if (passwords.length > 0) return [passwords];
    }
    return [];
  }

  // The root is the dimension's total, so that shares are the same in every hierarchy.
  const mainRoot = required(main.find((row) => row.parentKey === null));
  const totalOf = (row: NodeRow): string | null => plainValue(metadata.about(row.ref), 'total');
  // A root is always listed, so a total with a password of its own cannot be one.
  const isTotal = (row: NodeRow): boolean =>
    row.parentKey === mainRoot.key &&
    totalOf(row) === '1' &&
    metadata.passwords(row.ref).length === 0;
  const whole = (totalOf(mainRoot) === '0' && main.find(isTotal)) || mainRoot;
  const ownRoot = required(own.find((row) => row.parentKey === null));
  const root = { ...whole, parentKey: null, level: mainRoot.level, locks: locksOf(whole) };

  const children = groupBy(own, (row) => row.parentKey);
  const placed = new Set([whole.key]);
  const rows: NodeRow[] = [root];
  /** Adds a group and all under it. It is open only to a caller who may see all that it adds up. */
  function addGroup(group: NodeRow, inherited: Locks): Locks {
    // A second row for a node of the main tree is how it stands in a second group.
    const twins = byRef.get(group.ref) ?? [];
    const passwords = metadata.passwords(group.ref);
    const guard = passwords.length > 0 ? [passwords] : inherited;
    const below = children.get(group.key) ?? [];
    const members = metadata
      .about(group.ref)
      .flatMap(({ predicate, value }) => (predicate === 'member' && byRef.get(value)) || []);
    for (const member of members) {
      if (placed.has(member.key) || below.some(({ ref }) => ref === member.ref)) continue;
      placed.add(member.key);
      rows.push({ ...member, parentKey: group.key, locks: locksOf(member) });
    }
    const all = [
      ...guard,
      ...[...twins, ...members].flatMap(locksOf),
      ...below.flatMap((one) => addGroup(one, guard)),
    ];
    const locks = [...new Map(all.map((lock) => [JSON.stringify(lock), lock])).values()];
    rows.push({
      ...group,
      dimension: (twins[0] ?? group).dimension,
      parentKey: group.parentKey === ownRoot.key ? root.key : group.parentKey,
      locks,
    });
    return locks;
  }
  const passwords = metadata.passwords(ownRoot.ref);
  for (const group of children.get(ownRoot.key) ?? [])
    addGroup(group, passwords.length > 0 ? [passwords] : []);
  return rows;
}
