import { valueOf } from '../model/number.js';
import { headingsOf, seriesOf, asSlice } from '../summary/figures.js';
import { STACKINGS } from '../summary/grammar.js';
import type { DataPresentation } from '../summary/page.js';
import type { ChartKind as Kind } from '../summary/resolve.js';
import { builder } from './builder.js';
import { HeadingType, MapType, SeriesType } from './figure.js';
import { PresentationType } from './presentation.js';

const ChartKind = builder.enumType('ChartKind', {
  description: 'How a chart is drawn.',
  values: {
    LINE: { value: 'line', description: 'A line for each series.' },
    BAR: { value: 'bar', description: 'A bar for each figure.' },
    PIE: { value: 'pie', description: 'A sector for each category.' },
    GAUGE: { value: 'gauge', description: 'A needle for each category.' },
    RADAR: { value: 'radar', description: 'A spoke for each category.' },
    MAP: { value: 'map', description: "The categories' shapes, coloured by value." },
    LIST: { value: 'list', description: "The categories' names and figures as text." },
  },
});

const Stacking = builder.enumType('Stacking', {
  description: "How the bars of one category's series stand.",
  values: {
    GROUP: { value: 'group', description: 'Side by side.' },
    STACK: { value: 'stack', description: 'On top of each other.' },
    STACK100: { value: 'stack100', description: 'On top of each other, as shares of their sum.' },
  },
});

const Legend = builder.enumType('Legend', {
  description: "What a chart's legend lists.",
  values: {
    ALL: { description: 'Everything.' },
    EMPHASIZED: { description: 'Only what is emphasized.' },
    NONE: { description: 'There is no legend.' },
  } as const,
});

builder.objectRef<DataPresentation & { kind: Kind }>('ChartPresentation').implement({
  description: 'A chart, a map or a list.',
  interfaces: [PresentationType],
  fields: (t) => ({
    kind: t.field({
      type: ChartKind,
      description: 'How it is drawn.',
      resolve: ({ kind }) => kind,
    }),
    slice: t.field({
      type: 'Slice',
      description: 'The first axis holds the categories; any others make the series.',
      resolve: async (chart) => asSlice(await chart.shown()),
    }),
    categories: t.field({
      type: [HeadingType],
      description:
        "The nodes of the slice's first axis, sorted and suppressed as the summary says.",
      resolve: async (chart) => {
        const shown = await chart.shown();
        return shown.columns.flatMap(({ line }) => headingsOf(shown, line));
      },
    }),
    series: t.field({
      type: [SeriesType],
      description: "The slice's cells by series, with all that is shown beside them.",
      resolve: async (chart) => seriesOf(await chart.shown()),
    }),
    horizontal: t.boolean({
      description: 'Whether bars run from left to right.',
      resolve: ({ type }) => type.attributes.get('orientation') === 'horizontal',
    }),
    stacking: t.field({
      type: Stacking,
      description: 'How the bars of several series stand.',
      resolve: ({ type }) =>
        STACKINGS.find((one) => one === type.attributes.get('multi')) ?? 'group',
    }),
    min: t.float({
      nullable: true,
      description: 'Where the value axis starts, if the summary says.',
      resolve: ({ type }) => valueOf(type.attributes.get('min') ?? null),
    }),
    max: t.float({
      nullable: true,
      description: 'Where the value axis ends, if the summary says.',
      resolve: ({ type }) => valueOf(type.attributes.get('max') ?? null),
    }),
    palette: t.string({
      nullable: true,
      description: 'The name of its colours in lower case, such as `greenyellowred`.',
      resolve: ({ type }) => type.attributes.get('palette')?.toLowerCase(),
    }),
    legend: t.field({
      type: Legend,
      description: 'What its legend lists.',
      resolve: ({ type }) => {
        const legendless = type.attributes.get('legendless');
        if (legendless === 'non-emphasized') return 'EMPHASIZED';
        return legendless === 'yes' ? 'NONE' : 'ALL';
      },
    }),
    map: t.field({
      type: MapType,
      nullable: true,
      description: 'Set on a map.',
      resolve: async (chart) =>
        chart.kind === 'map'
          ? { shown: await chart.shown(), geometry: chart.type.attributes.get('geometry') }
          : null,
    }),
  }),
});
