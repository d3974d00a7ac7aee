import type { JSX } from 'preact';
import { ApiError, type Api } from '../api/client.js';
import { SubjectsDocument, type SubjectsQuery } from '../api/operations.generated.js';
import { useAnswer } from '../api/use-answer.js';
import { Failure } from '../parts/failure.js';
import { Heading } from '../parts/heading.js';
import { Loading, Notice } from '../parts/notice.js';
import { SearchBox } from '../parts/search-box.js';
import { pageHref } from '../shell/address.js';
import { follow, navigate } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { DatasetEntry } from './dataset-entry.js';
import { SearchResults } from './search-results.js';
import './catalogue.css';

type Subject = SubjectsQuery['subjects'][number];

export function CataloguePage(): JSX.Element {
  const { address, api, words } = usePage();
  const { data, error, retry } = useAnswer(() => loadSubjects(api, address.path), []);
  if (error) return <Failure error={error} retry={retry} />;
  if (!data) return <Loading />;

  const text = new URLSearchParams(address.query).get('q') ?? '';
  const search = (q: string): void => {
    const query = q && new URLSearchParams({ q }).toString();
    navigate(pageHref(address, address.path, query), { replace: text !== '' });
  };
  return (
    <div class="catalogue">
      <Heading
        title={
          address.path[1] ??
          (address.path.length > 0 ? data[0]?.name : undefined) ??
          words.statistics
        }
      >
        {address.path.length === 0 && <p class="lead">{words.welcome}</p>}
      </Heading>
      <search>
        <SearchBox label={words.searchStatistics} value={text} onChange={search} />
      </search>
      {text.trim() ? <SearchResults text={text.trim()} /> : <Subjects subjects={data} />}
    </div>
  );
}

function Subjects({ subjects }: { subjects: readonly Subject[] }): JSX.Element {
  const { address, words } = usePage();
  if (subjects.length === 0) return <Notice icon="table" title={words.nothingPublished} />;
  return (
    <>
      {subjects.map(({ key, name, datasets }) => (
        <section key={key} class="subject">
          <h2 class={address.path.length > 0 ? 'unseen' : undefined}>
            {address.path.length > 0 ? (
              name
            ) : (
              <a href={pageHref(address, [key])} onClick={follow}>
                {name}
              </a>
            )}
          </h2>
          {datasets.map((dataset) => (
            <DatasetEntry key={dataset.key} dataset={dataset} />
          ))}
        </section>
      ))}
    </>
  );
}

/** The subjects and their datasets, narrowed to those that the path names. */
async function loadSubjects(api: Api, path: readonly string[]): Promise<Subject[]> {
  const isWanted = (key: string, depth: number): boolean => key === (path[depth] ?? key);
  const subjects = (await api.ask(SubjectsDocument, {})).subjects
    .filter(({ key }) => isWanted(key, 0))
    .map(({ datasets, ...subject }) => ({
      ...subject,
      datasets: datasets.filter((one) => isWanted(one.key, 1)),
    }))
    .filter(({ datasets }) => datasets.length > 0);
  if (subjects.length === 0 && path.length > 0) throw new ApiError('NOT_FOUND', '');
  return subjects;
}
