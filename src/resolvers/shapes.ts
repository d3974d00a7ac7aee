import { hasShapes, placesUnder, shapeOfNode } from '../summary/places.js';
import { builder } from './builder.js';

builder.objectFields('HierarchyNode', (t) => ({
  shape: t.field({
    type: 'JSON',
    nullable: true,
    description: 'Its outline as a GeoJSON geometry, where the dataset has one for it.',
    resolve: shapeOfNode,
  }),
  places: t.field({
    type: ['HierarchyNode'],
    description:
      'What a map of it shows: the nearest nodes under it that have a `shape`, on whichever level, and those on such levels that lack one. One that is alone gives way to its own places.',
    resolve: (parent) => placesUnder(parent).map((node) => ({ view: parent.view, node })),
  }),
}));

builder.objectField('Level', 'hasShapes', (t) =>
  t.boolean({
    description: 'Whether any of its nodes has a `shape`.',
    resolve: ({ view, hierarchy, level }) => hasShapes(view, hierarchy, level),
  }),
);
