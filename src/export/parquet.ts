import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { required } from '../model/errors.js';
import { notesOnCell } from '../query/cell-notes.js';
import { storedIn } from '../query/cell.js';
import { EMPTY } from '../query/read-stored.js';
import { aboutLines } from './about.js';
import { categoriesAt, type Extract, type ExtractFrame } from './extract.js';
import type { Limits } from './limits.js';
import { parquetColumns, type CellRecord, type ParquetColumn } from './parquet-columns.js';

/** A group is in memory whole, and each of its columns is encoded without a pause. */
const GROUP_ROWS = 32_768;
const ROWS_PER_TURN = 2000;
const PAUSE = new Uint8Array(0);

/** Writes cells as they come, and keeps only the row group that is being filled. */
export class ParquetFile {
  readonly #bytes = new ByteWriter();
  readonly #writer: ParquetWriter;
  readonly #columns: readonly (ParquetColumn & { data: (string | number | null)[] })[];
  #rows = 0;

  constructor(
    extract: ExtractFrame,
    limits: Limits,
    metadata: Readonly<Record<string, string>> = {},
  ) {
    this.#columns = parquetColumns(extract.axes, limits).map((column) => ({ ...column, data: [] }));
    const entries = {
      title: extract.title,
      about: JSON.stringify(aboutLines(extract, limits)),
      ...metadata,
    };
    this.#writer = new ParquetWriter({
      writer: this.#bytes,
      schema: [
        { name: 'cells', num_children: this.#columns.length },
        ...this.#columns.map(({ name, type }) => ({
          name,
          repetition_type: 'OPTIONAL' as const,
          ...type,
        })),
      ],
      kvMetadata: Object.entries(entries).map(([key, value]) => ({ key, value })),
    });
  }

  /** Gives the bytes that the cells complete, and then an empty chunk for a pause. */
  *add(cells: readonly CellRecord[]): Generator<Uint8Array> {
    for (const cell of cells) {
      for (const { data, of } of this.#columns) data.push(of(cell));
      if (++this.#rows === GROUP_ROWS) yield* this.#group();
    }
    yield PAUSE;
  }

  /** The footer comes last, so no reader opens a file that was cut off. */
  *end(): Generator<Uint8Array> {
    if (this.#rows > 0) yield* this.#group();
    void this.#writer.finish();
    yield this.#take();
  }

  /** The writer cannot pause within a group. So each column is written as one, and those are joined. */
  *#group(): Generator<Uint8Array> {
    const writer = this.#writer;
    const [groups, rows] = [writer.row_groups.length, writer.num_rows];
    for (const column of this.#columns) {
      const { name, data, type } = column;
      column.data = [];
      // Readers skip groups by ranges of numbers and dates. Those of texts cost much and seldom help.
      const statistics = type.type !== 'BYTE_ARRAY';
      const columnData = [{ name, data, statistics, offsetIndex: false }];
      void writer.write({ columnData, rowGroupSize: GROUP_ROWS });
      yield this.#take();
    }
    const parts = writer.row_groups.splice(groups);
    writer.row_groups.push({
      columns: parts.flatMap(({ columns }) => columns),
      num_rows: BigInt(this.#rows),
      total_byte_size: parts.reduce((sum, part) => sum + part.total_byte_size, 0n),
    });
    writer.num_rows = rows + BigInt(this.#rows);
    this.#rows = 0;
  }

  #take(): Uint8Array {
    const chunk = this.#bytes.getBytes().slice();
    this.#bytes.index = 0;
    return chunk;
  }
}

/** A row for each cell, as in a slice's CSV. The cells must have been read. */
export function* parquetBytes(extract: Extract, limits: Limits): Generator<Uint8Array> {
  const file = new ParquetFile(extract, limits);
  for (let start = 0; start < extract.size; start += ROWS_PER_TURN) {
    const length = Math.min(ROWS_PER_TURN, extract.size - start);
    yield* file.add(Array.from({ length }, (_, at) => recordAt(extract, start + at)));
  }
  yield* file.end();
}

function recordAt(extract: Extract, index: number): CellRecord {
  const [at, cell] = [categoriesAt(extract, index), extract.cell(index)];
  if (!cell) return { view: required(extract.views[0]), at, stored: EMPTY, notes: [] };
  const { view } = cell.grid;
  return { view, at, cell, stored: storedIn(cell), notes: notesOnCell(cell, view.language) };
}
