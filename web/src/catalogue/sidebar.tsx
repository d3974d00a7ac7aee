import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import './sidebar.css';

/** As in the style of `.beside`. */
const WIDE = matchMedia('(width >= 52rem)');

/** What narrows a list. Where it cannot stand beside the list, it is folded, so that the list is in sight. */
export function Sidebar(props: { title: string; children: ComponentChildren }): JSX.Element {
  const { address } = usePage();
  const [isOpen, setOpen] = useState(WIDE.matches);
  useEffect(() => {
    const reset = (): void => setOpen(WIDE.matches);
    if (!WIDE.matches) reset();
    WIDE.addEventListener('change', reset);
    return () => WIDE.removeEventListener('change', reset);
  }, [address.query]);
  return (
    <details
      class="sidebar screen-only"
      open={isOpen}
      onToggle={({ currentTarget }) => setOpen(currentTarget.open)}
    >
      <summary>{props.title}</summary>
      {props.children}
    </details>
  );
}

interface Props {
  readonly href: string;
  readonly name: string;
  readonly count: number;
  readonly isCurrent: boolean;
}

export function CountedLink({ href, name, count, isCurrent }: Props): JSX.Element {
  const { lang } = usePage().address;
  return (
    <a href={href} aria-current={isCurrent} onClick={follow}>
      <span>{name}</span> <span class="count">{count.toLocaleString(lang)}</span>
    </a>
  );
}
