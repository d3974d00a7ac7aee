import { getOrCreate } from '../../../src/model/maps.js';
import type { CubeNotesFragment, NoteFragment } from '../api/operations.generated.js';
import type { Head, Table } from './table.js';

/** Something that all the figures are of: the cube, a dimension, or a node that is held. */
export interface Subject {
  /** None for the cube. */
  readonly name?: string;
  readonly notes: readonly NoteFragment[];
}

export function subjectsOf({ notes, dimensions }: CubeNotesFragment): Subject[] {
  return [{ notes }, ...(dimensions ?? [])];
}

/** One text, with everything in view that it is said of. */
export interface Footnote {
  readonly text: string;
  mandatory: boolean;
  /** What its marks show. Null where it has none, since it holds for all the figures. */
  number: number | null;
  /** The names of the dimensions and nodes that it is on. */
  readonly names: Set<string>;
  /** The cells that it is on, counted row by row. Empty where that is all of them. */
  cells: number[];
}

/** The notes that bear on a table, by their texts. The mandatory ones come first. */
export function footnotesOf(
  subjects: readonly Subject[],
  { rows, columns, figures }: Table,
): ReadonlyMap<string, Footnote> {
  const byText = new Map<string, Footnote>();
  function add({ text, mandatory }: NoteFragment, name?: string): Footnote {
    const note = getOrCreate(byText, text, (): Footnote => {
      return { text, mandatory, number: null, names: new Set(), cells: [] };
    });
    note.mandatory ||= mandatory;
    if (name) note.names.add(name);
    return note;
  }

  for (const { name, notes } of subjects) for (const note of notes) add(note, name);
  const onHeads = new Set<Footnote>();
  for (const line of [...columns, ...rows]) {
    for (const head of line)
      for (const note of head.node.notes) onHeads.add(add(note, nameOf(head)));
  }
  let cell = 0;
  for (const row of figures) {
    for (const { notes } of row) {
      for (const note of notes ?? []) add(note).cells.push(cell);
      cell++;
    }
  }

  const ordered = [...byText.values()].sort((a, b) => Number(b.mandatory) - Number(a.mandatory));
  let number = 0;
  for (const note of ordered) {
    if (note.cells.length === cell) note.cells = [];
    if (note.cells.length > 0 || onHeads.has(note)) note.number = ++number;
  }
  return new Map(ordered.map((note) => [note.text, note]));
}

/** A node's name away from its table, where a bare number such as an age needs its dimension. */
export function nameOf({ node, dimension }: Head): string {
  return node.period || /\p{L}/u.test(node.name) ? node.name : `${dimension.name} ${node.name}`;
}

/** Those of a cell's notes that get a mark there. */
export function marksOnCell(
  footnotes: ReadonlyMap<string, Footnote>,
  notes: readonly NoteFragment[] = [],
): Footnote[] {
  return marksOnHead(footnotes, notes).filter(({ cells }) => cells.length > 0);
}

export function marksOnHead(
  footnotes: ReadonlyMap<string, Footnote>,
  notes: readonly NoteFragment[],
): Footnote[] {
  return notes.flatMap(({ text }) => footnotes.get(text) ?? []);
}

/** A bracket keeps a raised number from being read as a power, or as more digits. */
export function markOf({ number }: Footnote): string {
  return `${number})`;
}
