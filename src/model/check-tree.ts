import { groupBy } from './maps.js';

/** One node, as a source lists it. */
export interface TreeRow {
  readonly key: string;
  readonly parentKey: string | null;
  readonly dimension: string;
  readonly level: string;
  readonly ref: string;
}

export interface TreeFault<Row extends TreeRow> {
  readonly kind: 'repeated key' | 'orphan' | 'foreign parent' | 'two roots' | 'cycle';
  readonly row: Row;
  /** The earlier row with the key, the parent in another dimension, or the first root. */
  readonly other?: Row;
}

/** Everything that keeps rows from being one tree for each dimension. */
export function treeFaults<Row extends TreeRow>(rows: readonly Row[]): TreeFault<Row>[] {
  const faults: TreeFault<Row>[] = [];
  const byKey = new Map<string, Row>();
  for (const row of rows) {
    const other = byKey.get(row.key);
    if (other) faults.push({ kind: 'repeated key', row, other });
    else byKey.set(row.key, row);
  }

  const roots = [...byKey.values()].filter((row) => row.parentKey === null);
  for (const [other, ...extra] of groupBy(roots, (row) => row.dimension).values()) {
    for (const row of extra) faults.push({ kind: 'two roots', row, other });
  }

  const parentOf = (row: Row): Row | undefined =>
    row.parentKey === null ? undefined : byKey.get(row.parentKey);
  const reachedFrom = new Map<Row, Row>();
  for (const row of byKey.values()) {
    const other = parentOf(row);
    if (!other && row.parentKey !== null) faults.push({ kind: 'orphan', row });
    if (other && other.dimension !== row.dimension) {
      faults.push({ kind: 'foreign parent', row, other });
    }
    let up: Row | undefined = row;
    for (; up && !reachedFrom.has(up); up = parentOf(up)) reachedFrom.set(up, row);
    if (up && reachedFrom.get(up) === row) faults.push({ kind: 'cycle', row: up });
  }
  return faults;
}
