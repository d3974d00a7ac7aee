import type { JSX } from 'preact';
import { useContext, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { fill } from '../../../src/protocols/pages/words/index.js';
import { Icon } from '../parts/icon.js';
import { Prose } from '../parts/prose.js';
import { usePage } from '../shell/page.js';
import { markOf, type Footnote } from './footnotes.js';
import { NoteContext } from './note-marks.js';
import { placeOf } from './note-place.js';
import type { Table } from './table.js';
import { useIsPrinting } from './use-is-printing.js';

/** The note that the reader has gone to, and the mark that led there. */
export interface Visit {
  readonly note: Footnote;
  readonly from: HTMLElement;
}

interface Shared {
  readonly table: Table;
  readonly hasMarks: boolean;
  readonly visit: Visit | null;
  readonly onReturn: () => void;
}

/** Every cell may have a note of its own, and a long list above would push the figures away. */
const LISTED = { above: 20, below: 30, more: 200, printed: 2000 };

export function NoteList(
  props: Shared & { notes: readonly Footnote[]; areMandatory?: boolean },
): JSX.Element {
  const { address, words } = usePage();
  const { notes, areMandatory, visit, ...shared } = props;
  const [count, setCount] = useState(areMandatory ? LISTED.above : LISTED.below);
  const first = notes.slice(0, useIsPrinting() ? Math.max(count, LISTED.printed) : count);
  const isBeyond = visit && notes.includes(visit.note, first.length);
  const listed = isBeyond ? [...first, visit.note] : first;
  const rest = notes.length - listed.length;
  const title = areMandatory ? words.mandatoryNotes : words.notes;
  return (
    <div class={areMandatory ? 'notes mandatory' : 'notes'} role="note" aria-label={title}>
      <p class="notes-title">
        {areMandatory && <Icon name="info" />}
        {title}
      </p>
      <ul>
        {listed.map((note) => (
          <Item
            key={note.text}
            note={note}
            visit={visit?.note === note ? visit : null}
            {...shared}
          />
        ))}
      </ul>
      {rest > 0 && (
        <button type="button" onClick={() => setCount(count + LISTED.more)}>
          {fill(words.moreNotes, { count: rest.toLocaleString(address.lang) })}
        </button>
      )}
    </div>
  );
}

function Item({
  note,
  table,
  hasMarks,
  visit,
  onReturn,
}: Shared & { note: Footnote }): JSX.Element {
  const { address, words } = usePage();
  const { idOf } = useContext(NoteContext);
  const item = useRef<HTMLLIElement>(null);
  useLayoutEffect(() => {
    if (visit) item.current?.focus();
  }, [visit]);
  const andMore = (count: number): string =>
    fill(words.andOthers, { count: count.toLocaleString(address.lang) });
  const place = useMemo(() => placeOf(note, table, andMore), [note]);
  const isMarked = hasMarks && note.number !== null;
  return (
    <li ref={item} id={isMarked ? idOf(note) : undefined} tabIndex={isMarked ? -1 : undefined}>
      {isMarked && <span class="note-number">{markOf(note)} </span>}
      <div>
        {place && <strong>{place}: </strong>}
        <Prose text={note.text} />{' '}
        {visit && (
          <button
            type="button"
            class="note-return"
            onClick={() => {
              visit.from.focus();
              onReturn();
            }}
          >
            {words.backToMark}
          </button>
        )}
      </div>
    </li>
  );
}
