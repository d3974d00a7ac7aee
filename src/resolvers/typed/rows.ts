import { measuresOf, type CubeView } from '../../catalogue/view.js';
import { isOmitted, page, sortByValue } from '../../model/arrange.js';
import type { Direction, Omit, Paging } from '../../model/arrange.js';
import { MEASURE } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import type { Selection } from '../../model/selection.js';
import { filtered, tabulate, type Work } from '../../model/work.js';
import { guardSlice } from '../../query/cardinality.js';
import { storedIn, type Cell } from '../../query/cell.js';
import { selectSlice } from '../../query/slice.js';

/** The cells of one combination of nodes, which have been read. */
export interface CubeRow {
  /** One for each measure that is asked for, and at least one. */
  readonly cells: readonly Cell[];
  /** Where each measure's cell is in `cells`, by the measure's key. */
  readonly columns: ReadonlyMap<string, number>;
}

export interface RowOptions extends Paging {
  readonly omit?: Omit | null;
  /** A measure's key. */
  readonly orderBy?: string | null;
  readonly order?: Direction | null;
}

export function cellOf({ cells, columns }: CubeRow, measure: string): Cell {
  return required(cells[required(columns.get(measure))]);
}

/** A slice with a row for each combination of `by`, and the measures across. */
export async function readCubeRows(
  view: CubeView,
  by: readonly Selection[],
  measures: readonly string[],
  options: RowOptions,
): Promise<CubeRow[]> {
  const { orderBy } = options;
  const omit = options.omit ?? 'NONE';
  const asked = [...new Set(orderBy == null ? measures : [...measures, orderBy])];
  const keys = asked.length > 0 ? asked : [required(measuresOf(view)[0]).node.key];
  const slice = selectSlice(view, [...by, { dimension: MEASURE, keys }], []);
  const refusal = options.first == null && guardSlice(slice, by).paged?.refusal;
  if (refusal) throw refusal;
  slice.grid?.count();
  if (asked.length > 0 || omit !== 'NONE') await slice.read();

  const columns = new Map(keys.map((key, at) => [key, at]));
  const shows = ({ cells }: CubeRow): boolean =>
    cells.some((cell) => !isOmitted(storedIn(cell), omit));
  function* arranged(): Work<CubeRow[]> {
    const rows = yield* tabulate(slice.size / keys.length, (row) => ({
      cells: keys.map((_, at) => slice.cell(row * keys.length + at)),
      columns,
    }));
    const kept = omit === 'NONE' ? rows : yield* filtered(rows, shows);
    if (orderBy == null) return kept;
    return yield* sortByValue(
      kept,
      (row) => storedIn(cellOf(row, orderBy)),
      options.order ?? 'DESC',
    );
  }
  return page(await view.requestContext.inTurns(arranged()), options);
}
