import { listDataset } from '../catalogue/indexed.js';
import { openDataset } from '../catalogue/view.js';
import { nameOf } from '../model/language.js';
import { languagesOf, webAddress } from '../summary/document.js';
import {
  contentsOf,
  describeSummary,
  findSummary,
  readable,
  summariesOf,
  summaryIn,
} from '../summary/entry.js';
import type { ListedSummary } from '../summary/entry.js';
import { SummaryFault } from '../summary/fault.js';
import { presentationsIn, type Section } from '../summary/layout.js';
import type { Presentation } from '../summary/page.js';
import { viewSummary, type SummaryView } from '../summary/view.js';
import { builder, langArg, languageOf } from './builder.js';
import { ID_DESCRIPTION, summaryId } from './ids.js';
import { ChoiceInput, DrillType, FilterType } from './filter.js';
import { runArgs, SelectionInput } from './inputs.js';
import { PresentationType } from './presentation.js';

const SectionType = builder.objectRef<Section<Presentation>>('Section').implement({
  description: "A part of a row of a report's page.",
  fields: (t) => ({
    columns: t.exposeInt('columns', { description: 'Its width, in twelfths of the page.' }),
    groups: t.field({
      type: t.listRef(t.listRef(PresentationType)),
      description: 'Its presentations, from the top. Those of one group stand side by side.',
      resolve: ({ groups }) => groups,
    }),
  }),
});

const SummaryViewType = builder.objectRef<SummaryView>('SummaryView').implement({
  description:
    'A report as one caller has set it. Its texts are plain, with placeholders filled in.',
  fields: (t) => ({
    title: t.string({
      description: 'Its heading.',
      resolve: async (report) =>
        (await report.text('title')) ?? nameOf(describeSummary(report.entry), report.view.language),
    }),
    subject: t.string({
      nullable: true,
      description: 'The topic that it belongs to.',
      resolve: (report) => report.text('subject'),
    }),
    note: t.string({
      nullable: true,
      description: 'A text for the end of the page.',
      resolve: (report) => report.text('note'),
    }),
    link: t.string({
      nullable: true,
      description: 'Where to read more: an http, https, mailto or relative address.',
      resolve: async (report) => {
        const text = await report.text('link');
        return text && webAddress(text);
      },
    }),
    filters: t.field({
      type: [FilterType],
      description: 'In document order, hidden ones too.',
      resolve: ({ view, filters }) => filters.map((filter) => ({ view, filter })),
    }),
    drills: t.expose('drills', {
      type: [DrillType],
      description: 'The dimensions that have been drilled into.',
    }),
    presentations: t.field({
      type: [PresentationType],
      description: 'In document order, without those that a rule hides.',
      resolve: async (report) => presentationsIn(await report.layout()),
    }),
    layout: t.field({
      type: t.listRef(t.listRef(SectionType)),
      description: 'The same presentations as a page: its rows, and the sections of each.',
      resolve: (report) => report.layout(),
    }),
  }),
});

export const SummaryType = builder.objectRef<ListedSummary>('Summary').implement({
  interfaces: ['Node'],
  description: 'A report defined in XML.',
  fields: (t) => ({
    id: t.id({ description: ID_DESCRIPTION, resolve: summaryId }),
    key: t.string({
      description: 'The last part of its path.',
      resolve: ({ document }) => document.key,
    }),
    path: t.exposeString('path', { description: 'subject/dataset/summary' }),
    name: t.string({
      description: 'Its title, with an ellipsis for each placeholder.',
      args: langArg,
      resolve: (entry, { lang }) => nameOf(describeSummary(entry), languageOf(entry.owner, lang)),
    }),
    languages: t.field({
      type: ['Locale'],
      description: 'The languages that it says it is written in.',
      resolve: (entry) => {
        const root = readable(entry);
        return root ? languagesOf(root) : [];
      },
    }),
    dataset: t.field({
      type: 'Dataset',
      description: 'The run that it belongs to.',
      resolve: ({ owner }) => owner.entry,
    }),
    cube: t.field({
      type: 'Cube',
      nullable: true,
      description: 'The cube that it shows. Null where the summary is broken.',
      resolve: (entry) => {
        const contents = contentsOf(entry);
        return contents instanceof SummaryFault ? null : contents.cube;
      },
    }),
    view: t.field({
      type: SummaryViewType,
      nullable: true,
      description: 'The report with its filters at their defaults, except where chosen.',
      args: {
        choose: t.arg({ type: [ChoiceInput], description: 'Choices in its filters.' }),
        drill: t.arg({
          type: SelectionInput,
          description:
            "Nodes that it shows, whose children are to replace their dimension's nodes.",
        }),
        parameters: t.arg.string({
          description:
            "The query string of a page's URL: `<filter>_<step>=<sid>` and `drill-<dimension>=<sid>`, with a key where a node has no sid. Other parameters are passed over, and `choose` and `drill` go before these.",
        }),
      },
      resolve: async ({ owner, document }, request) =>
        viewSummary(summaryIn(await openDataset(owner.entry), document.key), request),
    }),
  }),
});

builder.queryField('summary', (t) =>
  t.field({
    type: SummaryType,
    nullable: true,
    description: 'One report.',
    args: {
      path: t.arg.string({ required: true, description: 'subject/dataset/summary' }),
      ...runArgs,
    },
    resolve: (_, { path, ...run }, { requestContext }) => findSummary(requestContext, path, run),
  }),
);

builder.objectField('Dataset', 'summaries', (t) =>
  t.field({
    type: [SummaryType],
    nullable: true,
    description:
      'Its reports, those of locked cubes too. Null with an error where the dataset is broken.',
    resolve: async (entry) => summariesOf(await listDataset(entry)),
  }),
);
