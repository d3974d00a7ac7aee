import type { JSX } from 'preact';
import { SearchBox } from '../parts/search-box.js';
import { navigate } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { catalogueHref, parseParameters } from './parameters.js';

/** The search box. A search takes one step of the history, however it is typed. */
export function Searching({ label }: { label: string }): JSX.Element {
  const { address } = usePage();
  const { q: before, from, to, topic } = parseParameters(address.query);
  const search = (q: string): void =>
    navigate(catalogueHref(address, address.path, q ? { q, from, to, topic } : { topic }), {
      replace: before !== '',
    });
  return (
    <search>
      <SearchBox label={label} value={before} onChange={search} />
    </search>
  );
}
