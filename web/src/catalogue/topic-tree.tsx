import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { groupBy } from '../../../src/model/maps.js';
import { fill } from '../../../src/protocols/pages/words/index.js';
import type { SubjectContentsQuery } from '../api/operations.generated.js';
import { labelOf } from '../parts/heading.js';
import { Icon } from '../parts/icon.js';
import { usePage } from '../shell/page.js';
import { catalogueHref } from './parameters.js';
import { CountedLink, Sidebar } from './sidebar.js';
import type { Subject } from './subject-cards.js';

type Topic = NonNullable<SubjectContentsQuery['subject']>['allTopics'][number];

interface Props {
  readonly subject: Subject;
  readonly topics: readonly Topic[];
  /** The keys of the topic that is shown. */
  readonly current: readonly string[];
}

/** A tree of no more topics than this starts with all of them in sight. */
const SHOWN_WHOLE = 25;

/** Whether some keys lead to a topic, or to one within it. */
export function isWithin(keys: readonly string[], topic: readonly string[]): boolean {
  return topic.every((key, at) => key === keys[at]);
}

export function TopicTree({ subject, topics, current }: Props): JSX.Element {
  const { address, words } = usePage();
  const byParent = groupBy(topics, ({ keys }) => JSON.stringify(keys.slice(0, -1)));
  const tree = {
    under: (keys: readonly string[]) => byParent.get(JSON.stringify(keys)) ?? [],
    current,
    isSmall: topics.length <= SHOWN_WHOLE,
  };
  return (
    <Sidebar title={words.topics}>
      <nav aria-label={words.topics}>
        <ul class="counted">
          <li>
            <CountedLink
              href={catalogueHref(address, address.path, {})}
              name={words.allTopics}
              count={subject.datasetCount}
              isCurrent={current.length === 0}
            />
          </li>
          {tree.under([]).map((topic) => (
            <Branch key={topic.keys.at(-1)} topic={topic} tree={tree} />
          ))}
        </ul>
      </nav>
    </Sidebar>
  );
}

interface Tree extends Pick<Props, 'current'> {
  readonly under: (keys: readonly string[]) => readonly Topic[];
  readonly isSmall: boolean;
}

function Branch({ topic, tree }: { topic: Topic; tree: Tree }): JSX.Element {
  const { address, words } = usePage();
  const { keys, datasetCount } = topic;
  const [name, within, holdsCurrent] = [
    labelOf(topic),
    tree.under(keys),
    isWithin(tree.current, keys),
  ];
  const [isOpen, setOpen] = useState(tree.isSmall || holdsCurrent);
  useEffect(() => setOpen((was) => was || holdsCurrent), [holdsCurrent]);
  return (
    <li>
      {within.length > 0 && (
        <button
          type="button"
          class="quiet square"
          aria-label={fill(words.topicsIn, { name })}
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        >
          <Icon name={isOpen ? 'down' : 'right'} />
        </button>
      )}
      <CountedLink
        href={catalogueHref(address, address.path, { topic: keys })}
        name={name}
        count={datasetCount}
        isCurrent={holdsCurrent && tree.current.length === keys.length}
      />
      {isOpen && within.length > 0 && (
        <ul>
          {within.map((one) => (
            <Branch key={one.keys.at(-1)} topic={one} tree={tree} />
          ))}
        </ul>
      )}
    </li>
  );
}
