// Subjects and topics. Only those that lead to a dataset of the caller's catalogue exist.
import type { Label, TableOfContents } from '../model/headings.js';
import { getOrCreate } from '../model/maps.js';
import { byKey, quote } from '../model/suggest.js';
import { currentDatasets, oncePerCatalogue, type Catalogue, type DatasetEntry } from './listing.js';

/** A subject, or a topic within one. */
export interface Topic extends Label {
  readonly key: string;
  /** Null for a subject. */
  readonly parent: Topic | null;
}

/** Where a dataset stands, and what it is called there. */
export interface Place extends Label {
  readonly topic: Topic;
}

/** A subject or a topic with what one caller finds under it, in order. */
export interface TopicView {
  readonly catalogue: Catalogue;
  readonly topic: Topic;
  readonly topics: TopicView[];
  /** Those that stand right under it. */
  readonly datasets: DatasetEntry[];
}

type Placing = (entry: Omit<DatasetEntry, 'catalogue'>) => Place;

const NO_CONTENTS: TableOfContents = { headings: [], placements: [] };
const placings = new WeakMap<TableOfContents, Placing>();

/** A function that tells where a dataset stands. */
export const placingIn = oncePerCatalogue(async ({ offers, requestContext }): Promise<Placing> => {
  const all = await requestContext.track(
    Promise.all(offers.flatMap(({ provider }) => provider.tableOfContents?.() ?? [])),
  );
  const [first = NO_CONTENTS, second] = all;
  return second ? placingBy(all.toReversed()) : getOrCreate(placings, first, () => placingBy(all));
});

/** Of two tables that speak of one thing, the later holds. */
function placingBy(tables: readonly TableOfContents[]): Placing {
  const labels = new Map(
    tables.flatMap(({ headings }) =>
      headings.map((one) => [JSON.stringify([one.subject, ...one.topic]), one]),
    ),
  );
  const placements = new Map(
    tables.flatMap((table) => table.placements.map((one) => [`${one.subject}/${one.key}`, one])),
  );
  const topics = new Map<string, Topic>();
  function topicAt(keys: readonly string[]): Topic {
    const id = JSON.stringify(keys);
    return getOrCreate(topics, id, () => {
      const { names = [], order = null } = labels.get(id) ?? {};
      const parent = keys.length > 1 ? topicAt(keys.slice(0, -1)) : null;
      return { key: keys.at(-1) ?? '', names, order, parent };
    });
  }
  const places = new WeakMap<object, Place>();
  return ({ path, version }) =>
    getOrCreate(places, version, () => {
      const { names = [], order = null, topic = [] } = placements.get(path) ?? {};
      return { names, order, topic: topicAt([version.subject, ...topic]) };
    });
}

/** A topic after all that are above it, from its subject down. */
export function lineOf(topic: Topic): Topic[] {
  return topic.parent ? [...lineOf(topic.parent), topic] : [topic];
}

export interface TopicTree {
  readonly subjects: readonly TopicView[];
  readonly views: ReadonlyMap<Topic, TopicView>;
}

export const topicTreeOf = oncePerCatalogue(async (catalogue): Promise<TopicTree> => {
  const placeOf = await placingIn(catalogue);
  const subjects: TopicView[] = [];
  const views = new Map<Topic, TopicView>();
  const viewOf = (topic: Topic): TopicView =>
    getOrCreate(views, topic, () => {
      const view = { catalogue, topic, topics: [], datasets: [] };
      (topic.parent ? viewOf(topic.parent).topics : subjects).push(view);
      return view;
    });
  for (const entry of currentDatasets(catalogue)) viewOf(placeOf(entry).topic).datasets.push(entry);

  const inOrder = ({ topic: a }: TopicView, { topic: b }: TopicView): number =>
    byOrder(a, b) || (a.key < b.key ? -1 : 1);
  for (const { topics, datasets } of views.values()) {
    topics.sort(inOrder);
    datasets.sort((a, b) => byOrder(placeOf(a), placeOf(b)));
  }
  return { subjects: subjects.sort(inOrder), views };
});

function byOrder({ order: a }: Label, { order: b }: Label): number {
  return a === b ? 0 : (a ?? Infinity) - (b ?? Infinity);
}

/** The topics within one to any depth, each before its own. */
export function topicsWithin({ topics }: TopicView): TopicView[] {
  return topics.flatMap((topic) => [topic, ...topicsWithin(topic)]);
}

/** The topic that some keys lead to, from the top down. */
export function findTopic(within: TopicView, keys: readonly string[]): TopicView {
  return keys.reduce(({ topic: above, topics }, key) => {
    const keyed = topics.map((view) => ({ key: view.topic.key, view }));
    return byKey(keyed, key, `${quote(above.key)} has no topic`).view;
  }, within);
}

/** The datasets right under a topic, and then those of each topic within it. */
export function datasetsWithin({ datasets, topics }: TopicView): DatasetEntry[] {
  return [...datasets, ...topics.flatMap(datasetsWithin)];
}
