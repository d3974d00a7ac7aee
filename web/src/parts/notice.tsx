import type { ComponentChildren, JSX } from 'preact';
import { usePage } from '../shell/page.js';
import { Icon, type IconName } from './icon.js';
import './notice.css';

interface Props {
  readonly icon: IconName;
  readonly title: string;
  readonly role?: 'status' | 'alert';
  readonly children?: ComponentChildren;
}

/** Stands where content would, and says why there is none. */
export function Notice({ icon, title, role = 'status', children }: Props): JSX.Element {
  return (
    <div class="notice" role={role}>
      <Icon name={icon} />
      <p class="notice-title">{title}</p>
      {children}
    </div>
  );
}

export function Loading(): JSX.Element {
  return (
    <p class="loading" role="status">
      {usePage().words.loading}
    </p>
  );
}
