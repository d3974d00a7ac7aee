import { useMemo, useState } from 'preact/hooks';
import { required } from '../../../src/model/errors.js';
import { BranchDocument, TreeDocument, type Selection } from '../api/operations.generated.js';
import { useAnswer, type Answer } from '../api/use-answer.js';
import { useSettled } from '../parts/use-settled.js';
import type { Fetcher } from '../tree/chooser.js';
import { depthFirst, treeOf, type Entry, type TreeNode } from '../tree/tree.js';
import { dimensionOf, hierarchyOf, sizeOf, type Cube } from './cube.js';
import type { Layer } from './layer.js';

/** A tree of up to this many nodes is loaded whole, so that searching it needs no request. */
const MAX_WHOLE = 20_000;
/** Of a larger one, how many children of a node are loaded, and how many matches. */
const MAX_PART = 200;

export interface TreeAnswer extends Answer<TreeNode[]> {
  /** Null where the tree is whole. */
  readonly fetcher: Fetcher | null;
}

/**
 * The tree from which a layer's nodes are picked. A large tree grows as the reader opens and
 * searches it.
 */
export function useTree(cube: Cube, layer: Layer, hierarchy: string | null): TreeAnswer {
  const place = { dimension: layer.dimension, hierarchy };
  const isPart = sizeOf(hierarchyOf(dimensionOf(cube, layer.dimension), hierarchy)) >= MAX_WHOLE;
  const [opened, setOpened] = useState<string | null>(null);
  const [typed, setTyped] = useState('');
  const search = useSettled(typed);
  const known = useMemo(() => new Map<string, Entry>(), []);

  async function branch(select: Selection): Promise<Entry[]> {
    const nodes = (await cube.api.ask(BranchDocument, { ...cube.at, select })).cube?.nodes;
    return required(nodes).flatMap(({ ancestors, ...node }) => [...ancestors, node]);
  }
  async function matches(first: number): Promise<Entry[]> {
    const variables = { ...cube.at, ...place, isPart, first, search: search || null };
    const { nodes } = required((await cube.api.ask(TreeDocument, variables)).cube?.dimension);
    return nodes.flatMap(({ ancestors = [], ...node }) => [...ancestors, node]);
  }
  async function load(): Promise<TreeNode[]> {
    if (!isPart) return treeOf(await matches(MAX_WHOLE));
    const keys = opened === null ? null : [opened];
    const parts = await Promise.all([
      branch({ ...place, keys, children: true, first: MAX_PART }),
      known.size === 0 && hierarchy === layer.hierarchy ? branch(layer.selection) : [],
      search ? matches(MAX_PART) : [],
    ]);
    for (const entry of parts.flat()) known.set(entry.key, entry);
    return depthFirst(treeOf([...known.values()]));
  }

  const answer = useAnswer(load, [opened, search]);
  return { ...answer, fetcher: isPart ? { open: setOpened, search: setTyped } : null };
}
