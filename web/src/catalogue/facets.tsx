import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { SearchQuery } from '../api/operations.generated.js';
import { labelOf } from '../parts/heading.js';
import { navigate } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { catalogueHref, parseParameters } from './parameters.js';
import { CountedLink, Sidebar } from './sidebar.js';
import type { Subject } from './subject-cards.js';

interface Props {
  readonly counts: SearchQuery['searchPage']['subjects'];
  readonly subjects: readonly Subject[];
}

/** Narrows a search to a subject, whose page then shows it, and to some years. */
export function Facets({ counts, subjects }: Props): JSX.Element {
  const { address, words } = usePage();
  const { q, from, to } = parseParameters(address.query);
  const [chosen] = address.path;
  const isEmpty = ({ key }: Subject): boolean =>
    key === chosen && !counts.some(({ subject }) => subject.key === key);
  const all = [...counts, ...subjects.filter(isEmpty).map((subject) => ({ subject, count: 0 }))];
  return (
    <Sidebar title={words.narrowSearch}>
      <nav aria-label={words.subjects}>
        <ul class="counted">
          <li>
            <CountedLink
              href={catalogueHref(address, [], { q, from, to })}
              name={words.allSubjects}
              count={counts.reduce((sum, { count }) => sum + count, 0)}
              isCurrent={chosen === undefined}
            />
          </li>
          {all.map(({ subject, count }) => (
            <li key={subject.key}>
              <CountedLink
                href={catalogueHref(address, [subject.key], { q, from, to })}
                name={labelOf(subject)}
                count={count}
                isCurrent={subject.key === chosen}
              />
            </li>
          ))}
        </ul>
      </nav>
      <Years key={`${from} ${to}`} />
    </Sidebar>
  );
}

function Years(): JSX.Element {
  const { address, words } = usePage();
  const { q, from, to } = parseParameters(address.query);
  const [years, setYears] = useState({ from, to });
  function submit(event: Event): void {
    event.preventDefault();
    const isReversed = years.to !== '' && years.from > years.to;
    const inOrder = isReversed ? { from: years.to, to: years.from } : years;
    navigate(catalogueHref(address, address.path, { q, ...inOrder }));
  }
  return (
    <form class="years" onSubmit={submit}>
      {(['from', 'to'] as const).map((name) => (
        <label key={name}>
          {words[`years.${name}`]}
          <input
            inputMode="numeric"
            pattern="\d{4}"
            maxLength={4}
            title={words.fourDigits}
            value={years[name]}
            onInput={({ currentTarget }) => setYears({ ...years, [name]: currentTarget.value })}
          />
        </label>
      ))}
      <button type="submit">{words.applyYears}</button>
    </form>
  );
}
