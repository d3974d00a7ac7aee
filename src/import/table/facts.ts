import { required } from '../../model/errors.js';
import type { DraftFact, ReadOptions } from '../draft.js';
import type { ParsedCube } from '../parsed/cube.js';
import { valueTidier } from '../text/values.js';
import { disarmed, type Members } from './members.js';
import type { ColumnPlan } from './plan.js';
import type { RowSource, SourceRow } from './row-source.js';
import { splitUnit } from './units.js';

/** A table whose first reading is done. */
export interface Surveyed {
  readonly grid: RowSource;
  readonly plan: ColumnPlan;
  readonly dimensions: readonly Members[];
  /** The unit of each measure. */
  readonly units: readonly (string | undefined)[];
  /** The empty cells of a wide table are only its gaps, and there may be very many. */
  readonly isWide: boolean;
  body(): AsyncIterable<SourceRow[]>;
}

/** Reads a table again for its facts. */
export function tableFacts(table: Surveyed, { decimal }: ReadOptions): ParsedCube['facts'] {
  const { grid, plan, dimensions, units, isWide } = table;
  const measures = dimensions.find(({ axis }) => axis.isMeasure);
  const hasUnits = units.some(Boolean);

  /** The text of a value, without its measure's unit. */
  function textOf(row: SourceRow, at: number, index: number): string {
    const text = row.cells[at]?.trim() ?? '';
    if (!hasUnits) return text;
    const [number = text, unit] = splitUnit(text) ?? [];
    return unit === units[measures?.of(row).index ?? index] ? number : text;
  }
  const convention = grid.separator === ';' ? 'semicolons' : 'single';
  const tidier = valueTidier(grid.file, decimal, convention, async function* () {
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
      const written: DraftFact[] = [];
      for (const row of rows) {
        const { cells, numbers, line } = row;
        const place = dimensions.map((members, at) => nodeKeys[at]?.[members.of(row).index] ?? '');
        const flags = plan.statuses.map(({ at }) => disarmed(cells[at]?.trim() ?? ''));
        const status = flags.filter(Boolean).join(' ') || null;
        plan.values.forEach(({ at }, index) => {
          const keys = measureKeys ? [...place, required(measureKeys[index])] : place;
          const number = numbers?.[at];
          const value = number === undefined ? textOf(row, at, index) || null : number;
          if (isWide && value === null && status === null) return;
          const fact = { keys, value, status, line };
          batch.push(fact);
          if (number === undefined) written.push(fact);
        });
      }
      await tidy(written);
      yield batch;
    }
  };
}
