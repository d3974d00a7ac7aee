import type { ComponentChildren, JSX } from 'preact';
import type {
  ListedCubeFragment,
  ListedSummaryFragment,
  PlaceFragment,
} from '../api/operations.generated.js';
import { labelOf } from '../parts/heading.js';
import { Icon } from '../parts/icon.js';
import { Day } from '../parts/version.js';
import { pageHref, SUMMARY } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { Marked } from './marked.js';
import { rangeText } from './periods.js';
import './item.css';

interface Shared {
  /** Given where the list does not tell where the item stands. */
  readonly place?: PlaceFragment;
  readonly query?: string;
  readonly children?: ComponentChildren;
}

interface ItemProps extends Shared {
  readonly kind: 'table' | 'report';
  readonly path: string;
  readonly name: string;
  readonly locked?: boolean;
}

function Item({ kind, path, query, name, locked, place, children }: ItemProps): JSX.Element {
  const { address, words } = usePage();
  return (
    <li class={`item ${kind}-item`}>
      <Icon name={kind} />
      <div>
        <a class="title" href={pageHref(address, path.split('/'), query)} onClick={follow}>
          <Marked text={name} />
        </a>{' '}
        {locked && (
          <span class="tag">
            <Icon name="locked" />
            {words.locked}
          </span>
        )}
        {place && (
          <p class="muted">
            <Marked text={placeText(place)} />
          </p>
        )}
        {children}
      </div>
    </li>
  );
}

export function placeText({ subject, topics }: PlaceFragment): string {
  return [subject, ...topics].map(labelOf).join(' › ');
}

/** The publisher's number, or else the key, which a search finds too. */
export function idOf({ tableId, key }: ListedCubeFragment): string {
  return tableId ?? key.replace(/^fact_/, '');
}

interface CubeProps extends Shared {
  readonly cube: ListedCubeFragment;
  /** Shown where the source gives no date, in a list that is ordered by it. */
  readonly addedAt?: string | null;
}

export function CubeItem({ cube, addedAt, children, ...shared }: CubeProps): JSX.Element {
  const { address, words } = usePage();
  const { path, name, locked, description, periodRange, dimensionNames, sourceUpdated } = cube;
  const date = sourceUpdated ?? addedAt;
  return (
    <Item kind="table" path={path} name={name} locked={locked} {...shared}>
      {description && description !== name && (
        <p class="clamped">
          <Marked text={description} isExcerpt />
        </p>
      )}
      <dl class="facts muted">
        <Fact name={words.shortTableId}>
          <Marked text={idOf(cube)} />
        </Fact>
        {periodRange && <Fact name={words.periods}>{rangeText(periodRange, address.lang)}</Fact>}
        {date && (
          <Fact name={sourceUpdated ? words.updated : words.publishedHere}>
            <Day at={date} />
          </Fact>
        )}
        {dimensionNames.length > 0 && (
          <Fact name={words.dimensionNames}>
            <Marked
              text={dimensionNames.join(
                dimensionNames.some((one) => one.includes(',')) ? '; ' : ', ',
              )}
            />
          </Fact>
        )}
      </dl>
      {children}
    </Item>
  );
}

function Fact({ name, children }: { name: string; children: ComponentChildren }): JSX.Element {
  return (
    <div>
      <dt>{name}:</dt> <dd>{children}</dd>{' '}
    </div>
  );
}

export function SummaryItem(props: Shared & { summary: ListedSummaryFragment }): JSX.Element {
  const { words } = usePage();
  const { path, name, shown } = props.summary;
  const page = path.replace(/[^/]*$/, (key) => SUMMARY + key);
  return (
    <Item kind="report" path={page} name={name} locked={shown?.locked} place={props.place}>
      <p class="muted">{words.report}</p>
    </Item>
  );
}
