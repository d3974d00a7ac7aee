import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { hrefOfLine, type DrillHref } from '../chart/legend.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { Signs } from '../table/figure-cell.js';
import { marksOnHead } from '../table/footnotes.js';
import { detailOf } from '../table/measure.js';
import { NoteContext, NoteMarks } from '../table/note-marks.js';
import { Symbols } from '../table/symbols.js';
import { figureAt, type Table } from '../table/table.js';

/** Key figures: each name with its number in large type. */
export function FigureList({
  table,
  drillHref,
}: {
  table: Table;
  drillHref: DrillHref;
}): JSX.Element {
  const { words } = usePage();
  const { footnotes } = useContext(NoteContext);
  const entries = table.columns.flatMap((category, column) =>
    table.rows.map((series, row) => ({
      line: [...category, ...series],
      figure: figureAt(table, row, column),
    })),
  );
  return (
    <>
      <dl class="figure-list">
        {entries.map(({ line, figure }, index) => {
          const href = hrefOfLine(line, drillHref);
          const unit = line.find(({ node }) => node.measure)?.node.measure?.unit;
          const name = line.map(({ node }) => node.name).join(' · ');
          const marks = marksOnHead(
            footnotes,
            line.flatMap(({ node }) => node.notes),
          );
          const aside = figure.formatted === null ? [words.empty] : [unit, detailOf(figure)];
          return (
            <div key={index} class={figure.emphasized ? 'emphasized' : undefined}>
              <dt>
                {href ? (
                  <a href={href} onClick={follow}>
                    {name}
                  </a>
                ) : (
                  name
                )}
                <sup>
                  <NoteMarks notes={[...new Set(marks)]} />
                </sup>
              </dt>
              <dd>
                <strong>{figure.formatted}</strong>
                <Signs figure={figure} />{' '}
                <span class="muted">{aside.filter(Boolean).join(' ')}</span>
              </dd>
            </div>
          );
        })}
      </dl>
      <Symbols table={table} explainsEmpty={false} />
    </>
  );
}
