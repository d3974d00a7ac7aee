// Each change that a reader can make to a view. One that moves lines about drops the sorting.
import { MEASURE } from '../../../src/model/dataset.js';
import { withDrawn } from '../chart/pivot/settings.js';
import { dimensionOf, hierarchyOf, holdsValues, type Cube } from './cube.js';
import type { Layer } from './layer.js';
import { choiceAt, type Choice, type View, type Zone } from './view.js';

export function zoneOf(view: View, choice: Choice): Zone {
  if (view.rows.includes(choice)) return 'rows';
  return view.columns.includes(choice) ? 'columns' : 'filters';
}

/** New nodes for a row or column also lift a filter that narrowed it. */
export function replaced(view: View, old: Choice, choice: Choice): View {
  const swap = (one: Choice): Choice => (one === old ? choice : one);
  const stays = (one: Choice): boolean => one === old || one.dimension !== old.dimension;
  return {
    ...withDrawn(view, old.dimension, []),
    rows: view.rows.map(swap),
    columns: view.columns.map(swap),
    filters: view.filters.filter(stays).map(swap),
    sort: view.filters.includes(old) || isSortedAcross(view, old) ? view.sort : null,
  };
}

/** Whether a choice is on the side of the table whose lines the sorting reorders. */
function isSortedAcross(view: View, choice: Choice): boolean {
  return view[view.sort?.by === 'row' ? 'columns' : 'rows'].includes(choice);
}

export function drilled(view: View, layer: Choice, node: Choice['picked'][number]): View {
  return replaced(view, layer, { ...layer, kind: 'node', picked: [node] });
}

export function swapped(view: View): View {
  const { rows, columns, sort } = view;
  const by = sort?.by === 'row' ? 'column' : 'row';
  return { ...view, rows: columns, columns: rows, sort: sort && { ...sort, by } };
}

/** A table needs one dimension at least. */
export function canMove(view: View, layer: Choice, to: Zone): boolean {
  const others = [...view.rows, ...view.columns].filter((c) => c.dimension !== layer.dimension);
  return to !== 'filters' || others.length > 0;
}

/** Moves a dimension to a zone: before the choice `before`, or to the end. */
export function moved(cube: Cube, view: View<Layer>, layer: Layer, to: Zone, before?: Layer): View {
  const isOther = ({ dimension }: Choice): boolean => dimension !== layer.dimension;
  const shown = [...view.rows, ...view.columns].filter((one) => !isOther(one));
  const narrowing = view.filters.filter((one) => !isOther(one) && shown.length > 0);
  const rest: Record<Zone, Choice[]> = {
    rows: view.rows.filter(isOther),
    columns: view.columns.filter(isOther),
    filters: view.filters.filter(isOther),
  };
  if (to === 'filters') {
    rest.filters.push(...(view.filters.includes(layer) ? [layer] : asFilter(cube, layer)));
  } else {
    const at = rest[to].findIndex((one) => one === before);
    rest[to].splice(
      at < 0 ? Infinity : at,
      0,
      ...(shown.length > 0 ? shown : [asAxis(cube, layer)]),
    );
    rest.filters.push(...narrowing);
  }
  return { ...view, ...rest, sort: null };
}

/** Turns an axis into a filter: on the node drilled to, or the only one shown, or else the default. */
function asFilter(cube: Cube, layer: Layer): Choice[] {
  const { dimension, kind, anchor, nodes } = layer;
  if (dimension === MEASURE) {
    return nodes
      .filter((node) => node.measure)
      .slice(0, 1)
      .map((node) => choiceAt(MEASURE, node));
  }
  const isDrilled = kind === 'node' && anchor.ancestors.length > 0;
  const isKept = isDrilled || nodes.length === 1;
  const hasValues = holdsValues(dimensionOf(cube, dimension), anchor.key, anchor.childCount);
  return isKept && hasValues ? [{ ...layer, kind: 'node', picked: [anchor] }] : [];
}

/** Turns a filter into an axis: of its node's children, or of its siblings if it has none. */
function asAxis(cube: Cube, layer: Layer): Choice {
  const { dimension, hierarchy, anchor, nodes } = layer;
  if (nodes.length > 1) return layer;
  const { root } = hierarchyOf(dimensionOf(cube, dimension), hierarchy);
  const top = anchor.childCount > 0 ? anchor : (anchor.ancestors.at(-1) ?? root);
  return { ...choiceAt(dimension, top), hierarchy };
}
