import type { LayerFragment, LayoutFragment, Selection } from '../api/operations.generated.js';
import type { Member } from '../table/table.js';
import { parseSettings, type Choice, type View } from './view.js';

/** A choice whose nodes have been looked up. */
export interface Layer extends Choice, Pick<LayerFragment, 'anchor' | 'isLatest' | 'clippedFrom'> {
  readonly nodes: readonly Member[];
  /** The shortest way to ask the API for those nodes. */
  readonly selection: Selection;
}

const KINDS = { NODE: 'node', LEVEL: 'level', LIST: 'list' } as const;

export function viewOf({ parameters, rows, columns, filters }: LayoutFragment): View<Layer> {
  return {
    ...parseSettings(parameters),
    rows: rows.map(layerOf),
    columns: columns.map(layerOf),
    filters: filters.map(layerOf),
  };
}

function layerOf(layer: LayerFragment): Layer {
  const { dimension, hierarchy } = layer.selection;
  return { ...layer, dimension, hierarchy, kind: KINDS[layer.kind] };
}
