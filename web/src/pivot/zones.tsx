import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { fill } from '../../../src/protocols/pages/words/index.js';
import { Icon } from '../parts/icon.js';
import { Menu } from '../parts/menu.js';
import { pageHref } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { notesOf } from '../table/table.js';
import { AboutNode } from './about-node.js';
import { dimensionOf, type Cube } from './cube.js';
import { canMove, moved, replaced, swapped, zoneOf } from './edits.js';
import { FigureOptions } from './figure-options.js';
import { Picker } from './picker.js';
import type { Layer } from './layer.js';
import { useViews } from './use-views.js';
import { ZONES, type View, type Zone } from './view.js';
import './zones.css';

interface Props {
  readonly cube: Cube;
  readonly view: View<Layer>;
}

const ICONS = { rows: 'rows', columns: 'columns', filters: 'filter' } as const;
const NAMES_LISTED = 3;

/** The dimensions, sorted into rows, columns and filters. Each can be dragged, or moved by menu. */
export function Zones({ cube, view }: Props): JSX.Element {
  const { address, words } = usePage();
  const { show } = useViews();
  const [isOpen, setOpen] = useState(false);
  const [dragged, setDragged] = useState<Layer | null>(null);

  function target(
    zone: Zone,
    before?: Layer,
  ): Pick<JSX.DOMAttributes<HTMLElement>, 'onDragOver' | 'onDrop'> {
    if (!dragged || !canMove(view, dragged, zone)) return {};
    return {
      onDragOver: (event) => event.preventDefault(),
      onDrop(event) {
        event.preventDefault();
        event.stopPropagation();
        setDragged(null);
        if (dragged !== before) show(moved(cube, view, dragged, zone, before));
      },
    };
  }

  return (
    <section class="zones screen-only" aria-label={words.changeView}>
      <button
        type="button"
        class="zones-toggle"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      >
        {words.changeView}
        <Icon name="down" />
      </button>
      <div class={dragged ? 'dragging' : undefined}>
        {ZONES.map((zone) => (
          <div key={zone} class="zone" role="group" aria-label={words[zone]} {...target(zone)}>
            <h2>
              <Icon name={ICONS[zone]} /> {words[zone]}
            </h2>
            {view[zone].map((layer, index, layers) => (
              <div
                key={`${layer.dimension} ${layers.findIndex((l) => l.dimension === layer.dimension) - index}`}
                class="card"
                draggable
                onDragStart={({ dataTransfer }) => {
                  dataTransfer?.setData('application/x-dimension', layer.dimension);
                  setDragged(layer);
                }}
                onDragEnd={() => setDragged(null)}
                {...target(zone, layer)}
              >
                <Card cube={cube} view={view} layer={layer} earlier={layers[index - 1]} />
              </div>
            ))}
            {view[zone].length === 0 && <p class="vacant muted">{words.dropHere}</p>}
          </div>
        ))}
        <FigureOptions cube={cube} view={view} />
        <button type="button" class="quiet" onClick={() => show(swapped(view))}>
          <Icon name="swap" />
          {words.swap}
        </button>
        <a class="button quiet" href={pageHref(address, address.path)} onClick={follow}>
          <Icon name="close" />
          {words.reset}
        </a>
      </div>
    </section>
  );
}

function Card({
  cube,
  view,
  layer,
  earlier,
}: Props & { layer: Layer; earlier?: Layer }): JSX.Element {
  const { address, words } = usePage();
  const { show } = useViews();
  const [dialog, setDialog] = useState<'picker' | 'about' | null>(null);
  const close = (): void => setDialog(null);
  const { name } = dimensionOf(cube, layer.dimension);
  const zone = zoneOf(view, layer);
  const { nodes } = layer;
  const described = zone === 'filters' && nodes.length === 1 ? nodes[0] : undefined;
  const summary =
    nodes.length > NAMES_LISTED
      ? fill(words.selected, { count: nodes.length.toLocaleString(address.lang) })
      : nodes.map((node) => node.name).join(', ');

  return (
    <>
      <button type="button" class="pick" aria-haspopup="dialog" onClick={() => setDialog('picker')}>
        <span>
          <strong>{name}</strong> <span class="muted">{summary}</span>
        </span>
        <Icon name="down" />
      </button>
      {described && notesOf(described).length > 0 && (
        <button
          type="button"
          class="quiet square"
          aria-label={fill(words.about, { name: described.name })}
          onClick={() => setDialog('about')}
        >
          <Icon name="info" />
        </button>
      )}
      <Menu icon="more" label={fill(words.move, { name })} isCompact>
        {ZONES.filter((to) => to !== zone && canMove(view, layer, to)).map((to) => (
          <button key={to} type="button" onClick={() => show(moved(cube, view, layer, to))}>
            <Icon name={ICONS[to]} />
            {words[`moveTo.${to}`]}
          </button>
        ))}
        {earlier && zone !== 'filters' && (
          <button type="button" onClick={() => show(moved(cube, view, layer, zone, earlier))}>
            <Icon name="ascending" />
            {words.moveEarlier}
          </button>
        )}
      </Menu>
      {dialog === 'about' && described && (
        <AboutNode cube={cube} choice={layer} node={described} onClose={close} />
      )}
      {dialog === 'picker' && (
        <Picker
          cube={cube}
          layer={layer}
          isFilter={zone === 'filters'}
          onPick={(choice) => {
            close();
            show(replaced(view, layer, choice));
          }}
          onClose={close}
        />
      )}
    </>
  );
}
