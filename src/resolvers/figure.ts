import { nameOf } from '../model/language.js';
import { measureNodeOf } from '../query/cell.js';
import { drillParameter } from '../summary/drill.js';
import {
  figureAlignment,
  figuresOf,
  headingsOf,
  isEmphasized,
  isHighlighted,
} from '../summary/figures.js';
import type { Figure, Heading, Series } from '../summary/figures.js';
import { classesOf, shapesOf, type MapClass, type MapView } from '../summary/map.js';
import type { Extra } from '../summary/table.js';
import { builder } from './builder.js';

const Alignment = builder.enumType('Alignment', {
  description: 'Where text stands in a cell of a table.',
  values: {
    LEFT: { value: 'left', description: 'At the left edge.' },
    CENTER: { value: 'center', description: 'In the middle.' },
    RIGHT: { value: 'right', description: 'At the right edge.' },
  } as const,
});

export const HeadingType = builder.objectRef<Heading>('Heading').implement({
  description: 'A node at the head of a row, a column, a category or a series.',
  fields: (t) => ({
    node: t.field({
      type: 'HierarchyNode',
      description: 'The node.',
      resolve: (heading) => heading,
    }),
    total: t.exposeBoolean('total', { description: 'Whether it was appended as a total.' }),
    emphasized: t.exposeBoolean('emphasized', { description: 'Whether it should stand out.' }),
    drillParameter: t.string({
      nullable: true,
      description:
        "The parameter of a page's URL that drills into it. Null where that is not offered.",
      resolve: ({ drillable, node }) =>
        drillable ? drillParameter(node.hierarchy.dimension) : null,
    }),
    align: t.expose('align', {
      type: Alignment,
      nullable: true,
      description: 'Null where the summary does not say.',
    }),
  }),
});

const EXTRAS: readonly (readonly [field: string, Extra, description: string])[] = [
  ['lower', 'ci_lower', 'The lower confidence limit, where the presentation shows one.'],
  ['upper', 'ci_upper', 'The upper confidence limit, where the presentation shows one.'],
  ['sampleSize', 'n', 'The sample size, where the presentation shows one.'],
  ['width', 'width', 'What the width of its bar is in proportion to, where widths vary.'],
];

const FigureType = builder.objectRef<Figure>('Figure').implement({
  description: 'A cell of a chart or a table, with what is shown beside it.',
  fields: (t) => ({
    cell: t.expose('cell', { type: 'Cell', description: 'The cell.' }),
    ...Object.fromEntries(
      EXTRAS.map(([field, extra, description]) => [
        field,
        t.field({
          type: 'Cell',
          nullable: true,
          description,
          resolve: ({ shown, cell }) => shown.extra(extra, cell),
        }),
      ]),
    ),
    emphasized: t.boolean({
      description: 'Whether one of its headings is emphasized.',
      resolve: isEmphasized,
    }),
    highlighted: t.boolean({
      description: 'Whether it is a zero or a negative number that the presentation marks.',
      resolve: isHighlighted,
    }),
    align: t.field({
      type: Alignment,
      nullable: true,
      description: 'Null where the summary does not say.',
      resolve: figureAlignment,
    }),
  }),
});

export const SeriesType = builder.objectRef<Series>('Series').implement({
  description: 'A series of a chart, or a row of a table.',
  fields: (t) => ({
    name: t.string({
      description: "Its headings' names, or its measure's where it has no heading.",
      resolve: ({ shown: { grid }, row }) => {
        const nodes = new Set(row.line.map(({ node }) => node));
        if (nodes.size === 0 && grid.coordinate.at(-1))
          nodes.add(measureNodeOf({ grid, index: 0 }));
        return [...nodes].map((node) => nameOf(node, grid.view.language)).join(', ');
      },
    }),
    headings: t.field({
      type: [HeadingType],
      description:
        'Outermost first. A node with nothing under it fills the inner places of its dimension too.',
      resolve: ({ shown, row }) => headingsOf(shown, row.line),
    }),
    figures: t.field({
      type: [FigureType],
      description: 'One for each category or column.',
      resolve: figuresOf,
    }),
  }),
});

const MapClassType = builder.objectRef<MapClass>('MapClass').implement({
  description: 'The values that share a colour on a map.',
  fields: (t) => ({
    from: t.exposeFloat('from', {
      nullable: true,
      description: 'The lower bound, which is included. Null where there is none.',
    }),
    to: t.exposeFloat('to', {
      nullable: true,
      description: 'The upper bound, which only the last class includes. Null where there is none.',
    }),
    label: t.exposeString('label', { nullable: true, description: 'Its name, if it has one.' }),
    keys: t.exposeStringList('keys', {
      description: 'The keys of the categories that fall in it.',
    }),
  }),
});

export const MapType = builder.objectRef<MapView>('ChartMap').implement({
  description: 'What a map needs besides its figures.',
  fields: (t) => ({
    shapes: t.field({
      type: 'JSON',
      nullable: true,
      description:
        "A GeoJSON FeatureCollection of the categories. A feature's `id` is its node's code, and its properties are `key` and `name`. Null where the dataset has no shape for any.",
      resolve: shapesOf,
    }),
    classes: t.field({
      type: [MapClassType],
      description:
        "The classes of the first series, lowest first: its measure's `meta:limits`, else quintiles.",
      resolve: classesOf,
    }),
  }),
});
