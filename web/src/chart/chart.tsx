import type { JSX } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { useAnswer } from '../api/use-answer.js';
import { Problem } from '../parts/failure.js';
import { Loading, Notice } from '../parts/notice.js';
import { navigate } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { describe } from './describe.js';
import type * as Library from './draw.js';
import type { Caption } from './image/caption.js';
import { SaveImage } from './image/save-image.js';
import { entriesOf, flagEntries } from './legend-entries.js';
import { hrefOfLine, Legend, type DrillHref } from './legend.js';
import { notesOn } from './notes.js';
import { panelsOf } from './panels.js';
import { heightOfBars, isHorizontal, type Panel, type Plot } from './plot.js';
import './chart.css';

export interface ChartProps {
  readonly plot: Plot;
  /** What a screen reader calls the chart. */
  readonly label: string;
  readonly caption: Caption;
  /** Shown under the chart. */
  readonly notes?: readonly string[];
  readonly drillHref: DrillHref;
}

const MAX_SERIES = 400;
const MAX_FIGURES = 20_000;

export function Chart(props: ChartProps): JSX.Element {
  const { words } = usePage();
  const { rows, columns } = props.plot.table;
  const isTooMuch = rows.length > MAX_SERIES || rows.length * columns.length > MAX_FIGURES;
  return isTooMuch ? <Notice icon="bar" title={words.tooMuchToDraw} /> : <Panels {...props} />;
}

function Panels({ plot, label, caption, notes: given = [], drillHref }: ChartProps): JSX.Element {
  const { address, words } = usePage();
  const reader = { lang: address.lang, words };
  const shapes = plot.map?.shapes;
  // ECharts is most of the app's script, so it is fetched when the first chart is shown.
  const { data, error } = useAnswer(async () => {
    const library = await import('./draw.js');
    return { library, shapes, atlas: shapes ? await library.atlasOf(shapes) : undefined };
  }, [shapes]);
  const loaded = data?.shapes === shapes ? data : undefined;
  const panels = useMemo(
    () => panelsOf(plot, reader).map((panel) => ({ ...panel, atlas: loaded?.atlas })),
    [plot, loaded],
  );
  // A browser does not fetch a module twice, and a new release may have replaced it.
  if (error) return <Problem error={error} retry={() => location.reload()} />;

  const notes = [...given, ...notesOn(panels, words)];
  return (
    <>
      <div class="chart">
        {panels.map((panel, index) => (
          <div key={index} class={panel.kind.toLowerCase()}>
            {panel.title && <p class="panel-title">{panel.title}</p>}
            <Drawing {...{ panel, label, drillHref }} library={loaded?.library} />
            <Legend class="legend" entries={entriesOf(panel, reader)} drillHref={drillHref} />
            <Legend
              class="flag-legend"
              entries={flagEntries(panel, reader)}
              drillHref={drillHref}
            />
          </div>
        ))}
      </div>
      <div class="chart-foot">
        <div class="muted">
          {notes.map((note) => (
            <p key={note}>{note}</p>
          ))}
        </div>
        {loaded && <SaveImage picture={{ ...caption, table: plot.table, panels, notes }} />}
      </div>
    </>
  );
}

interface DrawingProps extends Pick<ChartProps, 'label' | 'drillHref'> {
  readonly panel: Panel;
  readonly library: typeof Library | undefined;
}

function Drawing({ panel, library, label, drillHref }: DrawingProps): JSX.Element {
  const { address, words } = usePage();
  const reader = { lang: address.lang, words };
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!library || !element.current) return undefined;
    const { rows, columns } = panel.table;
    return library.draw(element.current, panel, {
      ...reader,
      actionAt(row, column) {
        const href = hrefOfLine([...(rows[row] ?? []), ...(columns[column] ?? [])], drillHref);
        return href === undefined ? undefined : () => navigate(href);
      },
    });
  }, [library, panel]);

  const text = `${label}. ${describe(panel, reader)}`;
  return (
    <div class={`drawing ${panel.kind.toLowerCase()}`} style={sizeOf(panel)}>
      {library ? <div ref={element} role="img" aria-label={text} /> : <Loading />}
    </div>
  );
}

/** The style sheet has the height of the other kinds. */
function sizeOf(panel: Panel): JSX.CSSProperties {
  if (isHorizontal(panel)) return { height: `${heightOfBars(panel)}rem` };
  const { left = 0, right = 0, low = 0, high = 0 } = panel.atlas?.frame ?? {};
  return high > low && right > left ? { aspectRatio: String((right - left) / (high - low)) } : {};
}
