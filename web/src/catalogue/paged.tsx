import type { ComponentChildren, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { fill } from '../../../src/protocols/pages/words/index.js';
import { Notice } from '../parts/notice.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { catalogueHref, PAGE_SIZE, parseParameters } from './parameters.js';

interface Props {
  readonly title: string;
  /** How many items there are on all pages. */
  readonly total: number;
  readonly size?: number;
  readonly isLoading: boolean;
  readonly children: ComponentChildren;
}

/** The page of a list that the address names, with links to the others. */
export function Paged({ title, total, size = PAGE_SIZE, isLoading, children }: Props): JSX.Element {
  const { address, words } = usePage();
  const parameters = parseParameters(address.query);
  const [{ page }, last] = [parameters, Math.max(1, Math.ceil(total / size))];
  const heading = useRef<HTMLHeadingElement>(null);

  function turn(event: JSX.TargetedMouseEvent<HTMLAnchorElement>): void {
    follow(event);
    if (!event.defaultPrevented) return;
    heading.current?.focus({ preventScroll: true });
    heading.current?.scrollIntoView();
  }
  const linkTo = (to: number, text: string, label?: string): JSX.Element => (
    <a
      class="button"
      href={catalogueHref(address, address.path, { ...parameters, page: to })}
      aria-label={label}
      aria-current={to === page ? 'page' : undefined}
      onClick={turn}
    >
      {text}
    </a>
  );
  const numbers = [...new Set([1, page - 1, page, page + 1, last])]
    .filter((one) => one >= 1 && one <= last)
    .sort((a, b) => a - b);
  return (
    <section class="paged">
      <h2 ref={heading} class="ruled" tabIndex={-1} aria-live="polite">
        {title}{' '}
        {last > 1 && page <= last && (
          <span class="muted">
            {fill(words.pageOf, { page: String(page), last: String(last) })}
          </span>
        )}
      </h2>
      <div aria-busy={isLoading}>
        {page > last ? <Notice icon="info" title={words.pastLastPage} /> : children}
      </div>
      {(last > 1 || page > 1) && (
        <nav class="pager screen-only" aria-label={words.pages}>
          {page > 1 && linkTo(Math.min(page - 1, last), words.previousPage)}
          <ol>
            {numbers.map((one, at) => (
              <li key={one} class={one - (numbers[at - 1] ?? 0) > 1 ? 'after-gap' : undefined}>
                {linkTo(one, String(one), fill(words.pageNumber, { page: String(one) }))}
              </li>
            ))}
          </ol>
          {page < last && linkTo(page + 1, words.nextPage)}
        </nav>
      )}
    </section>
  );
}
