import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { PivotSort } from '../../../src/model/pivot-params.js';
import { fill } from '../../../src/protocols/pages/words/index.js';
import { Icon } from '../parts/icon.js';
import { indexesIn, type Range } from '../parts/use-window.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { marksOnHead } from './footnotes.js';
import { NoteContext, NoteMarks } from './note-marks.js';
import { classesOf, descriptionsOf, labelOf, titleAcross, unitAfter } from './table.js';
import type { Head, Line, Table } from './table.js';

type Side = PivotSort['by'];

export interface HeadOptions {
  readonly showCodes?: boolean;
  /** Where choosing a node leads, if anywhere. */
  readonly drillHref?: (head: Head) => string | undefined;
  readonly onAbout?: (head: Head) => void;
  readonly sorting?: {
    /** The index is that of the line as it is shown. */
    readonly current: PivotSort | null;
    readonly onSort: (by: Side, index: number) => void;
  };
}

interface Props {
  readonly table: Table;
  readonly range: Range;
  readonly options: HeadOptions;
}

export function ColumnHeads(props: Props & { gap: JSX.Element | null }): JSX.Element {
  const { words } = usePage();
  const { rows, columns } = props.table;
  const titles = (rows[0] ?? []).map(({ dimension }, layer) => (
    <th key={layer} class="title" scope="col" style={stuckAt(layer)}>
      {dimension.name}
    </th>
  ));
  const corner = titles.length > 0 && <td class="corner" colSpan={titles.length} />;
  const layers = Math.max(1, columns[0]?.length ?? 0);
  const across = titleAcross(props.table);
  return (
    <thead>
      {across && (
        <tr class="across" aria-rowindex={1}>
          {corner}
          {props.gap}
          <th class="outer" scope="col" colSpan={props.range.end - props.range.start}>
            <div>{across}</div>
          </th>
        </tr>
      )}
      {indexesIn({ start: 0, end: layers }).map((layer) => (
        <tr key={layer} aria-rowindex={layer + (across ? 2 : 1)}>
          {layer === layers - 1 ? titles : corner}
          {props.gap}
          {columns[0]?.length === 0 ? (
            <th class="inner" scope="col" aria-sort={orderOf(props.options, 'column', 0)}>
              <div>
                <SortButton {...props} side="column" index={0} name={words.value} />
                {words.value}
              </div>
            </th>
          ) : (
            indexesIn(props.range).map((index) => (
              <HeadCell key={index} {...props} side="column" index={index} layer={layer} />
            ))
          )}
        </tr>
      ))}
    </thead>
  );
}

export function RowHeads(props: Props & { index: number }): JSX.Element {
  const line = props.table.rows[props.index] ?? [];
  return (
    <>
      {line.map((_, layer) => (
        <HeadCell key={layer} {...props} side="row" layer={layer} />
      ))}
    </>
  );
}

function stuckAt(layer: number): { left: string } {
  return { left: `var(--left-${layer}, 0)` };
}

/** How many lines a head spans within the range. None where the line before it has the head. */
function spanOf(lines: readonly Line[], index: number, layer: number, range: Range): number {
  const outer = lines[index]?.slice(0, layer + 1) ?? [];
  if (outer.length === lines[index]?.length) return 1;
  const shares = (other: number): boolean =>
    outer.every(({ node }, at) => lines[other]?.[at]?.node.key === node.key);
  if (index > range.start && shares(index - 1)) return 0;
  let end = index + 1;
  while (end < range.end && shares(end)) end++;
  return end - index;
}

type Placed = Props & { side: Side; index: number };

function HeadCell(props: Placed & { layer: number }): JSX.Element | null {
  const { words } = usePage();
  const { footnotes } = useContext(NoteContext);
  const { table, options, side, index, layer } = props;
  const isRow = side === 'row';
  const lines = isRow ? table.rows : table.columns;
  const line = lines[index] ?? [];
  const head = line[layer];
  const span = spanOf(lines, index, layer, props.range);
  if (!head || span === 0) return null;

  const { name, code } = head.node;
  const isInner = layer === line.length - 1;
  const marks = marksOnHead(footnotes, head.node.notes);
  const href = options.drillHref?.(head);
  const sort = isInner && <SortButton {...props} name={labelOf(line)} />;
  return (
    <th
      class={`${isInner ? 'inner' : 'outer'} ${classesOf(head, head.isTotal)}`}
      scope={isRow ? 'row' : 'col'}
      rowSpan={isRow ? span : 1}
      colSpan={isRow ? 1 : span}
      style={{
        ...(isRow && { ...stuckAt(layer), '--indent': head.indent }),
        '--length': name.length,
      }}
      aria-sort={isInner ? orderOf(options, side, index) : undefined}
    >
      <div>
        {!isRow && sort}
        <span class="name" title={name}>
          {options.showCodes && code !== null && code !== name && <span class="code">{code} </span>}
          {href === undefined ? (
            name
          ) : (
            <a href={href} onClick={follow}>
              {name}
            </a>
          )}
          <span class="unit">{unitAfter(head.node)}</span>
        </span>
        {marks.length > 0 && (
          <sup>
            <NoteMarks notes={marks} />
          </sup>
        )}
        {options.onAbout && descriptionsOf(head.node).length > 0 && (
          <button
            type="button"
            class="quiet square screen-only"
            aria-label={fill(words.about, { name })}
            onClick={() => options.onAbout?.(head)}
          >
            <Icon name="info" />
          </button>
        )}
        {isRow && sort}
      </div>
    </th>
  );
}

function orderOf(
  { sorting }: HeadOptions,
  side: Side,
  index: number,
): 'ascending' | 'descending' | undefined {
  const sort = sorting?.current;
  if (sort?.by !== side || sort.index !== index) return undefined;
  return sort.order === 'ASC' ? 'ascending' : 'descending';
}

function SortButton(props: Placed & { name: string }): JSX.Element | null {
  const { words } = usePage();
  const { table, options, side, index, name } = props;
  const sorted = side === 'row' ? table.columns : table.rows;
  if (!options.sorting || sorted.length < 2) return null;
  return (
    <button
      type="button"
      class="quiet square sort screen-only"
      aria-label={fill(words.sortBy, { name })}
      onClick={() => options.sorting?.onSort(side, index)}
    >
      <Icon name={orderOf(options, side, index) ?? 'sortable'} />
    </button>
  );
}
