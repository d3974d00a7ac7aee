import type { JSX } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { useAnswer } from '../api/use-answer.js';
import { Problem } from '../parts/failure.js';
import { Loading, Notice } from '../parts/notice.js';
import { navigate } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { labelOf, partOf, transpose } from '../table/table.js';
import { hrefOfLine, Legend, type DrillHref } from './legend.js';
import { isHorizontal, type Plot } from './plot.js';
import './chart.css';

interface Props {
  readonly plot: Plot;
  /** What a screen reader calls the chart. */
  readonly label: string;
  readonly drillHref: DrillHref;
}

const OF_ONE_SERIES: readonly Plot['kind'][] = ['PIE', 'GAUGE', 'MAP'];
const MAX_SERIES = 400;
const MAX_FIGURES = 20_000;

export function Chart({ plot, ...props }: Props): JSX.Element {
  const { words } = usePage();
  const panels = useMemo(() => panelsOf(plot), [plot]);
  const { rows, columns } = plot.table;
  if (rows.length > MAX_SERIES || rows.length * columns.length > MAX_FIGURES) {
    return <Notice icon="bar" title={words.tooMuchToDraw} />;
  }
  return (
    <>
      <div class="chart">
        {panels.map((panel, index) => (
          <div key={index}>
            {OF_ONE_SERIES.includes(panel.kind) && (
              <p class="panel-title">{labelOf(panel.table.rows[0] ?? [])}</p>
            )}
            <Drawing plot={panel} {...props} />
            <Legend plot={panel} drillHref={props.drillHref} />
          </div>
        ))}
      </div>
      {panels.some(lacksParts) && <p class="muted">{words.sharesOfKnown}</p>}
    </>
  );
}

/** A pie or a gauge shows one series, so there is one for each. A map shows the first. */
function panelsOf(plot: Plot): Plot[] {
  const { kind } = plot;
  if (!OF_ONE_SERIES.includes(kind)) return [plot];
  const table =
    kind === 'PIE' && plot.table.columns.length === 1 ? transpose(plot.table) : plot.table;
  // No sector can stand for a negative figure.
  if (kind === 'PIE' && table.figures.flat().some(({ value }) => (value ?? 0) < 0)) {
    return [{ ...plot, table, kind: 'BAR', stacking: 'GROUP', horizontal: true }];
  }
  const columns = [...table.columns.keys()];
  const rows = kind === 'MAP' ? [0] : [...table.rows.keys()];
  return rows.map((row) => ({ ...plot, table: partOf(table, [row], columns) }));
}

/** Whether a chart shows wholes, and one of them has a part without a number. */
function lacksParts({ kind, stacking, table }: Plot): boolean {
  const showsWholes =
    kind === 'PIE' || (kind === 'BAR' && stacking !== 'GROUP' && table.rows.length > 1);
  return showsWholes && table.figures.flat().some(({ value }) => value === null);
}

function Drawing({ plot, label, drillHref }: Props): JSX.Element {
  const { address, words } = usePage();
  const element = useRef<HTMLDivElement>(null);
  // ECharts is most of the app's script, so it is fetched when the first chart is shown.
  const { data: library, error } = useAnswer(() => import('./draw.js'), []);
  useEffect(() => {
    if (!library || !element.current) return undefined;
    const { rows, columns } = plot.table;
    return library.draw(element.current, plot, {
      lang: address.lang,
      noData: words.empty,
      actionAt(row, column) {
        const href = hrefOfLine([...(rows[row] ?? []), ...(columns[column] ?? [])], drillHref);
        return href === undefined ? undefined : () => navigate(href);
      },
    });
  }, [library, plot]);

  // A browser does not fetch a module twice, and a new release may have replaced it.
  if (error) return <Problem error={error} retry={() => location.reload()} />;
  return (
    <div class={`drawing ${plot.kind.toLowerCase()}`} style={{ height: heightOf(plot) }}>
      {library ? <div ref={element} role="img" aria-label={label} /> : <Loading />}
    </div>
  );
}

/**
 * Horizontal bars need a height that grows with their number. The style sheet has the height of
 * the other kinds.
 */
function heightOf(plot: Plot): string | undefined {
  if (!isHorizontal(plot)) return undefined;
  const { rows, columns } = plot.table;
  const bars = plot.stacking === 'GROUP' ? rows.length : 1;
  const band = Math.max(columns.length > 12 ? 1.75 : 2.75, 0.75 + bars * 0.625);
  return `${Math.min(1000, 3 + columns.length * band)}rem`;
}
