import type { JSX } from 'preact';
import { MEASURE } from '../../../src/model/dataset.js';
import { fill } from '../../../src/protocols/pages/words/index.js';
import { SearchDocument, type SearchQuery } from '../api/operations.generated.js';
import { useAnswer } from '../api/use-answer.js';
import { Problem } from '../parts/failure.js';
import { Loading, Notice } from '../parts/notice.js';
import { useSettled } from '../parts/use-settled.js';
import { BLANK, choiceAt, queryOf } from '../pivot/view.js';
import { usePage } from '../shell/page.js';
import { Item, SummaryItem } from './item.js';

export function SearchResults({ text: typed }: { text: string }): JSX.Element {
  const { api, words } = usePage();
  const text = useSettled(typed);
  const answer = useAnswer(() => api.browse(SearchDocument, { text }), [text]);
  if (answer.error) return <Problem error={answer.error} retry={answer.retry} />;
  if (!answer.data) return <Loading />;
  const hits = answer.data.search;
  if (hits.length === 0) return <Notice icon="search" title={words.noResults} />;
  return (
    <section class="subject" aria-busy={answer.isLoading}>
      <h2 aria-live="polite">{fill(words.results, { count: String(hits.length) })}</h2>
      <ul class="items">
        {hits.map((hit, index) => (
          <Hit key={index} hit={hit} />
        ))}
      </ul>
    </section>
  );
}

function Hit({ hit }: { hit: SearchQuery['search'][number] }): JSX.Element {
  if (hit.__typename !== 'Measure') {
    const detail = hit.path.split('/', 2).join(' / ');
    if (hit.__typename === 'Summary') return <SummaryItem summary={hit} detail={detail} />;
    return <Item kind="table" {...hit} detail={detail} />;
  }
  const query = queryOf({ ...BLANK, filters: [choiceAt(MEASURE, hit.node)] });
  const { path, name } = hit.cube;
  return <Item kind="measure" name={hit.name} path={path} query={query} detail={name} />;
}
