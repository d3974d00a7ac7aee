import type { ComponentChildren, JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { pageTitle } from '../../../src/protocols/pages/page-settings.js';
import { pageHref } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import './heading.css';

interface Props {
  readonly title: string;
  /** Those of the page's dataset, for the language switch. */
  readonly languages?: readonly string[] | null;
  readonly children?: ComponentChildren;
}

const LONG_TITLE = 70;

/** The breadcrumbs and the page's title, which the browser's tab gets too. */
export function Heading({ title, languages, children }: Props): JSX.Element {
  const { address, site, words, setLanguages } = usePage();
  useEffect(() => {
    document.title = pageTitle(title, site.name);
  }, [title]);
  useEffect(() => {
    setLanguages(languages ?? []);
    return () => setLanguages(undefined);
  }, [languages?.join()]);
  const above = [words.statistics, ...address.path].slice(0, -1);
  return (
    <div class="heading">
      {above.length > 0 && (
        <Trail
          label={words.youAreHere}
          steps={above.map((name, depth) => ({
            name,
            href: pageHref(address, address.path.slice(0, depth)),
          }))}
        />
      )}
      <h1 class={title.length > LONG_TITLE ? 'long' : undefined}>{title}</h1>
      {children}
    </div>
  );
}

export interface Step {
  readonly name: string;
  /** None on the step where the reader is. */
  readonly href?: string;
}

export function Trail({ label, steps }: { label: string; steps: readonly Step[] }): JSX.Element {
  return (
    <nav class="trail screen-only" aria-label={label}>
      <ol>
        {steps.map(({ name, href }, index) => (
          <li key={index}>
            {href === undefined ? (
              <span aria-current="true">{name}</span>
            ) : (
              <a href={href} onClick={follow}>
                {name}
              </a>
            )}
          </li>
        ))}
      </ol>
    </nav>
  );
}
