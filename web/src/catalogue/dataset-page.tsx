import type { JSX } from 'preact';
import { required } from '../../../src/model/errors.js';
import { DatasetContentsDocument } from '../api/operations.generated.js';
import { useAnswer } from '../api/use-answer.js';
import { Failure } from '../parts/failure.js';
import { Heading, labelOf, stepsTo } from '../parts/heading.js';
import { Icon } from '../parts/icon.js';
import { Loading } from '../parts/notice.js';
import { usePage } from '../shell/page.js';
import { itemsOf } from './dataset-list.js';
import { hasFiles, schemaHref, WholeFiles } from './whole-data.js';

export function DatasetPage(): JSX.Element {
  const { address, api, words } = usePage();
  const path = address.path.join('/');
  const { data, error, retry } = useAnswer(() => api.ask(DatasetContentsDocument, { path }), []);
  if (error) return <Failure error={error} retry={retry} />;
  if (!data) return <Loading />;

  const dataset = required(data.dataset);
  const cubes = dataset.cubes ?? [];
  const withFiles = cubes.filter(hasFiles);
  return (
    <>
      <Heading
        title={labelOf(dataset)}
        above={stepsTo(address, dataset)}
        languages={dataset.languages}
      />
      <section>
        <h2 class="ruled">{words.tablesAndReports}</h2>
        <ul>{itemsOf(dataset)}</ul>
      </section>
      <div class="panels screen-only">
        {withFiles.length > 0 && (
          <section>
            <h2>{words.wholeTables}</h2>
            <p>{words.aboutWholeTables}</p>
            <ul>
              {withFiles.map((cube) => (
                <li key={cube.path}>
                  {cubes.length > 1 && <span>{cube.name}</span>}
                  <WholeFiles cube={cube} class="button" />
                </li>
              ))}
            </ul>
          </section>
        )}
        {cubes.some(({ readable }) => readable) && (
          <section>
            <h2>{words.ownSchema}</h2>
            <p>{words.aboutOwnSchema}</p>
            <code>{new URL(schemaHref(address), location.href).href}</code>
            <a class="button" href={schemaHref(address)}>
              <Icon name="code" />
              {words.tryOwnSchema}
            </a>
          </section>
        )}
      </div>
    </>
  );
}
