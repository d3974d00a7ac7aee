// Many files list a total among its parts, and do not say that it is one.
import { groupBy } from '../../../../src/model/maps.js';
import { figureAt, type Head, type Table } from '../../table/table.js';
import { keyOf } from '../panels.js';
import { headOn } from './reshape.js';

/** Published parts are rounded, and a few small ones may be withheld. */
const TOLERANCE = 0.01;
/** With fewer parts than this, over all its cells, a node may be their sum by chance. */
const MIN_PARTS = 6;

/** Whether, in every cell, a node of the rows has the sum of the rest of its dimension. */
export function isSumOfOthers(table: Table, { dimension, node }: Head): boolean {
  const groups = groupBy(table.rows.entries(), ([, line]) =>
    keyOf(line.filter((head) => head.dimension.key !== dimension.key)),
  );
  let count = 0;
  for (const rows of groups.values()) {
    const [own = -1] =
      rows.find(([, line]) => headOn(line, dimension.key)?.node.key === node.key) ?? [];
    for (const column of table.columns.keys()) {
      const total = figureAt(table, own, column).value;
      const parts = rows.flatMap(
        ([row]) => (row !== own && figureAt(table, row, column).value) || [],
      );
      if (!total || parts.length === 0) continue;
      const sum = parts.reduce((a, b) => a + b);
      if (Math.abs(sum / total - 1) > TOLERANCE) return false;
      if (parts.length > 1) count += parts.length;
    }
  }
  return count >= MIN_PARTS;
}
