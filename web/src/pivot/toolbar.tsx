import type { JSX } from 'preact';
import { hasShapes } from '../chart/pivot/map-view.js';
import { DownloadMenu } from '../parts/download-menu.js';
import { Icon } from '../parts/icon.js';
import { Menu } from '../parts/menu.js';
import { Share } from '../share/share.js';
import { pageHref } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import type { Cube } from './cube.js';
import type { Pivot } from './load.js';
import { downloadLink, graphiqlQuery } from './take-away.js';
import { useViews } from './use-views.js';

const FORMS = [
  { chart: null, icon: 'table', word: 'table' },
  { chart: 'bar', icon: 'bar', word: 'bars' },
  { chart: 'line', icon: 'line', word: 'lines' },
  { chart: 'map', icon: 'map', word: 'map' },
] as const;

interface Props {
  readonly cube: Cube;
  readonly pivot: Pivot;
}

export function Toolbar({ cube, pivot }: Props): JSX.Element {
  const { address, api, words } = usePage();
  const { hrefOf } = useViews();
  const { view } = pivot;
  const forms = FORMS.filter(({ chart }) => chart !== 'map' || cube.dimensions.some(hasShapes));
  const savedViews = cube.savedViews ?? [];
  const query = new URLSearchParams({ query: graphiqlQuery(cube, pivot) });
  return (
    <div class="toolbar screen-only">
      <nav class="segments" aria-label={words.showAs}>
        {forms.map(({ chart, icon, word }) => (
          <a
            key={word}
            class="button"
            href={hrefOf({ ...view, chart })}
            aria-current={chart === view.chart}
            onClick={follow}
          >
            <Icon name={icon} />
            {words[word]}
          </a>
        ))}
      </nav>
      <div class="toolbar-actions">
        {savedViews.length > 0 && (
          <Menu icon="saved" label={words.savedViews}>
            {savedViews.map(({ name, query }, index) => (
              <a key={index} href={pageHref(address, address.path, query)} onClick={follow}>
                {name}
              </a>
            ))}
          </Menu>
        )}
        <Options cube={cube} pivot={pivot} />
        <DownloadMenu linkFor={(format) => downloadLink(cube, pivot, format)}>
          <a href={`${api.endpoint}#${query}`} target="_blank">
            {words.openInGraphiql}
          </a>
        </DownloadMenu>
        <Share title={cube.name} cube={cube} runId={cube.dataset.runId} />
      </div>
    </div>
  );
}

function Options({ cube, pivot: { view, calculated } }: Props): JSX.Element {
  const { words } = usePage();
  const { show } = useViews();
  // Limits and sample sizes are those of the published figures.
  const measures = (!calculated && cube.measures?.map(({ node }) => node)) || [];
  const offered = [
    ...(['omitEmpty', 'omitZero', 'showCodes'] as const),
    ...(measures.some(({ lower, upper }) => lower ?? upper) ? (['showLimits'] as const) : []),
    ...(measures.some(({ n }) => n) ? (['showSampleSize'] as const) : []),
  ];
  return (
    <Menu icon="options" label={words.options}>
      {offered.map((option) => (
        <label key={option}>
          <input
            type="checkbox"
            checked={view[option]}
            onChange={() => show({ ...view, [option]: !view[option] })}
          />
          {words[option]}
        </label>
      ))}
    </Menu>
  );
}
