import type { ComponentChildren, JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { pageTitle } from '../../../src/protocols/pages/page-settings.js';
import type { PlaceFragment } from '../api/operations.generated.js';
import { catalogueHref } from '../catalogue/parameters.js';
import { pageHref, type Address } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import './heading.css';

interface Props {
  readonly title: string;
  /** Those of the page's dataset, for the language switch. */
  readonly languages?: readonly string[] | null;
  /** The steps between the front page and this one. By default, the keys in the address. */
  readonly above?: readonly Step[];
  readonly children?: ComponentChildren;
}

const LONG_TITLE = 70;

/** The breadcrumbs and the page's title, which the browser's tab gets too. */
export function Heading({ title, above, languages, children }: Props): JSX.Element {
  const { address, site, words, setLanguages } = usePage();
  useEffect(() => {
    document.title = pageTitle(title, site.name);
  }, [title]);
  useEffect(() => {
    setLanguages(languages ?? []);
    return () => setLanguages(undefined);
  }, [languages?.join()]);
  const byKeys = address.path.slice(0, -1).map((name, depth) => ({
    name,
    href: pageHref(address, address.path.slice(0, depth + 1)),
  }));
  const front = { name: words.statistics, href: pageHref(address, []) };
  return (
    <div class="heading">
      {address.path.length > 0 && (
        <Trail label={words.youAreHere} steps={[front, ...(above ?? byKeys)]} />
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

type Named = { readonly name: string } & (
  { readonly key: string } | { readonly keys: readonly string[] }
);

/** The name of a subject, a topic or a dataset. One that has only its key gets a capital letter. */
export function labelOf(thing: Named): string {
  const key = 'key' in thing ? thing.key : thing.keys.at(-1);
  return thing.name === key ? key.replace(/^./u, (first) => first.toUpperCase()) : thing.name;
}

/** The steps down through a subject and its topics. */
export function stepsTo(
  address: Address,
  { subject, topics }: Pick<PlaceFragment, 'subject' | 'topics'>,
): Step[] {
  return [{ ...subject, keys: [] }, ...topics].map((one) => ({
    name: labelOf(one),
    href: catalogueHref(address, [subject.key], { topic: one.keys }),
  }));
}

/** The steps above a cube or a summary. A dataset that is named after that very one is left out. */
export function stepsThrough(address: Address, dataset: PlaceFragment, name: string): Step[] {
  const own = { name: labelOf(dataset), href: pageHref(address, address.path.slice(0, 2)) };
  return [...stepsTo(address, dataset), ...(dataset.name === name ? [] : [own])];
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
