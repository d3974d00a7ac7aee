import { cubeNotes, notesOn, statedUpdate, updatedAt } from '../catalogue/notes.js';
import { isLoaded } from '../catalogue/listed.js';
import { aboutFor } from '../catalogue/properties.js';
import { loadCube } from '../catalogue/view.js';
import { propertyOf } from '../model/language.js';
import type { Note } from '../model/notes.js';
import { notesOnCell, statusNameIn, unitOfCell } from '../query/cell-notes.js';
import { readCell } from '../query/cell.js';
import { builder, IN_MEMORY, langArg, languageOf } from './builder.js';
import { READS } from './cell.js';
import { NOTE_DESCRIPTION, NOTE_FIELDS } from './note-fields.js';

const NoteType = builder.objectRef<Note>('Note').implement({
  extensions: IN_MEMORY,
  description: NOTE_DESCRIPTION,
  fields: (t) => ({
    text: t.string(NOTE_FIELDS.text),
    mandatory: t.boolean(NOTE_FIELDS.mandatory),
  }),
});

builder.objectFields('Cube', (t) => ({
  updatedAt: t.field({
    type: 'DateTime',
    nullable: true,
    description:
      'When the source says that its figures changed, else when the run was added. A time without a zone is taken as UTC. Null for a live or locked cube.',
    resolve: updatedAt,
  }),
  sourceUpdated: t.string({
    nullable: true,
    description:
      'When the source says that its figures changed, in ISO 8601 and as exactly as it says: a day, or a time with or without a zone. Null where it does not say, or the cube is locked.',
    resolve: ({ cube, locked }) => (locked ? null : statedUpdate(cube)),
  }),
  notes: t.field({
    type: [NoteType],
    description: 'The notes on the cube as a whole. Empty while it is locked.',
    args: langArg,
    resolve: async (entry, { lang }, { requestContext }) => {
      if (entry.locked) return [];
      const loaded = isLoaded(entry) ? entry : await loadCube(requestContext, entry);
      return cubeNotes(loaded, languageOf(entry.owner, lang));
    },
  }),
}));

builder.objectField('Dimension', 'notes', (t) =>
  t.field({
    type: [NoteType],
    description: 'The notes on the dimension as a whole.',
    args: langArg,
    resolve: ({ view, dimension }, { lang }) => notesOn(view, dimension, languageOf(view, lang)),
  }),
);

builder.objectFields('HierarchyNode', (t) => ({
  notes: t.field({
    type: [NoteType],
    description: 'The notes on this node, which hold for all its cells.',
    args: langArg,
    resolve: ({ view, node }, { lang }) => notesOn(view, node, languageOf(view, lang)),
  }),
  unit: t.string({
    nullable: true,
    description: 'The unit of its cells, where it has one of its own.',
    args: langArg,
    resolve: ({ view, node }, { lang }) =>
      propertyOf(aboutFor(view, node), 'unit', languageOf(view, lang)),
  }),
}));

builder.objectFields('Cell', (t) => ({
  statusName: t.string({
    extensions: READS,
    nullable: true,
    description: 'What `status` means, if the source says.',
    args: langArg,
    resolve: (cell, { lang }) =>
      readCell(cell, () => statusNameIn(cell, languageOf(cell.grid.view, lang))),
  }),
  notes: t.field({
    extensions: READS,
    type: [NoteType],
    description: 'The notes on this cell itself. Its nodes and its cube may have more.',
    args: langArg,
    resolve: (cell, { lang }) =>
      readCell(cell, () => notesOnCell(cell, languageOf(cell.grid.view, lang))),
  }),
  unit: t.string({
    extensions: { isInstant: true },
    nullable: true,
    description: "The unit of the first of its nodes that has one, else its measure's.",
    args: langArg,
    resolve: (cell, { lang }) => unitOfCell(cell, languageOf(cell.grid.view, lang)),
  }),
}));
