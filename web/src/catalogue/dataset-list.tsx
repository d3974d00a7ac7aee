import type { JSX } from 'preact';
import { groupBy } from '../../../src/model/maps.js';
import { fill } from '../../../src/protocols/pages/words/index.js';
import type { ListedDatasetFragment } from '../api/operations.generated.js';
import { labelOf } from '../parts/heading.js';
import { pageHref } from '../shell/address.js';
import { follow } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { CubeItem, SummaryItem } from './item.js';
import { catalogueHref } from './parameters.js';

/** The fields that fail where a dataset is broken, which must not hide the others. */
export const OF_ONE_DATASET = ['cubes', 'summaries'];

/** A dataset's own page has the rest. */
const ITEMS_SHOWN = 8;

interface Props {
  readonly datasets: readonly ListedDatasetFragment[];
  /** How many topics the page itself stands for. */
  readonly depth?: number;
}

/** Datasets of one subject, under the topics that they stand in. */
export function DatasetList({ datasets, depth = 0 }: Props): JSX.Element {
  const { address } = usePage();
  const byTopic = groupBy(datasets, ({ topics }) => JSON.stringify(topics.at(-1)?.keys));
  return (
    <>
      {[...byTopic].map(([id, own]) => {
        const { path = '', topics = [] } = own[0] ?? {};
        const topic = topics.at(-1)?.keys;
        return (
          <div key={id}>
            {topics.length > depth && (
              <h3 class="topic">
                <a href={catalogueHref(address, path.split('/', 1), { topic })} onClick={follow}>
                  {topics.slice(depth).map(labelOf).join(' › ')}
                </a>
              </h3>
            )}
            <ul>
              {own.map((dataset) => (
                <Entry key={dataset.key} dataset={dataset} />
              ))}
            </ul>
          </div>
        );
      })}
    </>
  );
}

export function itemsOf({ summaries, cubes }: ListedDatasetFragment): JSX.Element[] {
  return [
    ...(summaries ?? []).map((one) => <SummaryItem key={`summary ${one.path}`} summary={one} />),
    ...(cubes ?? []).map((one) => <CubeItem key={one.path} cube={one} />),
  ];
}

/** A dataset that is just one table is shown as that table. */
function Entry({ dataset }: { dataset: ListedDatasetFragment }): JSX.Element {
  const { address, words } = usePage();
  const { key, name, path, cubes } = dataset;
  const items = itemsOf(dataset);
  if (items.length === 1 && [key, cubes?.[0]?.name].includes(name)) return <>{items}</>;
  const href = pageHref(address, path.split('/'));
  return (
    <li class="dataset">
      <a href={href} onClick={follow}>
        {labelOf(dataset)}
      </a>
      {cubes === null && <p class="muted">{words.cannotList}</p>}
      <ul>{items.slice(0, ITEMS_SHOWN)}</ul>
      {items.length > ITEMS_SHOWN && (
        <p class="muted">
          <a href={href} onClick={follow}>
            {fill(words.allOfDataset, { count: String(items.length), name: labelOf(dataset) })}
          </a>
        </p>
      )}
    </li>
  );
}
