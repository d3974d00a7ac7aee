// A whole cube as a file, which is read from its backend as it is written.
import type { CubeView } from '../catalogue/view.js';
import type { Dimension, Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { nameOf, plainValue } from '../model/language.js';
import { digitsOf, statusOf } from '../model/number.js';
import { each, tabulate, type Work } from '../model/work.js';
import { notesOnCell } from '../query/cell-notes.js';
import { Grid } from '../query/grid.js';
import { readableNodes, scanCells } from '../query/scan.js';
import { OMITS_ZEROS } from '../rdf/vocabulary.js';
import { chunksOf } from './chunks.js';
import { csvLines, csvText } from './csv.js';
import { distinct, idOf, nameIn } from './extract.js';
import type { ExtractAxis, ExtractCategory } from './extract.js';
import { NO_LIMITS } from './limits.js';
import { levelOf, type CellRecord } from './parquet-columns.js';
import { ParquetFile } from './parquet.js';
import type { ExportField } from './rows.js';

/** The formats that list cells one by one. The others need room for every combination of nodes. */
export const WHOLE_FORMATS = ['csv', 'parquet'] as const;

export type WholeFormat = (typeof WHOLE_FORMATS)[number];

type Place = ExtractCategory & { readonly node: Node };

/** A cube's axes as far as they are open to the caller. No cell has been read. */
export interface WholeCube {
  readonly view: CubeView;
  readonly axes: readonly ExtractAxis[];
  /** For each axis, its categories by their nodes' keys. */
  readonly places: readonly ReadonlyMap<string, Place>[];
  /** What a cell that is not in the file holds. */
  readonly omitted: 'zero' | 'empty';
}

export function* wholeCubeOf(view: CubeView): Work<WholeCube> {
  const axes: ExtractAxis[] = [];
  const places: Map<string, Place>[] = [];
  for (const [at, nodes] of (yield* readableNodes(view)).entries()) {
    const dimension = required(view.dimensions[at]);
    const categories = yield* placesOf(view, dimension, nodes);
    const byKey = new Map<string, Place>();
    yield* each(categories, (place) => byKey.set(place.node.key, place));
    places.push(byKey);
    const label = nameOf(dimension, view.language);
    // Totals stand beside their parts, and whoever adds figures up must be able to tell them apart.
    const showsLevels =
      dimension.role !== 'measure' && nodes.some(({ level }) => level.key !== nodes[0]?.level.key);
    axes.push({
      view,
      dimension,
      id: dimension.key,
      label,
      categories,
      isFixed: false,
      showsLevels,
    });
  }
  const omitted = plainValue(view.cube.about, OMITS_ZEROS) === '1' ? 'zero' : 'empty';
  return { view, axes, places, omitted };
}

function* placesOf(view: CubeView, dimension: Dimension, nodes: readonly Node[]): Work<Place[]> {
  const taken = new Set<string>();
  const own = yield* tabulate(nodes.length, (at) => {
    const node = required(nodes[at]);
    const id = idOf({ view, node });
    // Two hierarchies may use one code for different groups.
    const free = node.hierarchy !== dimension.hierarchies[0] && taken.has(id) ? node.key : id;
    taken.add(free);
    return free;
  });
  const ids = taken.size < own.length ? distinct(own) : own;
  return yield* tabulate(nodes.length, (at) => {
    const one = { view, node: required(nodes[at]) };
    return { id: required(ids[at]), label: nameIn(one), members: [one], node: one.node };
  });
}

/** The file's bytes. Its first chunk comes after the first cells are read. An empty one is a pause. */
export function wholeFile(cube: WholeCube, format: WholeFormat): AsyncGenerator<Uint8Array> {
  return format === 'csv' ? wholeCsv(cube) : wholeParquet(cube);
}

function recordsOf({ view, places }: WholeCube): AsyncGenerator<CellRecord[]> {
  return scanCells(view, places, (at, stored): CellRecord => {
    if (!stored.note && !view.cube.cellNotes?.length) return { view, at, stored, notes: [] };
    const coordinate = at.map(({ node }) => node);
    const grid = new Grid(view, coordinate, [], undefined, () => stored);
    return { view, at, stored, notes: notesOnCell({ grid, index: 0 }, view.language) };
  });
}

async function* wholeCsv(cube: WholeCube): AsyncGenerator<Uint8Array> {
  const { axes } = cube;
  const names = axes.flatMap(({ label, showsLevels }) =>
    showsLevels ? [`${label} (id)`, label, `${label} (level)`] : [`${label} (id)`, label],
  );
  function line({ at, stored, notes }: CellRecord): ExportField[] {
    const fields: ExportField[] = [];
    at.forEach((category, axis) => {
      fields.push(category.id, category.label);
      if (axes[axis]?.showsLevels) fields.push(levelOf(category));
    });
    const number = { stored: { raw: digitsOf(stored.raw), status: null }, decimals: null };
    fields.push(number, statusOf(stored) ?? '', notes.map(({ text }) => text).join('\n'));
    return fields;
  }
  const head = [[...names, 'value', 'status', 'note']];
  let start = [...csvText({ head, stub: 0, length: 0, line: () => [] })];
  for await (const cells of recordsOf(cube)) {
    yield Buffer.from(start.join('') + csvLines(cells.map(line)));
    start = [];
  }
  yield* chunksOf(start);
}

async function* wholeParquet(cube: WholeCube): AsyncGenerator<Uint8Array> {
  const { view, axes, omitted } = cube;
  const title = nameOf(view.cube, view.language);
  const file = new ParquetFile({ title, views: [view], axes, labelOf: nameIn }, NO_LIMITS, {
    omitted,
  });
  for await (const cells of recordsOf(cube)) yield* file.add(cells);
  yield* file.end();
}
