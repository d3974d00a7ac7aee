import { getOrCreate } from '../../../src/model/maps.js';
import type { NoteFragment, RemarksFragment } from '../api/operations.generated.js';
import type { Figure } from './table.js';

/**
 * A slice's cells with their notes and the meanings of their statuses. Those are fetched once for
 * the slice, since one long note may be on each of 200,000 cells.
 */
export function withRemarks(slice: RemarksFragment & { cells: readonly Figure[] }): Figure[] {
  const meanings = new Map(slice.statuses.map(({ status, name }) => [status, name]));
  const notesAt = new Map<number, NoteFragment[]>();
  for (const note of slice.cellNotes) {
    for (const cell of note.cells) getOrCreate(notesAt, cell, (): NoteFragment[] => []).push(note);
  }
  return slice.cells.map((cell, index) => {
    const [statusName, notes] = [meanings.get(cell.status ?? ''), notesAt.get(index)];
    return statusName || notes ? { ...cell, statusName, notes } : cell;
  });
}
