import path from 'node:path';
import { digitsOf } from '../../model/number.js';
import { quote } from '../../model/suggest.js';
import type { DraftCube, Fact, ReadOptions } from '../draft.js';
import { Report } from '../report.js';
import {
  ambiguousMark,
  ambiguousNumber,
  gatherEvidence,
  settle,
  ungroup,
} from '../text/numbers.js';
import type { DecimalMark, Evidence } from '../text/numbers.js';
import { bodyRows } from '../text/table.js';
import { locateColumns, type HydraTable } from './files.js';

/** What the tree and the metadata call things, since a header or a file's name may differ in case. */
export interface Spellings {
  readonly dimensions: readonly string[];
  readonly cubes: readonly string[];
}

function spelled(name: string, known: readonly string[]): string | undefined {
  return (
    known.find((one) => one === name) ??
    known.find((one) => one.toLowerCase() === name.toLowerCase())
  );
}

function cubeKey(file: string, known: readonly string[]): string {
  const { name } = path.parse(file);
  const start = name.search(/fact/i);
  const key = start < 0 ? `fact_${name}` : name.slice(start);
  return spelled(key, known) ?? (key.startsWith('fact') ? key : key.toLowerCase());
}

const SIMPLE = /^-?\d+(?:\.\d\d?)?$/;

export function readCube(
  table: HydraTable,
  spellings: Spellings,
  options: ReadOptions,
  report: Report,
): DraftCube | undefined {
  const keyColumns = [...new Set(table.columns.filter((column) => column.endsWith('_key')))];
  const [valueAt, statusAt = -1, ...keysAt] =
    locateColumns(table, ['val', 'status|?', ...keyColumns], report) ?? [];
  if (valueAt === undefined) return undefined;
  const file = table.file.name;
  const keysLead = keysAt.every((at, index) => at === index);

  async function* values(): AsyncGenerator<string[]> {
    for await (const rows of bodyRows(table, new Report()))
      yield rows.map(({ cells }) => cells[valueAt ?? 0] ?? '');
  }
  // Few files have a value such as 1,234, so only those are read an extra time to settle it.
  let evidence: Promise<Evidence> | undefined;

  async function* facts(found: Report): AsyncGenerator<Fact[]> {
    const marks = new Map<DecimalMark, DecimalMark>();
    async function decimalFor(mark: DecimalMark, text: string, line: number): Promise<DecimalMark> {
      const decimal = settle(mark, await (evidence ??= gatherEvidence(values())));
      if (decimal) return decimal;
      if (mark === ',' || (await evidence).grouping.has('.'))
        throw ambiguousNumber({ file, line }, text);
      // The format allows both decimal marks in one table, and does not group digits.
      found.warn(
        'decimal mark',
        { file, line },
        `${quote(text)} is read with a decimal point, though other values have a decimal comma. If points group digits here, give --decimal comma.`,
      );
      return mark;
    }

    for await (const rows of bodyRows(table, found)) {
      const batch: Fact[] = [];
      for (const { cells, line } of rows) {
        let value = cells[valueAt ?? 0] ?? '';
        if (value !== '' && !SIMPLE.test(value)) {
          const mark = options.decimal ? undefined : ambiguousMark(value);
          if (mark && !marks.has(mark)) marks.set(mark, await decimalFor(mark, value, line));
          value = ungroup(value, mark ? marks.get(mark) : options.decimal);
          if (digitsOf(value) === null && /\d/.test(value)) {
            found.warn(
              'not a number',
              { file, line },
              `${quote(value)} is not a number, and is kept as a marker.`,
            );
          }
        }
        batch.push({
          keys: keysLead ? cells : keysAt.map((at) => cells[at] ?? ''),
          value: value || null,
          status: (statusAt >= 0 && cells[statusAt]) || null,
          line,
        });
      }
      yield batch;
    }
  }

  return {
    file,
    line: table.header.line,
    key: cubeKey(file, spellings.cubes),
    dimensions: keyColumns
      .map((column) => column.slice(0, -'_key'.length))
      .map((name) => spelled(name, spellings.dimensions) ?? name),
    hasStatus: statusAt >= 0,
    facts,
  };
}
