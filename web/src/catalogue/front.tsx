import type { JSX } from 'preact';
import { EverythingDocument, LatestDocument } from '../api/operations.generated.js';
import { useAnswer } from '../api/use-answer.js';
import { Problem } from '../parts/failure.js';
import { labelOf } from '../parts/heading.js';
import { Loading, Notice } from '../parts/notice.js';
import { pageHref } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { DatasetList, OF_ONE_DATASET } from './dataset-list.js';
import { CubeItem } from './item.js';
import { Paged } from './paged.js';
import { PAGE_SIZE, pagingOf, parseParameters } from './parameters.js';
import { SubjectCards, type Subject } from './subject-cards.js';

const LATEST_AT_ONCE = 10;

/** Where all the datasets fit on one page, the reader is spared the way through the subjects. */
export function Front({ subjects }: { subjects: readonly Subject[] }): JSX.Element {
  const { words } = usePage();
  const count = subjects.reduce((sum, { datasetCount }) => sum + datasetCount, 0);
  if (count === 0) return <Notice icon="table" title={words.nothingPublished} />;
  if (count <= PAGE_SIZE) return <Everything />;
  return (
    <>
      <SubjectCards subjects={subjects} />
      <Latest />
    </>
  );
}

function Everything(): JSX.Element {
  const { address, api } = usePage();
  const { data, error, retry } = useAnswer(
    () => api.browse(EverythingDocument, {}, ...OF_ONE_DATASET),
    [],
  );
  if (error) return <Problem error={error} retry={retry} />;
  if (!data) return <Loading />;
  return (
    <>
      {data.subjects.map((subject) => (
        <section key={subject.key} class="subject">
          <h2 class="ruled">
            <a href={pageHref(address, [subject.key])} onClick={follow}>
              {labelOf(subject)}
            </a>
          </h2>
          <DatasetList datasets={subject.datasets} />
        </section>
      ))}
    </>
  );
}

function Latest(): JSX.Element {
  const { address, api, words } = usePage();
  const { page } = parseParameters(address.query);
  const { data, error, isLoading, retry } = useAnswer(
    () => api.ask(LatestDocument, pagingOf(page, LATEST_AT_ONCE)),
    [page],
  );
  if (error) return <Problem error={error} retry={retry} />;
  if (!data) return <Loading />;
  const { total, cubes } = data.cubes;
  return (
    <Paged title={words.latestUpdates} total={total} size={LATEST_AT_ONCE} isLoading={isLoading}>
      <ul>
        {cubes.map((cube) => (
          <CubeItem key={cube.path} cube={cube} place={cube.dataset} addedAt={cube.updatedAt} />
        ))}
      </ul>
    </Paged>
  );
}
