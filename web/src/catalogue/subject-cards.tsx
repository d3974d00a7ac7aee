import type { JSX } from 'preact';
import { fill, type Words } from '../../../src/protocols/pages/words/index.js';
import type { SubjectsQuery } from '../api/operations.generated.js';
import { labelOf } from '../parts/heading.js';
import { pageHref } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';

export type Subject = SubjectsQuery['subjects'][number];

/** One fewer than the query asks for, so that a card can tell when there are more. */
const TOPICS_SHOWN = 4;

export function SubjectCards({ subjects }: { subjects: readonly Subject[] }): JSX.Element {
  const { address, words } = usePage();
  return (
    <section>
      <h2 class="ruled">{words.subjects}</h2>
      <ul class="cards">
        {subjects.map((subject) => (
          <li key={subject.key}>
            <a href={pageHref(address, [subject.key])} onClick={follow}>
              {labelOf(subject)}
            </a>
            <p class="muted">{datasetsText(words, subject.datasetCount, address.lang)}</p>
            {subject.topics.length > 0 && (
              <p class="muted clamped">
                {subject.topics
                  .map((one, at) => (at < TOPICS_SHOWN ? labelOf(one) : '…'))
                  .join(', ')}
              </p>
            )}
          </li>
        ))}
      </ul>
    </section>
  );
}

export function datasetsText(words: Words, count: number, lang: string): string {
  return count === 1
    ? words.oneDataset
    : fill(words.datasets, { count: count.toLocaleString(lang) });
}
