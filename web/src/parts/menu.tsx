import type { ComponentChildren, JSX } from 'preact';
import { useId, useRef } from 'preact/hooks';
import { Icon, type IconName } from './icon.js';
import './overlays.css';

interface Props {
  readonly icon: IconName;
  readonly label: string;
  /** Shows the icon alone. */
  readonly isCompact?: boolean;
  readonly children: ComponentChildren;
}

/** A button that opens a short list. The browser closes it on Escape and on a click outside. */
export function Menu({ icon, label, isCompact, children }: Props): JSX.Element {
  const id = useId();
  const list = useRef<HTMLDivElement>(null);

  function place({ currentTarget }: JSX.TargetedMouseEvent<HTMLButtonElement>): void {
    const { left, bottom } = currentTarget.getBoundingClientRect();
    list.current?.style.setProperty('--left', `${left}px`);
    list.current?.style.setProperty('--top', `${bottom + scrollY}px`);
  }
  function closeOnChoice({ target }: Event): void {
    if (target instanceof Element && target.closest('a, button')) list.current?.hidePopover();
  }

  return (
    <>
      <button
        type="button"
        class={isCompact ? 'quiet square' : undefined}
        aria-label={isCompact ? label : undefined}
        popovertarget={id}
        onClick={place}
      >
        <Icon name={icon} />
        {!isCompact && label}
      </button>
      <div id={id} ref={list} class="menu" popover="auto" onClick={closeOnChoice}>
        {children}
      </div>
    </>
  );
}
