import path from 'node:path';
import type { DraftCube, DraftFact, ReadOptions } from '../draft.js';
import { Report } from '../report.js';
import { bodyRows } from '../text/table.js';
import { valueTidier } from '../text/values.js';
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

export function readCube(
  table: HydraTable,
  spellings: Spellings,
  options: ReadOptions,
  report: Report,
): DraftCube | undefined {
  const keyColumns = [...new Set(table.columns.filter((column) => column.endsWith('_key')))];
  const [valueAt, statusAt = -1, noteAt = -1, ...keysAt] =
    locateColumns(table, ['val', 'status|?', 'cell_note|?', ...keyColumns], report) ?? [];
  if (valueAt === undefined) return undefined;
  const file = table.file.name;
  const keysLead = keysAt.every((at, index) => at === index);

  async function* values(): AsyncGenerator<string[]> {
    for await (const rows of bodyRows(table, new Report()))
      yield rows.map(({ cells }) => cells[valueAt ?? 0] ?? '');
  }
  const tidier = valueTidier(file, options.decimal, 'mixed', values);

  async function* facts(found: Report): AsyncGenerator<DraftFact[]> {
    const tidy = tidier(found);
    for await (const rows of bodyRows(table, found)) {
      const batch = rows.map(({ cells, line }) => ({
        keys: keysLead ? cells : keysAt.map((at) => cells[at] ?? ''),
        value: cells[valueAt ?? 0] || null,
        status: (statusAt >= 0 && cells[statusAt]) || null,
        note: (noteAt >= 0 && cells[noteAt]) || null,
        line,
      }));
      await tidy(batch);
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
    hasNotes: noteAt >= 0,
    facts,
  };
}
