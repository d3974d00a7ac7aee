import { required } from '../../model/errors.js';
import type { DraftFact, ReadOptions } from '../draft.js';
import type { ParsedCube } from '../parsed/cube.js';
import type { NumberConvention } from '../text/numbers.js';
import { valueTidier } from '../text/values.js';
import type { Attribute } from './attributes.js';
import { splitFlagged } from './cell-text.js';
import { withoutFormulaGuard, type Members } from './members.js';
import { labelIn, type LevelColumns } from './plan.js';
import type { RowSource, SourceRow } from './row-source.js';
import type { Survey } from './survey.js';
import { splitUnit } from './units.js';

const CONVENTIONS: Readonly<Record<string, NumberConvention>> = {
  ',': 'commas',
  ';': 'semicolons',
};

/** A table after the first pass, which found the members of its dimensions and the units. */
export interface SurveyedTable {
  readonly source: RowSource;
  readonly survey: Survey;
  readonly dimensions: readonly Members[];
  /** The attributes that are notes on single cells. */
  readonly remarks: readonly Attribute[];
  body(): AsyncIterable<SourceRow[]>;
}

/** The second pass over a table, which yields its facts. */
export function tableFacts(table: SurveyedTable, { decimal }: ReadOptions): ParsedCube['facts'] {
  const { source, survey, dimensions, remarks } = table;
  const { plan, units, hasFlags } = survey;
  const measures = dimensions.find(({ columns }) => columns.isMeasure);
  const hasUnits = units.hasAny();

  /** The text of a value, without its flag or its measure's unit. */
  function textOf(row: SourceRow, at: number, index: number): string {
    const written = row.cells[at]?.trim() ?? '';
    const text = (hasFlags && splitFlagged(written)?.[0]) || written;
    if (!hasUnits) return text;
    const [number = text, unit] = splitUnit(text) ?? [];
    return unit === units.of(measures?.of(row).index ?? index) ? number : text;
  }
  function statusOf(
    { cells }: SourceRow,
    at: number,
    statuses: readonly LevelColumns[],
  ): string | null {
    if (!hasFlags && statuses.length === 0) return null;
    const flags = statuses.map((level) => withoutFormulaGuard(labelIn(cells, level)[0]));
    if (hasFlags) flags.push(splitFlagged(cells[at]?.trim() ?? '')?.[1] ?? '');
    return flags.filter(Boolean).join(' ') || null;
  }
  const noteOf = ({ cells }: SourceRow): string | null =>
    remarks
      .map((one) => one.asNote(one.textIn(cells)))
      .filter(Boolean)
      .join('\n') || null;

  const convention = CONVENTIONS[source.separator ?? ''] ?? 'single';
  const tidier = valueTidier(source.file, decimal, convention, async function* () {
    for await (const rows of table.body()) {
      yield rows.flatMap((row) =>
        plan.values.map(
          (
            {
              level: {
                codes: { at },
              },
            },
            index,
          ) => (row.numbers?.[at] === undefined ? textOf(row, at, index) : ''),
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
        const { numbers, line } = row;
        const dimensionKeys = dimensions.map(
          (members, at) => nodeKeys[at]?.[members.of(row).index] ?? '',
        );
        const note = remarks.length > 0 ? noteOf(row) : null;
        plan.values.forEach(({ level, statuses }, index) => {
          const { at } = level.codes;
          const keys = measureKeys
            ? [...dimensionKeys, required(measureKeys[index])]
            : dimensionKeys;
          const number = numbers?.[at];
          const value = number === undefined ? textOf(row, at, index) || null : number;
          const status = statusOf(row, at, statuses);
          // A wide table's empty cells make no facts, since a sparse table may have very many.
          if (plan.unpivot && value === null && status === null) return;
          const fact = { keys, value, status, note, line };
          batch.push(fact);
          if (number === undefined) textFacts.push(fact);
        });
      }
      await tidy(textFacts);
      yield batch;
    }
  };
}
