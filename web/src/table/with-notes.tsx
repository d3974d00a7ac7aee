import type { ComponentChildren, JSX } from 'preact';
import { useId, useMemo, useState } from 'preact/hooks';
import { footnotesOf, type Subject } from './footnotes.js';
import { NoteList, type Visit } from './note-list.js';
import { NoteContext, type NoteLinks } from './note-marks.js';
import type { Table } from './table.js';
import './notes.css';

interface Props {
  /** What all the figures are of. It and `table` should be memoized: they are searched for notes. */
  readonly subjects: readonly Subject[];
  readonly table?: Table;
  /** False where the figures are a chart, which has no marks. */
  readonly hasMarks?: boolean;
  readonly children: ComponentChildren;
}

const NO_TABLE: Table = { rows: [], columns: [], figures: [] };

/** Puts the mandatory notes above some figures and the others below, and links their marks. */
export function WithNotes(props: Props): JSX.Element {
  const { subjects, table = NO_TABLE, hasMarks = true, children } = props;
  const id = useId();
  const [visit, setVisit] = useState<Visit | null>(null);
  const { links, above, below } = useMemo(() => {
    const footnotes = footnotesOf(subjects, table);
    const links: NoteLinks = {
      footnotes,
      idOf: ({ number }) => `${id}-note-${number}`,
      goTo: (note, from) => setVisit({ note, from }),
    };
    const all = [...footnotes.values()];
    const above = all.filter(({ mandatory }) => mandatory);
    return { links, above, below: all.slice(above.length) };
  }, [subjects, table]);
  const shared = { table, hasMarks, visit, onReturn: () => setVisit(null) };
  return (
    <NoteContext.Provider value={links}>
      {above.length > 0 && <NoteList notes={above} areMandatory {...shared} />}
      {children}
      {below.length > 0 && <NoteList notes={below} {...shared} />}
    </NoteContext.Provider>
  );
}
