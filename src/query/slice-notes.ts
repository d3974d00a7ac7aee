// What is said of a slice's cells, each thing once however many cells it is said of.
import type { CubeView } from '../catalogue/view.js';
import type { Language } from '../model/language.js';
import { getOrCreate } from '../model/maps.js';
import type { Note } from '../model/notes.js';
import { statusOf } from '../model/number.js';
import { repeat, type Work } from '../model/work.js';
import { notesOnCell, statusNameIn } from './cell-notes.js';
import { storedIn } from './cell.js';
import type { Slice } from './slice.js';

export interface NoteOnCells extends Note {
  readonly cells: number[];
}

export interface StatusMeaning {
  readonly status: string;
  readonly name: string | null;
}

/** The cubes of a slice may each be read in a language of their own. */
type LanguageOf = (view: CubeView) => Language;

/** The mandatory ones come first. The cells must have been read. */
export function* notesOnCells(slice: Slice, languageOf: LanguageOf): Work<NoteOnCells[]> {
  const [required, optional] = [new Map<string, NoteOnCells>(), new Map<string, NoteOnCells>()];
  yield* repeat(slice.size, (index) => {
    const cell = slice.cell(index);
    for (const note of notesOnCell(cell, languageOf(cell.grid.view))) {
      const byText = note.mandatory ? required : optional;
      getOrCreate(byText, note.text, (): NoteOnCells => ({ ...note, cells: [] })).cells.push(index);
    }
  });
  return [...required.values(), ...optional.values()];
}

/** In the order of their first cells, which must have been read. */
export function* statusesIn(slice: Slice, languageOf: LanguageOf): Work<StatusMeaning[]> {
  const seen = new Map<CubeView, Set<string>>();
  const found = new Map<string, StatusMeaning>();
  yield* repeat(slice.size, (index) => {
    const cell = slice.cell(index);
    const status = statusOf(storedIn(cell));
    if (status === null) return;
    const { view } = cell.grid;
    const known = getOrCreate(seen, view, () => new Set<string>());
    if (known.has(status)) return;
    known.add(status);
    const name = statusNameIn(cell, languageOf(view));
    found.set(JSON.stringify([status, name]), { status, name });
  });
  return [...found.values()];
}
