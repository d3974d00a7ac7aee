// What is said of one cell: its notes, its unit and the meaning of its status.
import { statusName } from '../catalogue/notes.js';
import { aboutFor } from '../catalogue/properties.js';
import { nodeView } from '../catalogue/view.js';
import { isSet } from '../model/box.js';
import type { CellNote, Node, Triple } from '../model/dataset.js';
import { propertyOf, type Language } from '../model/language.js';
import { getOrCreate } from '../model/maps.js';
import { distinctNotes, notesIn, type Note } from '../model/notes.js';
import { statusOf } from '../model/number.js';
import { positionIn, storedIn, type Cell } from './cell.js';
import { readableAt } from './read-stored.js';

const NONE: readonly never[] = [];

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
  const declared = declaredOn(cell);
  const [first] = declared;
  const notes =
    declared.length > 1
      ? distinctNotes(declared.flatMap(({ about }) => notesIn(about, language)))
      : (first && notesIn(first.about, language)) || NONE;
  if (!text || notes.some((note) => note.text === text)) return notes;
  return [...notes, { text, mandatory: false }];
}

/** The notes of a cube's metadata that are on a cell. */
export function declaredOn(cell: Cell): readonly CellNote[] {
  const { view } = cell.grid;
  const { cellNotes } = view.cube;
  if (!cellNotes?.length) return NONE;
  const positions = view.dimensions.map((_, at) => readableAt(view, positionIn(cell, at)));
  // The cell is closed to the caller, or is none of this cube's.
  if (positions.includes(undefined)) return NONE;
  let found: readonly CellNote[] = NONE;
  for (const { dimensions, byRefs } of getOrCreate(indexes, cellNotes, () => indexOf(cellNotes))) {
    const refs = dimensions.map((key) => {
      const position = positions[view.dimensions.findIndex((one) => one.key === key)];
      return position && !isSet(position) ? position.ref : '';
    });
    const here = byRefs.get(refs.join('\0'));
    if (here) found = found === NONE ? here : [...found, ...here];
  }
  return found;
}

/** What a cell's status means. Its grid must have been read. */
export function statusNameIn(cell: Cell, language: Language): string | null {
  const status = statusOf(storedIn(cell));
  return status === null ? null : statusName(cell.grid.view, status, language);
}

function isUnit({ predicate }: Triple): boolean {
  return predicate === 'unit';
}

function unitOf(cell: Cell, node: Node, language: Language): string | null {
  if (!node.about.some(isUnit)) return null;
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
