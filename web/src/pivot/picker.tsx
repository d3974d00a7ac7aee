import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { MEASURE } from '../../../src/model/dataset.js';
import { present } from '../../../src/model/errors.js';
import { TreeDocument } from '../api/operations.generated.js';
import { useAnswer } from '../api/use-answer.js';
import { Dialog } from '../parts/dialog.js';
import { Problem } from '../parts/failure.js';
import { Loading } from '../parts/notice.js';
import { MAX_QUERY } from '../shell/address.js';
import { usePage } from '../shell/page.js';
import { Chooser } from '../tree/chooser.js';
import { treeOf, type TreeNode } from '../tree/tree.js';
import { dimensionOf, hierarchyOf, holdsValues, type Cube } from './cube.js';
import { takesSets, type Layer } from './resolve.js';
import { BLANK, queryOf, type Choice } from './view.js';

interface Props {
  readonly cube: Cube;
  readonly layer: Layer;
  readonly isFilter: boolean;
  readonly onPick: (choice: Choice) => void;
  readonly onClose: () => void;
}

/** The whole tree is loaded here and only here, so that searching it needs no request. */
export function Picker({ cube, layer, isFilter, onPick, onClose }: Props): JSX.Element {
  const { words } = usePage();
  const dimension = dimensionOf(cube, layer.dimension);
  const [hierarchy, setHierarchy] = useState(layer.hierarchy);
  const place = { dimension: dimension.key, hierarchy };
  const {
    data: nodes,
    error,
    isLoading,
    retry,
  } = useAnswer(async () => {
    const answer = await cube.api.ask(TreeDocument, { ...cube.at, ...place });
    return treeOf(present(answer.cube?.dimension).nodes);
  }, [hierarchy]);

  const isPickable = ({ key, children }: TreeNode): boolean =>
    holdsValues(dimension, key, children.length);
  const standsFor = (top: TreeNode): TreeNode[] =>
    isFilter ? [top] : [...top.children, top].filter((node) => node !== top || isPickable(top));
  const choiceOf = (picked: readonly TreeNode[]): Choice => ({
    ...place,
    ...shortest(picked, nodes ?? [], standsFor),
  });

  return (
    <Dialog title={dimension.name} onClose={onClose}>
      {dimension.hierarchies.length > 1 && (
        <label class="hierarchy">
          {words.hierarchy}
          <select onChange={({ currentTarget }) => setHierarchy(currentTarget.value || null)}>
            {dimension.hierarchies.map(({ key, name }, at) => (
              <option key={key} value={at === 0 ? '' : key} selected={key === hierarchy}>
                {name}
              </option>
            ))}
          </select>
        </label>
      )}
      {error && <Problem error={error} retry={retry} />}
      {isLoading && (
        <div class="chooser">
          <Loading />
        </div>
      )}
      {nodes && !isLoading && (
        <Chooser
          label={dimension.name}
          nodes={nodes}
          chosen={hierarchy === layer.hierarchy ? layer.nodes : []}
          isMultiple={!isFilter || takesSets(cube, dimension.key)}
          levels={dimension.key === MEASURE ? [] : hierarchyOf(dimension, hierarchy).levels}
          isPickable={isPickable}
          fits={(picked) => queryOf({ ...BLANK, rows: [choiceOf(picked)] }).length <= MAX_QUERY}
          onChoose={(picked) => onPick(choiceOf(picked))}
          onCancel={onClose}
        />
      )}
    </Dialog>
  );
}

/** A node's children or a whole level make a short URL, and one that takes in later runs' nodes. */
function shortest(
  picked: readonly TreeNode[],
  all: readonly TreeNode[],
  standsFor: (top: TreeNode) => TreeNode[],
): Pick<Choice, 'kind' | 'picked'> {
  const first = present(picked[0]);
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
