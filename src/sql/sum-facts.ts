import { table, type Transaction } from './database.js';
import { identifier, join, sql, type Sql } from './sql.js';
import type { FactLayout, StagedTable } from './write-run.js';

/**
 * What `digitsOf` takes for a number, once its digit grouping is gone. The length is checked apart,
 * since a count such as `{1,255}` makes PostgreSQL's matching many times slower.
 */
const NUMBER = String.raw`^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$`;
const MAX_LENGTH = 520;

/** How a cube's rows count in a sum. */
export interface SumRules {
  /** In a plain table, whether rows for one cell are added up. */
  readonly repeats?: 'summed' | 'refused';
  /** Whether a cell that has no row is nothing. Otherwise it is unknown, and so is a sum over it. */
  readonly isSparse?: boolean;
  /** The marker that stands for exactly nothing. */
  readonly nil?: string;
  /** The marker of a total whose parts have different ones, if not `..`. */
  readonly mixedMarker?: string;
  /** The status of a total whose parts do not all have the same one. */
  readonly mixedStatus?: string;
}

/** Totals of one dimension whose parts are in the file or in earlier steps. */
export interface SumStep {
  readonly dimension: string;
  readonly totals: readonly {
    readonly key: string;
    readonly parts: readonly string[];
    /** Whether the file has rows for it. Those stand, and only its other cells are summed. */
    readonly isGiven: boolean;
  }[];
}

/**
 * Adds totals to a staged table. `numeric` keeps the sums exact. A total over a marker is unknown,
 * and is written `..`. A marker or status that all of a total's rows share is kept.
 */
export async function sumFacts(
  tx: Transaction,
  cube: FactLayout & SumRules,
  steps: readonly SumStep[],
  staged: StagedTable,
): Promise<void> {
  const facts = table(tx, staged.name);
  const sums = table(tx, `${staged.name}_sums`);
  const keyOf = (dimension: string): Sql => identifier(`${dimension}_key`);
  const keys = join(cube.dimensions.map(keyOf));
  const mergesRows = cube.repeats === 'summed';
  const mixed = sql`${cube.mixedMarker ?? '..'}::text`;
  const totals = (isUnknown: Sql): Sql => sql`sum(amount) AS amount,
    CASE WHEN min(marker) <> max(marker) THEN ${mixed} WHEN ${isUnknown} THEN '..'
      ELSE min(marker) END AS marker,
    CASE WHEN count(status) = count(*) AND min(status) = max(status) THEN min(status)
      WHEN count(status) > 0 THEN ${cube.mixedStatus ?? null}::text END AS status`;

  const digits = sql`translate(val, ',−', '.-')`;
  // A row that has only a status holds a figure that is not known.
  const status = cube.hasStatus ? sql`status` : sql`NULL::text`;
  // Rows that become one cell give it all their notes. A total has none.
  const keepsNotes = cube.hasNotes && mergesRows;
  const notes = keepsNotes ? sql`string_agg(DISTINCT cell_note, E'\\n\\n')` : sql`NULL::text`;
  await tx.query(sql`
    CREATE UNLOGGED TABLE ${sums} AS
    SELECT ${keys}, ${totals(sql`false`)}, false AS is_total, ${notes} AS cell_note
    FROM (SELECT ${keys}, ${status} AS status, ${keepsNotes ? sql`cell_note,` : sql``}
            amount, CASE WHEN amount IS NOT NULL OR val = ${cube.nil ?? null} THEN NULL
              ELSE coalesce(val, ${status}, '..') END AS marker
          FROM (SELECT *, CASE WHEN length(val) <= ${MAX_LENGTH} AND ${digits} ~ ${NUMBER}
                  THEN ${digits}::numeric END AS amount
                FROM ${facts} OFFSET 0) AS once
          WHERE ${mergesRows ? sql`coalesce(val, ${status}) IS NOT NULL` : sql`true`}) AS parsed
    GROUP BY ${keys}`);

  await tx.query(sql`ANALYZE ${sums}`);

  // One dimension at a time, each over the totals so far, gives every combination of parents.
  for (const step of steps) {
    const key = keyOf(step.dimension);
    const moved = join(
      cube.dimensions.map((one) =>
        one === step.dimension ? sql`total COLLATE "C" AS ${key}` : keyOf(one),
      ),
    );
    const grouped = join(
      cube.dimensions.map((one) => (one === step.dimension ? sql`total COLLATE "C"` : keyOf(one))),
    );
    const pairs = step.totals.flatMap((total) => total.parts.map((part) => ({ total, part })));
    const given = step.totals.filter(({ isGiven }) => isGiven).map((total) => total.key);
    const isFree = sql`NOT EXISTS (
      SELECT FROM ${sums} own WHERE own.${key} = ANY(${given}::text[]) AND ${join(
        cube.dimensions.map((one) => sql`own.${keyOf(one)} = made.${keyOf(one)}`),
        ' AND ',
      )})`;
    await tx.query(sql`
      INSERT INTO ${sums}
      SELECT * FROM (
        SELECT ${moved}, ${totals(cube.isSparse ? sql`false` : sql`count(*) < min(parts)`)}, true, NULL::text
        FROM ${sums}
        JOIN unnest(${pairs.map(({ part }) => part)}::text[],
                    ${pairs.map(({ total }) => total.key)}::text[],
                    ${pairs.map(({ total }) => total.parts.length)}::int[]) AS up (part, total, parts)
          ON part = ${key}
        GROUP BY ${grouped}) AS made
      WHERE ${given.length > 0 ? isFree : sql`true`}`);
  }

  if (mergesRows) await tx.query(sql`TRUNCATE ${facts}`);
  await tx.query(sql`
    INSERT INTO ${facts}
    SELECT ${keys},
      CASE WHEN marker IS NULL THEN coalesce(amount::text, ${cube.nil ?? null})
        WHEN amount IS NULL OR marker = ${mixed} THEN marker ELSE '..' END
      ${cube.hasStatus ? sql`, status` : sql``} ${cube.hasNotes ? sql`, cell_note` : sql``}
    FROM ${sums} WHERE ${mergesRows ? sql`true` : sql`is_total`}`);
  await tx.query(sql`DROP TABLE ${sums}`);
}
