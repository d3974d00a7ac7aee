import { notesOnCells, statusesIn } from '../query/slice-notes.js';
import type { NoteOnCells, StatusMeaning } from '../query/slice-notes.js';
import { builder, IN_MEMORY, langArg, languageOf } from './builder.js';
import { NOTE_FIELDS } from './note-fields.js';

const CellNoteType = builder.objectRef<NoteOnCells>('CellNote').implement({
  extensions: IN_MEMORY,
  description: 'A note, with the cells of a slice that it is on.',
  fields: (t) => ({
    text: t.string(NOTE_FIELDS.text),
    mandatory: t.boolean(NOTE_FIELDS.mandatory),
    cells: t.exposeIntList('cells', { description: 'Their places in `values`, counting from 0.' }),
  }),
});

const StatusType = builder.objectRef<StatusMeaning>('StatusMeaning').implement({
  extensions: IN_MEMORY,
  description: 'A flag or a marker, with what it means.',
  fields: (t) => ({
    status: t.exposeString('status', { description: 'As `Cell.status` gives it.' }),
    name: t.exposeString('name', {
      nullable: true,
      description: 'Null if the source does not say.',
    }),
  }),
});

builder.objectFields('Slice', (t) => ({
  cellNotes: t.field({
    type: [CellNoteType],
    description:
      'What `Cell.notes` gives for its cells, each note once and the mandatory ones first. The cheap way to read the notes of many cells.',
    args: langArg,
    resolve: async (slice, { lang }, { requestContext }) => {
      await slice.read();
      return requestContext.inTurns(notesOnCells(slice, (view) => languageOf(view, lang)));
    },
  }),
  statuses: t.field({
    type: [StatusType],
    description: 'The flags and markers that its cells have, each once: the legend of a table.',
    args: langArg,
    resolve: async (slice, { lang }, { requestContext }) => {
      await slice.read();
      return requestContext.inTurns(statusesIn(slice, (view) => languageOf(view, lang)));
    },
  }),
}));
