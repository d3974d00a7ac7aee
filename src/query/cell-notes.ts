// What is said of one cell: its notes, its unit and the meaning of its status.
import { statusName } from '../catalogue/notes.js';
import { aboutFor } from '../catalogue/properties.js';
import { nodeView } from '../catalogue/view.js';
import { isSet } from '../model/box.js';
import type { CellNote, Node } from '../model/dataset.js';
import { propertyOf, type Language } from '../model/language.js';
import { getOrCreate } from '../model/maps.js';
import { distinctNotes, notesIn, type Note } from '../model/notes.js';
import { statusOf } from '../model/number.js';
import { positionIn, storedIn, type Cell } from './cell.js';
import { readableAt } from './read-stored.js';

const NONE: readonly Note[] = [];

/** The notes that name the same dimensions, by the refs that they name in those. */
interface NoteGroup {
  readonly dimensions: readonly string[];
  readonly byRefs: Map<string, CellNote[]>;
}

const indexes = new WeakMap<readonly CellNote[], readonly NoteGroup[]>();

function indexOf(notes: readonly CellNote[]): NoteGroup[] {
  const groups = new Map<string, NoteGroup>();
  for (const note of notes) {
    const dimensions = [...note.at.keys()];
    const { byRefs } = getOrCreate(groups, dimensions.join('\0'), () => ({
      dimensions,
      byRefs: new Map<string, CellNote[]>(),
    }));
    getOrCreate(byRefs, [...note.at.values()].join('\0'), (): CellNote[] => []).push(note);
  }
  return [...groups.values()];
}

/** The notes on a cell itself, without those on its nodes. Its grid must have been read. */
export function notesOnCell(cell: Cell, language: Language): readonly Note[] {
  const { note: text } = storedIn(cell);
  const own = text ? [{ text, mandatory: false }] : NONE;
  const declared = declaredOn(cell);
  if (declared.length === 0) return own;
  return distinctNotes([...declared.flatMap(({ about }) => notesIn(about, language)), ...own]);
}

/** The notes of a cube's metadata that are on a cell. */
export function declaredOn(cell: Cell): readonly CellNote[] {
  const { view } = cell.grid;
  const { cellNotes } = view.cube;
  if (!cellNotes?.length) return [];
  const refs = new Map<string, string>();
  for (const [at, { key }] of view.dimensions.entries()) {
    const position = readableAt(view, positionIn(cell, at));
    // The cell is closed to the caller, or is none of this cube's.
    if (!position) return [];
    if (!isSet(position)) refs.set(key, position.ref);
  }
  return getOrCreate(indexes, cellNotes, () => indexOf(cellNotes)).flatMap(
    ({ dimensions, byRefs }) => byRefs.get(dimensions.map((key) => refs.get(key)).join('\0')) ?? [],
  );
}

/** What a cell's status means. Its grid must have been read. */
export function statusNameIn(cell: Cell, language: Language): string | null {
  const status = statusOf(storedIn(cell));
  return status === null ? null : statusName(cell.grid.view, status, language);
}

function unitOf(cell: Cell, node: Node, language: Language): string | null {
  const own = nodeView(cell.grid.view, node);
  return propertyOf(aboutFor(own.view, own.node), 'unit', language);
}

/** A cell's unit: that of the first of its nodes that has one, of which its measure is the last. */
export function unitOfCell(cell: Cell, language: Language): string | null {
  const { view } = cell.grid;
  const last = view.dimensions.length - 1;
  const measure = positionIn(cell, last);
  // A share or a growth is not in the unit of what it is worked out from.
  const isComputed = !isSet(measure) && measure.measure?.formula !== undefined;
  for (let at = isComputed ? last : 0; at <= last; at++) {
    const position = positionIn(cell, at);
    const unit = isSet(position) ? null : unitOf(cell, position, language);
    if (unit !== null) return unit;
  }
  return null;
}
