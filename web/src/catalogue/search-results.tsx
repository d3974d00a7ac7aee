import type { JSX } from 'preact';
import { soughtWords } from '../../../src/model/words.js';
import { fill } from '../../../src/protocols/pages/words/index.js';
import { SearchDocument } from '../api/operations.generated.js';
import { useAnswer } from '../api/use-answer.js';
import { Problem } from '../parts/failure.js';
import { Loading } from '../parts/notice.js';
import { useSettled } from '../parts/use-settled.js';
import { usePage } from '../shell/page.js';
import { Facets } from './facets.js';
import { FoundCube } from './found-cube.js';
import { SummaryItem } from './item.js';
import { SearchedWords } from './marked.js';
import { NoResults } from './no-results.js';
import { Paged } from './paged.js';
import { pagingOf, parseParameters } from './parameters.js';
import { SubjectCards, type Subject } from './subject-cards.js';

/** The results within the subject that the address names, or else of all subjects. */
export function SearchResults({ subjects }: { subjects: readonly Subject[] }): JSX.Element {
  const { address, api, words } = usePage();
  // Typing waits for a pause, but turning a page does not.
  const [now, settled] = [
    parseParameters(address.query),
    parseParameters(useSettled(address.query)),
  ];
  const { q, from, to, page } = now.q === settled.q ? now : settled;
  const variables = {
    text: q.trim(),
    subject: address.path[0],
    from: from || null,
    to: to || null,
    ...pagingOf(page),
  };
  const { data, error, isLoading, retry } = useAnswer(
    async () => ({ ...variables, ...(await api.ask(SearchDocument, variables)).searchPage }),
    [JSON.stringify(variables)],
  );
  if (!data && !error) return <Loading />;

  const counts = data?.subjects ?? [];
  const canNarrow = counts.length > 0 || from !== '' || to !== '';
  return (
    <>
      <div class={canNarrow ? 'beside' : undefined}>
        {canNarrow && <Facets counts={counts} subjects={subjects} />}
        {error && <Problem error={error} retry={retry} />}
        {data?.total === 0 && (
          <NoResults
            text={data.text}
            elsewhere={counts.reduce((sum, { count }) => sum + count, 0)}
          />
        )}
        {data && data.total > 0 && (
          <Paged
            title={fill(words.results, { count: data.total.toLocaleString(address.lang) })}
            total={data.total}
            isLoading={isLoading}
          >
            {data.correctedText !== null && (
              <p class="corrected">
                {fill(words.corrected, { typed: data.text, text: data.correctedText })}
              </p>
            )}
            <SearchedWords.Provider value={soughtWords(data.correctedText ?? data.text)}>
              <ul>
                {data.results.map(({ cube, summary, matches }) =>
                  cube ? (
                    <FoundCube key={cube.path} cube={cube} matches={matches} />
                  ) : (
                    summary && (
                      <SummaryItem
                        key={`summary ${summary.path}`}
                        summary={summary}
                        place={summary.dataset}
                      />
                    )
                  ),
                )}
              </ul>
            </SearchedWords.Provider>
          </Paged>
        )}
      </div>
      {data && !canNarrow && subjects.length > 0 && <SubjectCards subjects={subjects} />}
    </>
  );
}
