import type { JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Icon } from '../parts/icon.js';
import { remInPixels, useWindow } from '../parts/use-window.js';
import { isParent, type TreeNode } from './tree.js';

interface Props {
  readonly label: string;
  /** The nodes that are in sight, depth first. */
  readonly nodes: readonly TreeNode[];
  readonly selected: ReadonlySet<string>;
  readonly isMultiple: boolean;
  readonly isPickable: (node: TreeNode) => boolean;
  readonly onPick: (node: TreeNode) => void;
  readonly onFold: (node: TreeNode) => void;
}

/** In rem, as in tree.css. */
const ROW = 2.25;
const PAGE = 10;

/** A tree by the WAI-ARIA pattern, which draws only the rows that are near the view. */
export function TreeList(props: Props): JSX.Element {
  const { label, nodes, selected, isMultiple, isPickable, onPick, onFold } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const { start, end } = useWindow(scroller, 'down', nodes.length, ROW);
  const [current, setCurrent] = useState(() => nodes.find((node) => selected.has(node.key))?.key);
  const at = Math.max(
    0,
    nodes.findIndex(({ key }) => key === current),
  );
  const isOpen = (index: number): boolean => nodes[index + 1]?.parent === nodes[index];

  function goTo(index: number, margin = 0): void {
    const to = Math.max(0, Math.min(nodes.length - 1, index));
    setCurrent(nodes[to]?.key);
    const element = scroller.current;
    if (!element) return;
    const row = ROW * remInPixels();
    const lowest = (to + 1 + margin) * row - element.clientHeight;
    element.scrollTop = Math.min(to * row, Math.max(element.scrollTop, lowest));
  }
  useLayoutEffect(() => goTo(at, 4), []);

  function activate(node: TreeNode): void {
    setCurrent(node.key);
    if (isPickable(node)) onPick(node);
    else onFold(node);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const node = nodes[at];
    if (!node) return;
    const actions: Partial<Record<string, () => void>> = {
      ArrowDown: () => goTo(at + 1),
      ArrowUp: () => goTo(at - 1),
      PageDown: () => goTo(at + PAGE),
      PageUp: () => goTo(at - PAGE),
      Home: () => goTo(0),
      End: () => goTo(nodes.length),
      ArrowRight: () => (isOpen(at) ? goTo(at + 1) : onFold(node)),
      ArrowLeft: () => (isOpen(at) ? onFold(node) : goTo(nodes.indexOf(node.parent ?? node))),
      Enter: () => activate(node),
      ' ': () => activate(node),
    };
    const action = actions[event.key];
    if (action) event.preventDefault();
    action?.();
  }

  return (
    <div
      ref={scroller}
      class={isMultiple ? 'tree' : 'tree single'}
      role="tree"
      aria-label={label}
      aria-multiselectable={isMultiple}
      aria-activedescendant={at >= start && at < end ? `${id}-${at}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div
        role="none"
        style={{ height: `${nodes.length * ROW}rem`, paddingTop: `${start * ROW}rem` }}
      >
        {nodes.slice(start, end).map((node, offset) => (
          <div
            key={node.key}
            id={`${id}-${start + offset}`}
            class={start + offset === at ? 'current' : undefined}
            style={{ '--depth': node.depth }}
            role="treeitem"
            aria-level={node.depth + 1}
            aria-expanded={isParent(node) ? isOpen(start + offset) : undefined}
            aria-selected={isPickable(node) ? selected.has(node.key) : undefined}
            onClick={() => activate(node)}
          >
            <span
              class="twisty"
              onClick={(event) => {
                event.stopPropagation();
                onFold(node);
              }}
            >
              {isParent(node) && <Icon name="right" />}
            </span>
            <span class="name" title={node.name}>
              {node.name}
            </span>{' '}
            {node.code !== node.name && <span class="muted">{node.code}</span>}
          </div>
        ))}
      </div>
    </div>
  );
}
