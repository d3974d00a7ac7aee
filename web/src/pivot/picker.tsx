import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { MEASURE } from '../../../src/model/dataset.js';
import { required } from '../../../src/model/errors.js';
import { Dialog } from '../parts/dialog.js';
import { Problem } from '../parts/failure.js';
import { Loading } from '../parts/notice.js';
import { MAX_QUERY } from '../shell/address.js';
import { usePage } from '../shell/page.js';
import { Chooser } from '../tree/chooser.js';
import { isParent, type TreeNode } from '../tree/tree.js';
import { dimensionOf, hierarchyOf, holdsValues, takesSets, type Cube } from './cube.js';
import type { Layer } from './layer.js';
import { useTree } from './use-tree.js';
import { BLANK, queryOf, type Choice } from './view.js';

interface Props {
  readonly cube: Cube;
  readonly layer: Layer;
  readonly isFilter: boolean;
  readonly onPick: (choice: Choice) => void;
  readonly onClose: () => void;
}

export function Picker(props: Props): JSX.Element {
  const { words } = usePage();
  const { name, hierarchies } = dimensionOf(props.cube, props.layer.dimension);
  const [hierarchy, setHierarchy] = useState(props.layer.hierarchy);
  return (
    <Dialog title={name} onClose={props.onClose}>
      {hierarchies.length > 1 && (
        <label class="hierarchy">
          {words.hierarchy}
          <select onChange={({ currentTarget }) => setHierarchy(currentTarget.value || null)}>
            {hierarchies.map(({ key, name }, at) => (
              <option key={key} value={at === 0 ? '' : key} selected={key === hierarchy}>
                {name}
              </option>
            ))}
          </select>
        </label>
      )}
      <Nodes key={hierarchy} {...props} hierarchy={hierarchy} />
    </Dialog>
  );
}

function Nodes(props: Props & Pick<Choice, 'hierarchy'>): JSX.Element {
  const { cube, layer, hierarchy, isFilter } = props;
  const dimension = dimensionOf(cube, layer.dimension);
  const { data: nodes, error, retry, fetcher } = useTree(cube, layer, hierarchy);
  if (error) return <Problem error={error} retry={retry} />;
  if (!nodes) {
    return (
      <div class="chooser">
        <Loading />
      </div>
    );
  }

  const isPickable = (node: TreeNode): boolean =>
    holdsValues(dimension, node.key, Number(isParent(node)));
  const standsFor = (top: TreeNode): TreeNode[] =>
    isFilter ? [top] : [...top.children, top].filter((node) => node !== top || isPickable(top));
  const choiceOf = (picked: readonly TreeNode[]): Choice => ({
    dimension: dimension.key,
    hierarchy,
    ...(fetcher ? { kind: 'list', picked } : shortest(picked, nodes, standsFor)),
  });
  return (
    <Chooser
      label={dimension.name}
      nodes={nodes}
      fetcher={fetcher}
      chosen={hierarchy === layer.hierarchy ? layer.nodes : []}
      isMultiple={!isFilter || takesSets(cube, dimension.key)}
      levels={dimension.key === MEASURE ? [] : hierarchyOf(dimension, hierarchy).levels}
      isPickable={isPickable}
      fits={(picked) => queryOf({ ...BLANK, rows: [choiceOf(picked)] }).length <= MAX_QUERY}
      onChoose={(picked) => props.onPick(choiceOf(picked))}
      onCancel={props.onClose}
    />
  );
}

/**
 * Names the picked nodes as a node's children or a level if it can: the URL is shorter, and takes
 * in the nodes of later runs.
 */
function shortest(
  picked: readonly TreeNode[],
  all: readonly TreeNode[],
  standsFor: (top: TreeNode) => TreeNode[],
): Pick<Choice, 'kind' | 'picked'> {
  const first = required(picked[0]);
  const selected = new Set(picked);
  const isJust = (nodes: readonly TreeNode[]): boolean =>
    nodes.length === selected.size && nodes.every((node) => selected.has(node));
  const top = [first, first.parent].find((node) => node && isJust(standsFor(node)));
  if (top) return { kind: 'node', picked: [top] };
  const isLevel = isJust(all.filter(({ level }) => level?.key === first.level?.key));
  return isLevel && picked.length > 1
    ? { kind: 'level', picked: [first] }
    : { kind: 'list', picked };
}
