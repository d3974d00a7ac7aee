import { createContext, type JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { fill } from '../../../src/protocols/pages/words/index.js';
import { usePage } from '../shell/page.js';
import { markOf, type Footnote } from './footnotes.js';

/** What the marks in a table need from the lists of notes around it. */
export interface NoteLinks {
  readonly footnotes: ReadonlyMap<string, Footnote>;
  readonly idOf: (note: Footnote) => string;
  readonly goTo: (note: Footnote, from: HTMLElement) => void;
}

export const NoteContext = createContext<NoteLinks>({
  footnotes: new Map(),
  idOf: () => '',
  goTo: () => {},
});

/** Links to notes, to stand in a `sup`. */
export function NoteMarks({ notes }: { notes: readonly Footnote[] }): JSX.Element {
  const { words } = usePage();
  const { idOf, goTo } = useContext(NoteContext);
  return (
    <>
      {notes.map((note) => (
        <a
          key={note.number}
          class="note-mark"
          role="doc-noteref"
          href={`#${idOf(note)}`}
          title={note.text}
          aria-label={fill(words.noteNumber, { number: String(note.number) })}
          onClick={(event) => {
            // The note may not be drawn yet, and the address is to stay that of the view.
            event.preventDefault();
            goTo(note, event.currentTarget);
          }}
        >
          {markOf(note)}
        </a>
      ))}
    </>
  );
}
