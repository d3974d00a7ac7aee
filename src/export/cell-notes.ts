import type { CellNote } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import { notesIn, type Note } from '../model/notes.js';
import { repeat, type Work } from '../model/work.js';
import { declaredOn } from '../query/cell-notes.js';
import { storedIn } from '../query/cell.js';
import { categoriesAt, type Extract, type ExtractAxis, type ExtractCategory } from './extract.js';

/** A note on the cells that stand at some categories. */
export interface PlacedNote extends Note {
  /** For each axis, its category, or undefined for all of them. */
  readonly at: readonly (ExtractCategory | undefined)[];
}

/** The notes on an extract's cells. */
export interface CellNotes {
  /** Each once, however many cells it is on. */
  readonly placed: readonly PlacedNote[];
  /** The indexes of the cells that are stored with a remark. */
  readonly remarked: readonly number[];
}

/** It goes by the cells, so that it finds no note on one that is closed. They must have been read. */
export function* cellNotesOf(extract: Extract): Work<CellNotes> {
  const { views, axes } = extract;
  const placed: PlacedNote[] = [];
  const remarked: number[] = [];
  const told = new Set<CellNote>();
  yield* repeat(extract.size, (index) => {
    const cell = extract.cell(index);
    if (!cell) return;
    if (storedIn(cell).note) remarked.push(index);
    for (const declared of declaredOn(cell)) {
      if (told.has(declared)) continue;
      // A note is given for each cell where the other cubes' cells, or a node's twin, would share its place.
      const named = axes.filter(({ dimension }) => declared.at.has(dimension.key));
      const isExact =
        views.length === 1 && named.length === declared.at.size && !named.some(repeatsRef);
      if (isExact) told.add(declared);
      const at = categoriesAt(extract, index).map((category, axis) =>
        !isExact || named.includes(required(axes[axis])) ? category : undefined,
      );
      for (const note of notesIn(declared.about, cell.grid.view.language))
        placed.push({ ...note, at });
    }
  });
  return { placed, remarked };
}

const repeats = new WeakMap<ExtractAxis, boolean>();

/** A value that is in several groups stands on an axis more than once. */
function repeatsRef(axis: ExtractAxis): boolean {
  const { categories } = axis;
  const refs = (): Set<unknown> => new Set(categories.map(({ members }) => members[0]?.node.ref));
  return getOrCreate(repeats, axis, () => refs().size < categories.length);
}

export function remarkAt(extract: Extract, index: number): string {
  return storedIn(required(extract.cell(index))).note ?? '';
}
