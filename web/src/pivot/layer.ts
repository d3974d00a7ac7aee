import { ApiError } from '../api/client.js';
import type { LayerFragment, LayoutFragment, Selection } from '../api/operations.generated.js';
import { parseSettings, type Choice, type View } from './view.js';

export type LayerNode = LayerFragment['nodes'][number];

/** A choice whose nodes have been looked up. */
export interface Layer
  extends Choice, Pick<LayerFragment, 'anchor' | 'isLatest' | 'namedTotal' | 'size'> {
  readonly nodes: readonly LayerNode[];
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

function layerOf({ selection, kind, ...layer }: LayerFragment): Layer {
  if (!isSelection(selection)) throw new ApiError('UNKNOWN', '');
  const { dimension, hierarchy = null } = selection;
  return { ...layer, selection, dimension, hierarchy, kind: KINDS[kind] };
}

/** GraphQL cannot answer with an input type, so the API gives one as JSON. */
function isSelection(json: unknown): json is Selection {
  return typeof json === 'object' && json !== null && 'dimension' in json;
}
