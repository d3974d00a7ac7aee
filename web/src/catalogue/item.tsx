import type { JSX } from 'preact';
import type { ListedFragment } from '../api/operations.generated.js';
import { Icon } from '../parts/icon.js';
import { pageHref, SUMMARY } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';

interface Props {
  readonly kind: 'table' | 'report' | 'measure';
  readonly path: string;
  readonly query?: string;
  readonly name: string;
  readonly locked?: boolean;
  readonly detail?: string | null;
}

/** A link to a cube, a summary or a measure. */
export function Item({ kind, path, query, name, locked, detail }: Props): JSX.Element {
  const { address, words } = usePage();
  return (
    <li class={`item ${kind}-item`}>
      <Icon name={kind === 'measure' ? 'line' : kind} />
      <div>
        <a href={pageHref(address, path.split('/'), query)} onClick={follow}>
          {name}
        </a>
        <p class="muted">{detail ? `${words[kind]} · ${detail}` : words[kind]}</p>
      </div>
      {locked && (
        <span class="tag">
          <Icon name="locked" />
          {words.locked}
        </span>
      )}
    </li>
  );
}

export function SummaryItem(props: { summary: ListedFragment; detail?: string }): JSX.Element {
  const { path, name, shown } = props.summary;
  const page = path.replace(/[^/]*$/, (key) => SUMMARY + key);
  return (
    <Item kind="report" path={page} name={name} locked={shown?.locked} detail={props.detail} />
  );
}
