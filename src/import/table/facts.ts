import { required } from '../../model/errors.js';
import type { DraftFact, ReadOptions } from '../draft.js';
import type { ParsedCube } from '../parsed/cube.js';
import { valueTidier } from '../text/values.js';
import { withoutFormulaGuard, type Members } from './members.js';
import type { ColumnPlan } from './plan.js';
import type { RowSource, SourceRow } from './row-source.js';
import { splitUnit } from './units.js';

/** A table after the first pass, which found the members of its dimensions and the units. */
export interface SurveyedTable {
  readonly source: RowSource;
  readonly plan: ColumnPlan;
  readonly dimensions: readonly Members[];
  /** The unit of each measure. */
  readonly units: readonly (string | undefined)[];
  /** A wide table's empty cells make no facts, since a sparse table may have very many. */
  readonly isWide: boolean;
  body(): AsyncIterable<SourceRow[]>;
}

/** The second pass over a table, which yields its facts. */
export function tableFacts(table: SurveyedTable, { decimal }: ReadOptions): ParsedCube['facts'] {
  const { source, plan, dimensions, units, isWide } = table;
  const measures = dimensions.find(({ columns }) => columns.isMeasure);
  const hasUnits = units.some(Boolean);

  /** The text of a value, without its measure's unit. */
  function textOf(row: SourceRow, at: number, index: number): string {
    const text = row.cells[at]?.trim() ?? '';
    if (!hasUnits) return text;
    const [number = text, unit] = splitUnit(text) ?? [];
    return unit === units[measures?.of(row).index ?? index] ? number : text;
  }
  const convention = source.separator === ';' ? 'semicolons' : 'single';
  const tidier = valueTidier(source.file, decimal, convention, async function* () {
    for await (const rows of table.body()) {
      yield rows.flatMap((row) =>
        plan.values.map(({ at }, index) =>
          row.numbers?.[at] === undefined ? textOf(row, at, index) : '',
        ),
      );
    }
  });

  return async function* (nodeKeys, report) {
    const tidy = tidier(report);
    const measureKeys = nodeKeys[dimensions.length];
    for await (const rows of table.body()) {
      const batch: DraftFact[] = [];
      const textFacts: DraftFact[] = [];
      for (const row of rows) {
        const { cells, numbers, line } = row;
        const dimensionKeys = dimensions.map(
          (members, at) => nodeKeys[at]?.[members.of(row).index] ?? '',
        );
        const flags = plan.statuses.map(({ at }) => withoutFormulaGuard(cells[at]?.trim() ?? ''));
        const status = flags.filter(Boolean).join(' ') || null;
        plan.values.forEach(({ at }, index) => {
          const keys = measureKeys
            ? [...dimensionKeys, required(measureKeys[index])]
            : dimensionKeys;
          const number = numbers?.[at];
          const value = number === undefined ? textOf(row, at, index) || null : number;
          if (isWide && value === null && status === null) return;
          const fact = { keys, value, status, line };
          batch.push(fact);
          if (number === undefined) textFacts.push(fact);
        });
      }
      await tidy(textFacts);
      yield batch;
    }
  };
}
