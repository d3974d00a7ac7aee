import { assertObjectType, type GraphQLResolveInfo } from 'graphql';
import { cubesOf } from '../catalogue/access.js';
import { listDataset } from '../catalogue/indexed.js';
import { findDataset, openCatalogue, runsOf } from '../catalogue/listing.js';
import { triplesOf } from '../catalogue/triples.js';
import { openDataset } from '../catalogue/view.js';
import { page } from '../model/arrange.js';
import type { State } from '../model/state.js';
import { builder } from './builder.js';
import { ID_DESCRIPTION, datasetId } from './ids.js';
import { pagingArgs, runArgs, StateEnum } from './inputs.js';
import { subfieldsOf } from './subfields.js';

const LISTED_FIELDS = new Set(
  `__typename id key path name description dataset locked features updatedAt property
   tableId sourceUpdated readable dimensionNames periodRange related`.split(/\s+/),
);

/** Whether the index may answer all that is asked of some cubes. If not, a broken run fails here. */
function asksOnlyListing(info: GraphQLResolveInfo): boolean {
  const asked = subfieldsOf(info, assertObjectType(info.schema.getType('Cube')), info.fieldNodes);
  return [...asked.values()].flat().every(({ name }) => LISTED_FIELDS.has(name.value));
}

builder.queryFields((t) => ({
  dataset: t.field({
    type: 'Dataset',
    nullable: true,
    description: 'One dataset. Without `runId`, its newest run in the state.',
    args: { path: t.arg.string({ required: true, description: 'subject/dataset' }), ...runArgs },
    resolve: async (_, { path, state, lang, runId }, { requestContext }) =>
      findDataset(
        await openCatalogue(requestContext, state, lang),
        path.replace(/^\/|\/$/g, ''),
        runId,
      ),
  }),
}));

const Run = builder.objectRef<{ runId: string; states: State[]; addedAt: Date }>('Run').implement({
  description: 'One version of a dataset. A run never changes.',
  fields: (t) => ({
    runId: t.exposeString('runId', { description: 'Its id: a time, written yyyyMMddHHmmssSSS.' }),
    states: t.expose('states', {
      type: [StateEnum],
      description: 'Those of its states that this caller may read.',
    }),
    addedAt: t.expose('addedAt', { type: 'DateTime', description: 'When it was imported.' }),
  }),
});

builder.objectType('Dataset', {
  interfaces: ['Node'],
  description: 'One run (version) of a dataset, or a star-schema model.',
  fields: (t) => ({
    id: t.id({ description: ID_DESCRIPTION, resolve: datasetId }),
    key: t.string({
      description: 'The second part of its path.',
      resolve: ({ version }) => version.key,
    }),
    path: t.exposeString('path', { description: 'subject/dataset' }),
    subject: t.field({
      type: 'Subject',
      description: 'The subject that it belongs to.',
      resolve: ({ catalogue, version }) => ({ catalogue, key: version.subject }),
    }),
    runId: t.string({
      nullable: true,
      description: 'Null for a star-schema model, which has no runs.',
      resolve: ({ version }) => version.runId,
    }),
    updatedAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'When this run was imported.',
      resolve: ({ version }) => version.addedAt,
    }),
    runs: t.field({
      type: [Run],
      description: 'The runs that this caller may read, newest first.',
      resolve: ({ catalogue, path }) =>
        runsOf(catalogue, path).flatMap(({ runId, addedAt, states: held }) => {
          const states = held.filter((state) => catalogue.credentials.states.includes(state));
          return runId === null || addedAt === null ? [] : [{ runId, addedAt, states }];
        }),
    }),
    languages: t.field({
      type: ['Locale'],
      nullable: true,
      description:
        'The languages that it has names in. Null with an error where the dataset is broken.',
      resolve: async (entry) => (await listDataset(entry)).dataset.languages,
    }),
    cubes: t.field({
      type: ['Cube'],
      nullable: true,
      description: 'Its cubes, locked ones too. Null with an error where the dataset is broken.',
      resolve: async (entry, _, __, info) =>
        cubesOf(await (asksOnlyListing(info) ? listDataset(entry) : openDataset(entry))),
    }),
    triples: t.field({
      type: ['Triple'],
      nullable: true,
      description:
        'The stored metadata of the cubes and nodes open to this caller, without passwords. LOCKED if no cube is.',
      args: {
        ref: t.arg.string({ description: 'Only the triples about this ref.' }),
        predicate: t.arg.string({
          description: 'Only the triples with this predicate, written short or in full.',
        }),
        value: t.arg.string({ description: 'Only the triples with exactly this value.' }),
        ...pagingArgs,
        first: t.arg.int({ defaultValue: 1000, description: 'The most to give.' }),
      },
      resolve: async (entry, args) => page(await triplesOf(await openDataset(entry), args), args),
    }),
  }),
});

builder.objectType('Triple', {
  description: 'One statement of metadata.',
  fields: (t) => ({
    ref: t.exposeString('ref', { description: 'What it is about.' }),
    predicate: t.exposeString('predicate', {
      description: 'What it says of that, such as `name`.',
    }),
    lang: t.expose('lang', {
      type: 'Locale',
      nullable: true,
      description: "The value's language, if it has one.",
    }),
    value: t.exposeString('value', { description: 'The value, as text.' }),
    isRef: t.boolean({
      description: 'Whether `value` is an IRI, not a text.',
      resolve: ({ isRef }) => isRef ?? false,
    }),
  }),
});
