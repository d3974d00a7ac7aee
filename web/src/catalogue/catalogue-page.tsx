import type { JSX } from 'preact';
import { ApiError } from '../api/client.js';
import { SubjectsDocument } from '../api/operations.generated.js';
import { useAnswer } from '../api/use-answer.js';
import { Failure } from '../parts/failure.js';
import { Heading } from '../parts/heading.js';
import { Loading } from '../parts/notice.js';
import { usePage } from '../shell/page.js';
import { DatasetPage } from './dataset-page.js';
import { Front } from './front.js';
import { parseParameters } from './parameters.js';
import { SearchResults } from './search-results.js';
import { Searching } from './searching.js';
import { SubjectPage } from './subject-page.js';
import './catalogue.css';

export function CataloguePage(): JSX.Element {
  const { address } = usePage();
  return <div class="catalogue">{address.path.length > 1 ? <DatasetPage /> : <Listing />}</div>;
}

/** The front page or a subject's. Each makes one request besides this one, and so does a search. */
function Listing(): JSX.Element {
  const { address, api, words } = usePage();
  const { data, error, retry } = useAnswer(() => api.ask(SubjectsDocument, {}), []);
  if (error) return <Failure error={error} retry={retry} />;
  if (!data) return <Loading />;

  const { subjects } = data;
  const subject = subjects.find(({ key }) => key === address.path[0]);
  if (subject) return <SubjectPage subject={subject} subjects={subjects} />;
  if (address.path.length > 0) return <Failure error={new ApiError('NOT_FOUND', '')} />;
  const isSearch = parseParameters(address.query).q.trim() !== '';
  return (
    <>
      <Heading title={words.statistics}>
        <p class="lead">{words.welcome}</p>
      </Heading>
      <Searching label={words.searchStatistics} />
      {isSearch ? <SearchResults subjects={subjects} /> : <Front subjects={subjects} />}
    </>
  );
}
