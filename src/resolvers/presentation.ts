import { sliceOf } from '../query/slice.js';
import { headingsOf, seriesOf, asTable } from '../summary/figures.js';
import type {
  BrokenPresentation,
  DataPresentation,
  Presentation,
  TextPresentation,
} from '../summary/page.js';
import { builder } from './builder.js';
import { HeadingType, SeriesType } from './figure.js';

function typeOf(presentation: Presentation): string {
  if ('content' in presentation) return 'TextPresentation';
  if ('message' in presentation) return 'BrokenPresentation';
  return presentation.kind === 'table' ? 'TablePresentation' : 'ChartPresentation';
}

export const PresentationType = builder.interfaceRef<Presentation>('Presentation').implement({
  description: 'Something that a report shows.',
  resolveType: typeOf,
  fields: (t) => ({
    key: t.string({
      nullable: true,
      description: 'Its id in the XML, which need not be unique.',
      resolve: ({ element }) => element.attributes.get('id'),
    }),
  }),
});

const TextKind = builder.enumType('TextKind', {
  description: 'What a text is for.',
  values: {
    SUBTITLE: { value: 'subtitle', description: 'A heading.' },
    SUBTITLE1: { value: 'subtitle1', description: 'A heading of the first rank.' },
    SUBTITLE2: { value: 'subtitle2', description: 'A heading of the second rank.' },
    SUBTITLE3: { value: 'subtitle3', description: 'A heading of the third rank.' },
    INFO: { value: 'info', description: 'Body text.' },
  } as const,
});

builder.objectRef<TextPresentation>('TextPresentation').implement({
  description: 'A heading or body text.',
  interfaces: [PresentationType],
  fields: (t) => ({
    textKind: t.expose('kind', { type: TextKind, description: 'What it is for.' }),
    content: t.exposeString('content', {
      description: 'Plain text, never markup. A blank line parts paragraphs.',
    }),
  }),
});

builder.objectRef<BrokenPresentation>('BrokenPresentation').implement({
  description:
    'Stands in for a presentation that cannot be built, so that the rest of the report still shows.',
  interfaces: [PresentationType],
  fields: (t) => ({ message: t.exposeString('message', { description: 'What is wrong.' }) }),
});

builder.objectRef<DataPresentation>('TablePresentation').implement({
  description: 'A table.',
  interfaces: [PresentationType],
  fields: (t) => ({
    table: t.field({
      type: 'Table',
      description: 'Its nodes and cells.',
      resolve: async (presentation) => asTable(await presentation.shown()),
    }),
    columns: t.field({
      type: t.listRef(t.listRef(HeadingType)),
      description: 'The headings of each column, outermost first.',
      resolve: async (presentation) => {
        const shown = await presentation.shown();
        return shown.columns.map(({ line }) => headingsOf(shown, line));
      },
    }),
    rows: t.field({
      type: [SeriesType],
      description: "`table`'s rows, with all that the summary says of how to show them.",
      resolve: async (presentation) => seriesOf(await presentation.shown()),
    }),
    fixed: t.field({
      type: ['HierarchyNode'],
      description: 'Where the other dimensions stand.',
      resolve: async (presentation) => sliceOf((await presentation.shown()).grid).fixed,
    }),
  }),
});
