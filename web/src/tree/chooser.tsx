import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { fill } from '../../../src/protocols/pages/words/index.js';
import { Notice } from '../parts/notice.js';
import { SearchBox } from '../parts/search-box.js';
import { usePage } from '../shell/page.js';
import { TreeList } from './tree-list.js';
import { ancestorsOf, keysOf, search, unfolded, type TreeNode } from './tree.js';
import './tree.css';

/** Loads more nodes as the reader opens and searches, where `nodes` is only a part of a tree. */
export interface Fetcher {
  readonly open: (key: string) => void;
  readonly search: (text: string) => void;
}

interface Props {
  readonly label: string;
  /** Depth first. */
  readonly nodes: readonly TreeNode[];
  readonly chosen: readonly { readonly key: string }[];
  readonly isMultiple: boolean;
  /** Whether choosing nothing is a choice. */
  readonly isOptional?: boolean;
  readonly levels?: readonly {
    readonly key: string;
    readonly name: string;
    readonly size: number;
  }[];
  readonly fetcher?: Fetcher | null;
  readonly isPickable?: (node: TreeNode) => boolean;
  /** Whether the URL can hold a choice. */
  readonly fits: (nodes: readonly TreeNode[]) => boolean;
  readonly onChoose: (nodes: readonly TreeNode[]) => void;
  readonly onCancel: () => void;
}

/** The inside of a dialog for choosing nodes: a search box, shortcuts and a tree. */
export function Chooser(props: Props): JSX.Element {
  const { nodes, isMultiple, isOptional, onChoose, levels = [], isPickable = () => true } = props;
  const { fetcher } = props;
  const { address, words } = usePage();
  const count = (size: number): string => size.toLocaleString(address.lang);
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => element.current?.querySelector('input')?.focus(), []);

  const [text, setText] = useState('');
  const [selected, setSelected] = useState(() => new Set(keysOf(props.chosen)));
  const picked = useMemo(() => nodes.filter(({ key }) => selected.has(key)), [nodes, selected]);
  const [open, setOpen] = useState(
    () => new Set(keysOf([...nodes.slice(0, 1), ...ancestorsOf(picked)])),
  );
  const found = useMemo(() => (text.trim() ? search(nodes, text.trim()) : null), [nodes, text]);
  const inSight = useMemo(() => {
    if (!found) return unfolded(nodes, open);
    const shown = new Set([...found, ...ancestorsOf(found)]);
    return nodes.filter((node) => shown.has(node));
  }, [nodes, open, found]);
  const fits = useMemo(() => picked.length === 0 || props.fits(picked), [picked]);

  function select(chosen: readonly TreeNode[]): void {
    setSelected(new Set(keysOf(chosen.filter(isPickable))));
    setOpen(new Set([...open, ...keysOf(ancestorsOf(chosen))]));
  }
  function type(typed: string): void {
    setText(typed);
    fetcher?.search(typed.trim());
  }
  function fold({ key }: TreeNode): void {
    setOpen(toggled(open, key));
    fetcher?.open(key);
  }
  const wholes = [
    ...levels.map(({ key, name, size }) => ({
      name: `${name} (${count(size)})`,
      act: () => select(nodes.filter(({ level }) => level?.key === key)),
    })),
    { name: words.selectAll, act: () => select(nodes) },
  ];
  const shortcuts = isMultiple
    ? [
        ...(found
          ? [{ name: words.selectFound, act: () => select([...picked, ...found]) }]
          : wholes.filter(() => !fetcher)),
        { name: words.clear, act: () => select([]) },
      ]
    : [{ name: words.all, act: () => onChoose([]) }].filter(() => isOptional);

  return (
    <div ref={element} class="chooser">
      <SearchBox label={words.search} value={text} onChange={type} />
      {fetcher && <p class="muted">{words.partListed}</p>}
      <div class="shortcuts">
        {shortcuts.map(({ name, act }) => (
          <button key={name} type="button" onClick={act}>
            {name}
          </button>
        ))}
      </div>
      {inSight.length === 0 ? (
        <Notice icon="search" title={words.noResults} />
      ) : (
        <TreeList
          key={text}
          label={props.label}
          nodes={inSight}
          selected={selected}
          isMultiple={isMultiple}
          isPickable={isPickable}
          onPick={(node) =>
            isMultiple ? setSelected(toggled(selected, node.key)) : onChoose([node])
          }
          onFold={fold}
        />
      )}
      {isMultiple && (
        <div class="chooser-actions">
          <p role="status">
            {fits ? fill(words.selected, { count: count(picked.length) }) : words.tooManyPicked}
          </p>
          <button type="button" onClick={props.onCancel}>
            {words.cancel}
          </button>
          <button
            type="button"
            class="primary"
            disabled={!fits || (picked.length === 0 && !isOptional)}
            onClick={() => onChoose(picked)}
          >
            {words.apply}
          </button>
        </div>
      )}
    </div>
  );
}

function toggled<T>(set: ReadonlySet<T>, item: T): Set<T> {
  const copy = new Set(set);
  if (!copy.delete(item)) copy.add(item);
  return copy;
}
