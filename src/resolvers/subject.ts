import { passOverBroken } from '../catalogue/index-loaded.js';
import { listDataset } from '../catalogue/indexed.js';
import {
  findSubject,
  openCatalogue,
  type Catalogue,
  type SubjectEntry,
} from '../catalogue/listing.js';
import {
  datasetsWithin,
  findTopic,
  lineOf,
  placingIn,
  topicsWithin,
  topicTreeOf,
  type TopicView,
} from '../catalogue/topics.js';
import { page } from '../model/arrange.js';
import { nameIn, type Names } from '../model/headings.js';
import { chooseLanguage, propertyOf } from '../model/language.js';
import { builder, langArg, languageOf } from './builder.js';
import { ID_DESCRIPTION, subjectId } from './ids.js';
import { pagingArgs, catalogueArgs } from './inputs.js';

/** The best of some names that belong to no one dataset, and so have languages of their own. */
export function nameFor(
  { languages, requestContext: { service } }: Catalogue,
  names: Names,
  lang?: string | null,
): string | null {
  const offered = names.flatMap((one) => one.lang ?? []);
  const language = chooseLanguage(languages, offered, service.lang);
  return nameIn(names, languageOf({ language }, lang));
}

/** A subject may have no dataset in the state, where a run of another state led to it. */
async function viewOf({ catalogue, key }: SubjectEntry): Promise<TopicView> {
  const found = (await topicTreeOf(catalogue)).subjects.find(({ topic }) => topic.key === key);
  const topic = { key, names: [], order: null, parent: null };
  return found ?? { catalogue, topic, topics: [], datasets: [] };
}

builder.queryFields((t) => ({
  subjects: t.field({
    type: ['Subject'],
    description: "Every subject that has a dataset in the state, in the publisher's order.",
    args: catalogueArgs,
    resolve: async (_, { state, lang }, { requestContext }) => {
      const catalogue = await openCatalogue(requestContext, state, lang);
      if (catalogue.failure) throw catalogue.failure;
      const { subjects } = await topicTreeOf(catalogue);
      return subjects.map(({ topic }) => ({ catalogue, key: topic.key }));
    },
  }),
  subject: t.field({
    type: 'Subject',
    nullable: true,
    description: 'One subject.',
    args: {
      key: t.arg.string({ required: true, description: "The subject's key." }),
      ...catalogueArgs,
    },
    resolve: async (_, { key, state, lang }, { requestContext }) =>
      findSubject(await openCatalogue(requestContext, state, lang), key),
  }),
}));

const NAME = 'Its label, or else its key.';
const COUNT = 'How many datasets it has in the state, those in its topics too.';

const Topic = builder.objectRef<TopicView>('Topic');

Topic.implement({
  description: "A heading within a subject, to any depth. It is no part of a dataset's path.",
  fields: (t) => ({
    key: t.string({ description: 'Unique among its siblings.', resolve: ({ topic }) => topic.key }),
    keys: t.stringList({
      description: 'The keys of the topics above it from the top down, and then its own.',
      resolve: ({ topic }) =>
        lineOf(topic)
          .slice(1)
          .map(({ key }) => key),
    }),
    name: t.string({
      description: NAME,
      args: langArg,
      resolve: ({ catalogue, topic }, { lang }) =>
        nameFor(catalogue, topic.names, lang) ?? topic.key,
    }),
    topics: t.expose('topics', { type: [Topic], description: 'The topics right under it.' }),
    datasets: t.field({
      type: ['Dataset'],
      description: 'The datasets right under it.',
      args: {
        ...pagingArgs,
        inTopics: t.arg.boolean({
          defaultValue: false,
          description: 'If true, those of the topics within it follow.',
        }),
      },
      resolve: (view, { inTopics, ...paging }) =>
        page(inTopics ? datasetsWithin(view) : view.datasets, paging),
    }),
    datasetCount: t.int({ description: COUNT, resolve: (view) => datasetsWithin(view).length }),
  }),
});

builder.objectType('Subject', {
  interfaces: ['Node'],
  description: 'A group of datasets, such as a field of statistics.',
  fields: (t) => ({
    id: t.id({ description: ID_DESCRIPTION, resolve: subjectId }),
    key: t.exposeString('key', { description: 'The first part of a path.' }),
    name: t.string({
      description: NAME,
      args: langArg,
      resolve: async (subject, { lang }) =>
        nameFor(subject.catalogue, (await viewOf(subject)).topic.names, lang) ?? subject.key,
    }),
    topics: t.field({
      type: [Topic],
      description: 'The topics right under it.',
      args: pagingArgs,
      resolve: async (subject, paging) => page((await viewOf(subject)).topics, paging),
    }),
    allTopics: t.field({
      type: [Topic],
      description: 'Its topics to any depth, each before those within it.',
      resolve: async (subject) => topicsWithin(await viewOf(subject)),
    }),
    topic: t.field({
      type: Topic,
      nullable: true,
      description: 'One topic, at any depth. Null for no keys.',
      args: { keys: t.arg.stringList({ required: true, description: 'Its `keys`.' }) },
      resolve: async (subject, { keys }) =>
        keys.length > 0 ? findTopic(await viewOf(subject), keys) : null,
    }),
    datasets: t.field({
      type: ['Dataset'],
      description: 'The newest run of each of its datasets in the state, topic by topic.',
      args: {
        ...pagingArgs,
        inTopics: t.arg.boolean({
          defaultValue: true,
          description: 'If false, only the datasets that are in no topic.',
        }),
      },
      resolve: async (subject, { inTopics, ...paging }) => {
        const view = await viewOf(subject);
        return page(inTopics === false ? view.datasets : datasetsWithin(view), paging);
      },
    }),
    datasetCount: t.int({
      description: COUNT,
      resolve: async (subject) => datasetsWithin(await viewOf(subject)).length,
    }),
  }),
});

builder.objectFields('Dataset', (t) => ({
  name: t.string({
    description: 'The name that it was given, else that of its only cube, else its key.',
    args: langArg,
    resolve: async (entry, { lang }) => {
      const given = nameFor(entry.catalogue, (await placingIn(entry.catalogue))(entry).names, lang);
      if (given !== null) return given;
      const [owner] = await listDataset(entry).then((one) => [one], passOverBroken);
      const [only, second] = owner?.dataset.cubes ?? [];
      const own =
        owner && only && !second && propertyOf(only.about, 'name', languageOf(owner, lang));
      return own || entry.version.key;
    },
  }),
  topics: t.field({
    type: [Topic],
    description: 'The topics that it stands under, from the top down.',
    resolve: async (entry) => {
      const { views } = await topicTreeOf(entry.catalogue);
      const line = lineOf((await placingIn(entry.catalogue))(entry).topic);
      return line.slice(1).flatMap((topic) => views.get(topic) ?? []);
    },
  }),
}));
