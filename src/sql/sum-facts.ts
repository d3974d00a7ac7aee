import type { TreeRow } from '../model/check-tree.js';
import { MEASURE } from '../model/dataset.js';
import { table, type Transaction } from './database.js';
import { identifier, join, sql, type Sql } from './sql.js';
import type { FactLayout, StagedTable } from './write-run.js';

/** What `digitsOf` takes for a number, once its digit grouping is gone. */
const NUMBER = String.raw`^[+-]?(\d{1,255}\.?\d{0,255}|\.\d{1,255})([eE][+-]?\d{1,3})?$`;

/**
 * Adds up the rows of a staged table that are for one cell, and adds a total for every parent in
 * every dimension but the measure's. `numeric` keeps the sums exact. A total over a marker is
 * unknown, and is written `..`. A marker or status that all of a total's rows share is kept.
 */
export async function sumFacts(
  tx: Transaction,
  cube: FactLayout,
  tree: readonly TreeRow[],
  staged: StagedTable,
): Promise<void> {
  const facts = table(tx, staged.name);
  const sums = table(tx, `${staged.name}_sums`);
  const keyOf = (dimension: string): Sql => identifier(`${dimension}_key`);
  const keys = join(cube.dimensions.map(keyOf));
  const totals = sql`sum(amount) AS amount,
    CASE WHEN min(marker) <> max(marker) THEN '..' ELSE min(marker) END AS marker,
    CASE WHEN count(status) = count(*) AND min(status) = max(status) THEN min(status) END AS status`;

  // A row that has only a status holds a figure that is not known.
  const status = cube.hasStatus ? sql`status` : sql`NULL::text`;
  await tx.query(sql`
    CREATE UNLOGGED TABLE ${sums} AS
    SELECT ${keys}, ${totals}
    FROM (SELECT ${keys}, ${status} AS status,
            CASE WHEN digits ~ ${NUMBER} THEN digits::numeric END AS amount,
            CASE WHEN digits ~ ${NUMBER} THEN NULL ELSE coalesce(val, ${status}) END AS marker
          FROM ${facts}, translate(val, ',−', '.-') AS digits
          WHERE coalesce(val, ${status}) IS NOT NULL) AS parsed
    GROUP BY ${keys}`);

  // One dimension at a time, each over the totals so far, gives every combination of parents.
  for (const dimension of cube.dimensions.filter((one) => one !== MEASURE)) {
    const { nodes, ancestors } = ancestry(tree.filter((row) => row.dimension === dimension));
    const moved = join(
      cube.dimensions.map((one) => (one === dimension ? sql`ancestor` : keyOf(one))),
    );
    await tx.query(sql`
      INSERT INTO ${sums}
      SELECT ${moved}, ${totals}
      FROM ${sums}
      JOIN unnest(${nodes}::text[], ${ancestors}::text[]) AS up (node, ancestor)
        ON node = ${keyOf(dimension)}
      GROUP BY ${moved}`);
  }

  await tx.query(sql`TRUNCATE ${facts}`);
  await tx.query(sql`
    INSERT INTO ${facts}
    SELECT ${keys},
      CASE WHEN marker IS NULL THEN amount::text WHEN amount IS NULL THEN marker ELSE '..' END
      ${cube.hasStatus ? sql`, status` : sql``}
    FROM ${sums}`);
  await tx.query(sql`DROP TABLE ${sums}`);
}

/** Each node paired with each node above it. */
function ancestry(rows: readonly TreeRow[]): { nodes: string[]; ancestors: string[] } {
  const parents = new Map(rows.map(({ key, parentKey }) => [key, parentKey]));
  const pairs = { nodes: new Array<string>(), ancestors: new Array<string>() };
  for (const { key } of rows) {
    for (let up = parents.get(key); up; up = parents.get(up)) {
      pairs.nodes.push(key);
      pairs.ancestors.push(up);
    }
  }
  return pairs;
}
