import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { fill } from '../../../src/protocols/pages/words/index.js';
import { Problem } from '../parts/failure.js';
import { Trail } from '../parts/heading.js';
import { Notice } from '../parts/notice.js';
import { usePage } from '../shell/page.js';
import { DataTable } from '../table/data-table.js';
import { subjectsOf, type Subject } from '../table/footnotes.js';
import { holdsFigures, type Head, type Table } from '../table/table.js';
import { WithNotes } from '../table/with-notes.js';
import { AboutNode } from './about-node.js';
import { arrange, latestColumn, nextSort } from './arrange.js';
import { dimensionOf, type Cube } from './cube.js';
import { drilled } from './edits.js';
import type { Pivot } from './load.js';
import { PivotChart } from './pivot-chart.js';
import type { Layer } from './layer.js';
import { Remarks } from './remarks.js';
import { titleOf } from './title.js';
import { useViews } from './use-views.js';
import type { View } from './view.js';

interface Props {
  readonly cube: Cube;
  readonly pivot: Pivot;
  readonly retry: () => void;
}

export function Result({ cube, pivot, retry }: Props): JSX.Element {
  const { address, words } = usePage();
  const { view, plan, error } = pivot;
  const table = useMemo(() => pivot.table && arrange(pivot.table, view), [pivot]);
  const subjects = useMemo(
    () => [...subjectsOf(cube), ...view.filters.flatMap(({ nodes }) => nodes)],
    [pivot],
  );
  if (error) return <Problem error={error} retry={retry} />;
  if (!table) {
    return (
      <Notice
        icon="table"
        title={fill(words.tooLarge, { count: plan.size.toLocaleString(address.lang) })}
      >
        <p>{words.narrowDown}</p>
      </Notice>
    );
  }
  const [measure, place] = titleOf(cube, pivot);
  const title = [measure, place].filter(Boolean).join(' · ') || cube.name;
  return (
    <>
      <h2 class={measure || place ? 'result-title' : 'unseen'} aria-live="polite">
        {measure || place ? measure : title} <span class="muted">{place}</span>
      </h2>
      <Remarks cube={cube} pivot={pivot} shown={table} />
      <Trails cube={cube} view={view} />
      <WithNotes subjects={subjects} table={table} hasMarks={!view.chart}>
        {!holdsFigures(table) && <Notice icon="table" title={words.noFigures} />}
        {table.figures.length > 0 && <Figures {...{ cube, pivot, table, subjects, title }} />}
      </WithNotes>
    </>
  );
}

/** Breadcrumbs for each dimension that has been drilled into. */
function Trails({ cube, view }: { cube: Cube; view: View<Layer> }): JSX.Element {
  const { hrefOf } = useViews();
  const deep = [...view.rows, ...view.columns].filter(
    ({ kind, anchor }) => kind === 'node' && anchor.ancestors.length > 0,
  );
  return (
    <div class="trails">
      {deep.map((layer, index) => {
        const above = layer.anchor.ancestors.map((node) => {
          return { name: node.name, href: hrefOf(drilled(view, layer, node)) };
        });
        const label = dimensionOf(cube, layer.dimension).name;
        return <Trail key={index} label={label} steps={[...above, { name: layer.anchor.name }]} />;
      })}
    </div>
  );
}

interface FiguresProps {
  readonly cube: Cube;
  readonly pivot: Pivot;
  readonly table: Table;
  readonly subjects: readonly Subject[];
  readonly title: string;
}

function Figures({ cube, pivot, table, subjects, title }: FiguresProps): JSX.Element | null {
  const { view } = pivot;
  const { hrefOf, show } = useViews();
  const [about, setAbout] = useState<Head | null>(null);
  const layersOn = ({ dimension }: Head): Layer[] =>
    [...view.rows, ...view.columns].filter((layer) => layer.dimension === dimension.key);

  function drillHref(head: Head): string | undefined {
    const [layer] = layersOn(head);
    const isOpen = layer?.kind === 'node' && layer.anchor.key === head.node.key;
    if (!layer || isOpen || head.node.childCount === 0) return undefined;
    return hrefOf(drilled(view, layer, head.node));
  }

  if (view.chart) {
    return holdsFigures(table) ? (
      <PivotChart {...{ cube, pivot, table, subjects, drillHref }} label={title} />
    ) : null;
  }
  const aboutLayer = about && layersOn(about)[0];
  return (
    <>
      <DataTable
        table={table}
        label={title}
        startColumn={view.sort?.by === 'row' ? undefined : latestColumn(table)}
        isCalculated={pivot.calculated !== null}
        showCodes={view.showCodes}
        drillHref={drillHref}
        onAbout={setAbout}
        sorting={{
          current: view.sort,
          onSort: (by, index) => show({ ...view, sort: nextSort(view.sort, by, index) }),
        }}
      />
      {aboutLayer && (
        <AboutNode
          cube={cube}
          choice={aboutLayer}
          node={about.node}
          onClose={() => setAbout(null)}
        />
      )}
    </>
  );
}
