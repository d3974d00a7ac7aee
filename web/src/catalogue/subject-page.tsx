import type { JSX } from 'preact';
import { fill } from '../../../src/protocols/pages/words/index.js';
import { SubjectContentsDocument } from '../api/operations.generated.js';
import { useAnswer } from '../api/use-answer.js';
import { Failure } from '../parts/failure.js';
import { Heading, labelOf, stepsTo } from '../parts/heading.js';
import { Loading } from '../parts/notice.js';
import { usePage } from '../shell/page.js';
import { DatasetList, OF_ONE_DATASET } from './dataset-list.js';
import { Paged } from './paged.js';
import { pagingOf, parseParameters } from './parameters.js';
import { SearchResults } from './search-results.js';
import { Searching } from './searching.js';
import { datasetsText, type Subject } from './subject-cards.js';
import { isWithin, TopicTree } from './topic-tree.js';

interface Props {
  readonly subject: Subject;
  readonly subjects: readonly Subject[];
}

/** A subject or one of its topics, or a search within the subject. */
export function SubjectPage({ subject, subjects }: Props): JSX.Element {
  const { address, api, words } = usePage();
  const { q, topic, page } = parseParameters(address.query);
  const isSearch = q.trim() !== '';
  const variables = { key: subject.key, topic, isWhole: topic.length === 0, ...pagingOf(page) };
  const { data, error, isLoading, retry } = useAnswer(
    async () =>
      isSearch
        ? null
        : {
            topic,
            ...(await api.browse(SubjectContentsDocument, variables, ...OF_ONE_DATASET)).subject,
          },
    [isSearch || JSON.stringify(variables)],
  );
  if (error) return <Failure error={error} retry={retry} />;

  const shown = isSearch ? null : data;
  const topics = shown?.allTopics ?? [];
  const line = topics.filter(({ keys }) => shown && isWithin(shown.topic, keys));
  const steps = stepsTo(address, { subject, topics: line });
  const total = shown?.found?.datasetCount ?? subject.datasetCount;
  return (
    <>
      <Heading title={steps.at(-1)?.name ?? ''} above={steps.slice(0, -1)} />
      <Searching label={fill(words.searchIn, { name: labelOf(subject) })} />
      {isSearch && <SearchResults subjects={subjects} />}
      {!isSearch && !shown && <Loading />}
      {shown && (
        <div class={topics.length > 0 ? 'beside' : undefined}>
          {topics.length > 0 && <TopicTree subject={subject} topics={topics} current={topic} />}
          <Paged
            title={datasetsText(words, total, address.lang)}
            total={total}
            isLoading={isLoading}
          >
            <DatasetList
              datasets={shown.found?.datasets ?? shown.datasets ?? []}
              depth={line.length}
            />
          </Paged>
        </div>
      )}
    </>
  );
}
