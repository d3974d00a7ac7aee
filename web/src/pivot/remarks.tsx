import type { JSX } from 'preact';
import { MEASURE } from '../../../src/model/dataset.js';
import { fill } from '../../../src/protocols/pages/words/index.js';
import { MAX_QUERY } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import type { Table } from '../table/table.js';
import { dimensionOf, hierarchyOf, type Cube } from './cube.js';
import { replaced } from './edits.js';
import type { Layer } from './layer.js';
import type { Pivot } from './load.js';
import { useViews } from './use-views.js';
import { BLANK, queryOf, type Choice } from './view.js';

interface Props {
  readonly cube: Cube;
  readonly pivot: Pivot;
  /** What is left of the pivot's table when rows and columns have been hidden. */
  readonly shown: Table;
}

/** Says which dimensions are shown only in part, and what must be known of a calculation. */
export function Remarks({ cube, pivot, shown }: Props): JSX.Element {
  const { address, words } = usePage();
  const { hrefOf } = useViews();
  const { view, table } = pivot;
  const layers = [...view.rows, ...view.columns];
  const hides = (side: 'rows' | 'columns'): boolean => shown[side].length !== table?.[side].length;
  // A map draws every place.
  const hasHidden = view.chart !== 'map' && (hides('rows') || hides('columns'));
  return (
    <>
      {cautionsOf(cube, pivot, address.lang).map((text) => (
        <p key={text} class="banner caution">
          {text}
        </p>
      ))}
      <ul class="extents muted">
        {layers.map((layer, index) => {
          const whole = wholeOf(cube, layer);
          if (!whole) return null;
          const values = sizesOf(cube, layer, whole.size, address.lang);
          return (
            <li key={index}>
              {fill(layer.isLatest ? words.latestShown : words.partShown, values)}{' '}
              <a
                class="screen-only"
                href={hrefOf(replaced(view, layer, whole.choice))}
                aria-label={`${words.showAll}: ${values['name']}`}
                onClick={follow}
              >
                {words.showAll}
              </a>
            </li>
          );
        })}
        {hasHidden && (
          <li>
            {[view.omitEmpty && words.emptyHidden, view.omitZero && words.zerosHidden]
              .filter(Boolean)
              .join(' ')}{' '}
            <a
              class="screen-only"
              href={hrefOf({ ...view, omitEmpty: false, omitZero: false, sort: null })}
              onClick={follow}
            >
              {words.showHidden}
            </a>
          </li>
        )}
      </ul>
    </>
  );
}

export function cautionsOf(cube: Cube, { view, calculated, table }: Pivot, lang: string): string[] {
  const { words } = cube;
  const isShare = calculated?.calculation.kind.startsWith('share');
  const isOutside = ({ value }: { value: number | null }): boolean =>
    value !== null && (value < 0 || value > 100);
  return [
    ...[...view.rows, ...view.columns].flatMap((one) =>
      one.size > one.nodes.length ? fill(words.clipped, sizesOf(cube, one, one.size, lang)) : [],
    ),
    ...(view.calculation && !calculated ? [words.notCalculated] : []),
    ...(calculated?.cautions ?? []),
    ...(isShare && table?.figures.some((row) => row.some(isOutside)) ? [words.notParts] : []),
  ];
}

function sizesOf(cube: Cube, layer: Layer, all: number, lang: string): Record<string, string> {
  const { name } = dimensionOf(cube, layer.dimension);
  return { name, shown: layer.nodes.length.toLocaleString(lang), all: all.toLocaleString(lang) };
}

/** What a list of nodes is a part of: their level, or the measures. Undefined if it has them all. */
function wholeOf(cube: Cube, layer: Layer): { size: number; choice: Choice } | undefined {
  const { dimension, hierarchy, kind, nodes, anchor } = layer;
  if (kind !== 'list') return undefined;
  const { root, levels } = hierarchyOf(dimensionOf(cube, dimension), hierarchy);
  const place = { dimension, hierarchy };
  const measures = (dimension === MEASURE && cube.measures?.map(({ node }) => node)) || [];
  const listed: Choice = { ...place, kind: 'list', picked: measures };
  if (measures.length > 0 && queryOf({ ...BLANK, rows: [listed] }).length <= MAX_QUERY)
    return nodes.length < measures.length ? { size: measures.length, choice: listed } : undefined;

  // Nodes of several levels are the reader's own selection, and no part of any one list.
  const size = levels.find(({ key }) => key === anchor.level.key)?.size ?? 0;
  if (nodes.length >= size || nodes.some(({ level }) => level.key !== anchor.level.key))
    return undefined;
  const isTop = anchor.ancestors.length === 1 && size === root.childCount;
  const choice: Choice = isTop
    ? { ...place, kind: 'node', picked: [root] }
    : { ...place, kind: 'level', picked: [anchor] };
  return { size, choice };
}
