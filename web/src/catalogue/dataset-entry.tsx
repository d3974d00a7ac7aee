import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { ContentsDocument, type SubjectsQuery } from '../api/operations.generated.js';
import { useAnswer } from '../api/use-answer.js';
import { Problem } from '../parts/failure.js';
import { Updated } from '../parts/version.js';
import { Loading } from '../parts/notice.js';
import { pageHref } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { Item, SummaryItem } from './item.js';

type Dataset = SubjectsQuery['subjects'][number]['datasets'][number];

/** A dataset's cubes take a request of their own, so that waits until it comes into view. */
export function DatasetEntry({ dataset }: { dataset: Dataset }): JSX.Element {
  const { address } = usePage();
  const element = useRef<HTMLDivElement>(null);
  const [isNear, setNear] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => entries.some((entry) => entry.isIntersecting) && setNear(true),
      { rootMargin: '100%' },
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);

  return (
    <div ref={element} class="dataset">
      <div>
        <h3>
          <a href={pageHref(address, dataset.path.split('/'))} onClick={follow}>
            {dataset.key}
          </a>
        </h3>
        {dataset.topics.length > 0 && (
          <p class="topics">{dataset.topics.map(({ name }) => name).join(' › ')}</p>
        )}
        <Updated at={dataset.updatedAt} />
      </div>
      {isNear && <Contents path={dataset.path} />}
    </div>
  );
}

function Contents({ path }: { path: string }): JSX.Element {
  const { api } = usePage();
  const { data, error, retry } = useAnswer(() => api.browse(ContentsDocument, { path }), []);
  if (error) return <Problem error={error} retry={retry} />;
  if (!data) return <Loading />;
  return (
    <ul class="items">
      {data.dataset?.summaries?.map((summary) => (
        <SummaryItem key={summary.path} summary={summary} />
      ))}
      {data.dataset?.cubes?.map((cube) => (
        <Item key={cube.path} kind="table" {...cube} detail={cube.description} />
      ))}
    </ul>
  );
}
