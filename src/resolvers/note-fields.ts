// What the main schema and each dataset's own say alike of notes.
import type { Note } from '../model/notes.js';

export const NOTE_DESCRIPTION =
  'A footnote or a remark of the publisher. In a list, the mandatory ones come first.';

export const NOTE_FIELDS = {
  text: {
    description: 'Plain text, which may have several lines.',
    resolve: ({ text }: Note) => text,
  },
  mandatory: {
    description: 'It must be shown with the figures.',
    resolve: ({ mandatory }: Note) => mandatory,
  },
};
