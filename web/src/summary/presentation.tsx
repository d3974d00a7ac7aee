import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type {
  ExportFormat,
  FixedFragment,
  PresentationFragment,
} from '../api/operations.generated.js';
import { Chart } from '../chart/chart.js';
import type { Caption } from '../chart/image/caption.js';
import { DownloadMenu } from '../parts/download-menu.js';
import { Icon } from '../parts/icon.js';
import { Notice } from '../parts/notice.js';
import { Prose } from '../parts/prose.js';
import { usePage } from '../shell/page.js';
import { DataTable } from '../table/data-table.js';
import { holdsFigures, transpose, type Head } from '../table/table.js';
import { WithNotes } from '../table/with-notes.js';
import { FigureList } from './figure-list.js';
import { hrefWith } from './parameters.js';
import { captionOf, fixedOf, isAmong, tableOf, type DataPresentation } from './table-of.js';

interface Props<P> {
  readonly presentation: P;
  /** The nodes whose notes the page gives once, for all its figures. */
  readonly common: readonly FixedFragment[];
  /** What the page says of all its figures, for a saved image. */
  readonly origin: Omit<Caption, 'subtitle'>;
  readonly linkFor: (format: ExportFormat) => Promise<string | null>;
}

export function Presentation({ presentation, ...rest }: Props<PresentationFragment>): JSX.Element {
  const { words } = usePage();
  if (presentation.__typename === 'BrokenPresentation') {
    return (
      <Notice icon="warning" title={words.brokenPart}>
        <p lang="en">{presentation.message}</p>
      </Notice>
    );
  }
  if (presentation.__typename !== 'TextPresentation') {
    return <Figures presentation={presentation} {...rest} />;
  }
  const { textKind, content } = presentation;
  if (textKind === 'INFO') return <Prose text={content} />;
  const Rank = ({ SUBTITLE: 'h2', SUBTITLE1: 'h2', SUBTITLE2: 'h3', SUBTITLE3: 'h4' } as const)[
    textKind
  ];
  return <Rank>{content}</Rank>;
}

function Figures({ presentation, common, origin, linkFor }: Props<DataPresentation>): JSX.Element {
  const { address, words } = usePage();
  const [asTable, setAsTable] = useState(false);
  const { table, plot, shown } = useMemo(() => {
    const table = tableOf(presentation);
    if (presentation.__typename === 'TablePresentation') return { table, shown: table };
    // Categories are the more numerous as a rule, so they go down.
    return { table, plot: { ...presentation, table }, shown: transpose(table) };
  }, [presentation]);
  const subjects = useMemo(
    () => fixedOf(presentation).filter((node) => !isAmong(common, node)),
    [presentation],
  );
  const caption = captionOf(presentation);
  const label = caption || words.table;
  const drillHref = ({ drillParameter, node }: Head): string | undefined =>
    drillParameter ? hrefWith(address, { [drillParameter]: [node] }) : undefined;

  const hasFigures = holdsFigures(table);
  const isDrawable = plot && hasFigures && (plot.kind !== 'MAP' || Boolean(plot.map?.shapes));
  function body(): JSX.Element {
    if (!hasFigures && (plot || table.figures.length === 0)) {
      return <Notice icon="table" title={words.noFigures} />;
    }
    if (!isDrawable || asTable)
      return <DataTable table={shown} label={label} drillHref={drillHref} />;
    if (plot.kind === 'LIST') return <FigureList table={table} drillHref={drillHref} />;
    const about = { ...origin, subtitle: caption, subjects: [...origin.subjects, ...subjects] };
    return <Chart {...{ plot, drillHref }} label={`${words.chart}: ${label}`} caption={about} />;
  }

  return (
    <figure class="report-figure">
      <figcaption>
        <span class="muted">{caption}</span>
        <span class="screen-only">
          {isDrawable && (
            <button type="button" class="quiet" onClick={() => setAsTable(!asTable)}>
              <Icon name={asTable ? 'bar' : 'table'} />
              {asTable ? words.chart : words.table}
            </button>
          )}
          <DownloadMenu linkFor={linkFor} isCompact />
        </span>
      </figcaption>
      <WithNotes
        subjects={subjects}
        table={shown}
        hasMarks={!isDrawable || asTable || plot.kind === 'LIST'}
      >
        {body()}
      </WithNotes>
    </figure>
  );
}
