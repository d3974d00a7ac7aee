// What a spreadsheet says around its figures, as lines of a name and a text.
import type { Note } from '../model/notes.js';
import { remarkAt, type CellNotes } from './cell-notes.js';
import { categoriesAt } from './extract.js';
import type { Extract, ExtractCategory, ExtractFrame } from './extract.js';
import { NO_LIMITS, type Limits } from './limits.js';
import { cubeNotesOf, dayIfUnzoned, isUpdateStated, meaningsOf, notesOf } from './notes.js';
import { propertyFor, propertyOfCubes, updatedAt } from './notes.js';
import type { ExportRows } from './rows.js';

const DETAILS = [
  ['reference_period', 'reference period'],
  ['base_period', 'base period'],
] as const;

const CREDITS = [
  ['license', 'Licence'],
  ['contact', 'Contact'],
  ['next_update', 'Next update'],
] as const;

const NOT_STATED = 'when it was published here, as the source gives no date';

function noted(name: string, notes: readonly Note[]): string[][] {
  return notes.map(({ text, mandatory }) => (mandatory ? [name, text, 'mandatory'] : [name, text]));
}

/** What a reader needs beside the figures: where the other dimensions stand, units and notes. */
export function aboutLines(extract: ExtractFrame, { leftOut }: Limits): string[][] {
  const { axes, labelOf } = extract;
  const nodes = axes.flatMap(({ categories }) => categories.flatMap(({ members }) => members));
  const entries = [
    ...axes.map(({ isFixed, label, categories }) => [label, isFixed && categories[0]?.label]),
    ['Source', propertyOfCubes(extract, 'source')],
    ['Updated', dayIfUnzoned(updatedAt(extract)), ...(isUpdateStated(extract) ? [] : [NOT_STATED])],
    ...nodes.map((one) => [`${labelOf(one)} (unit)`, propertyFor(one.view, one.node, 'unit')]),
    ...meaningsOf(extract),
    ...nodes.flatMap((one) =>
      DETAILS.map(([predicate, what]) => [
        `${labelOf(one)} (${what})`,
        propertyFor(one.view, one.node, predicate),
      ]),
    ),
  ];
  return [
    ...entries.filter(isWhole),
    ...noted('Note', cubeNotesOf(extract)),
    ...axes.flatMap((axis) => noted(axis.label, notesOf(axis.view, axis.dimension))),
    ...nodes.flatMap((one) => noted(labelOf(one), notesOf(one.view, one.node))),
    // These come last, so that the lines above stay where programs have found them.
    ...CREDITS.map(([predicate, name]) => [name, propertyOfCubes(extract, predicate)]).filter(
      isWhole,
    ),
    ...(leftOut ? [['Note', leftOut]] : []),
  ];
}

function isWhole(line: unknown[]): line is string[] {
  return line.every((field) => typeof field === 'string');
}

/** The same as a sheet, with the notes on cells. */
export function aboutRows(
  extract: Extract,
  { placed, remarked }: CellNotes,
  limits = NO_LIMITS,
): ExportRows {
  const { axes, title } = extract;
  const placeOf = (at: readonly (ExtractCategory | undefined)[]): string =>
    at.flatMap((one, axis) => (one && !axes[axis]?.isFixed ? one.label : [])).join(', ') || 'Note';
  const lines = [
    ...aboutLines(extract, limits),
    ...placed.flatMap((note) => noted(placeOf(note.at), [note])),
  ];
  function line(index: number): string[] {
    const cell = remarked[index - lines.length];
    if (cell === undefined) return lines[index] ?? [];
    return [placeOf(categoriesAt(extract, cell)), remarkAt(extract, cell)];
  }
  return { head: [[title]], stub: 0, length: lines.length + remarked.length, line };
}
