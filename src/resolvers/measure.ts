import type { ListedMeasure } from '../catalogue/listed.js';
import { loadNode } from '../catalogue/load-node.js';
import { aboutFor } from '../catalogue/properties.js';
import type { NodeView } from '../catalogue/view.js';
import { additivityOf } from '../model/additivity.js';
import { itemName } from '../model/catalogue-index.js';
import { MEASURE } from '../model/dataset.js';
import { nameOf, plainValue, propertyOf } from '../model/language.js';
import { builder, IN_MEMORY, langArg, languageOf } from './builder.js';
import { ID_DESCRIPTION, idIn } from './ids.js';

/** The index has only a measure's key and names. For the rest, its dataset is loaded. */
function withNode<T>(
  measure: NodeView | ListedMeasure,
  read: (node: NodeView) => T,
): T | Promise<T> {
  if ('node' in measure) return read(measure);
  return loadNode(measure.cube, { dimension: MEASURE, key: measure.item.key }).then(read);
}

const Additivity = builder.enumType('Additivity', {
  description: "Along which dimensions a measure's figures can be added up.",
  values: {
    ADDITIVE: { description: 'All, as for a flow such as births.' },
    SEMI_ADDITIVE: { description: 'All but time, as for a stock such as a population.' },
    NON_ADDITIVE: { description: 'None, as for a mean, a rate or an index.' },
  } as const,
});

builder.objectType('Measure', {
  interfaces: ['Node'],
  extensions: IN_MEMORY,
  description: 'What the values of a cube count or measure.',
  fields: (t) => ({
    id: t.id({
      description: ID_DESCRIPTION,
      resolve: (one) =>
        'node' in one
          ? idIn(one.view, 'Measure', one.node.key)
          : idIn(one.cube, 'Measure', one.item.key),
    }),
    key: t.string({
      description: "Its node's key.",
      resolve: (one) => ('node' in one ? one.node : one.item).key,
    }),
    name: t.string({
      description: 'Its label.',
      args: langArg,
      resolve: (one, { lang }) =>
        'node' in one
          ? nameOf(one.node, languageOf(one.view, lang))
          : itemName(one.item, languageOf(one.cube.owner, lang)),
    }),
    cube: t.field({
      type: 'Cube',
      description: 'The cube that it was reached through.',
      resolve: (one) => ('node' in one ? (one.view.computed?.stored ?? one.view) : one.cube),
    }),
    node: t.field({
      type: 'HierarchyNode',
      description: 'Its node in the `measure` dimension.',
      resolve: (one) => withNode(one, (node) => node),
    }),
    decimals: t.int({
      nullable: true,
      description:
        'The digits that `Cell.text` shows after the point. Null for as many as are stored.',
      resolve: (one) => withNode(one, ({ node }) => node.measure?.decimals),
    }),
    isPercent: t.boolean({
      description: 'Whether its values are fractions that `formatted` shows as percentages.',
      resolve: (one) => withNode(one, ({ node }) => node.measure?.isPercent ?? false),
    }),
    additivity: t.field({
      type: Additivity,
      nullable: true,
      description:
        'As its unit, its `measuring_type`, its name or its formula tells. Null where none does.',
      resolve: (one) => withNode(one, ({ view, node }) => additivityOf(node, view.cube.about)),
    }),
    formula: t.string({
      nullable: true,
      description: 'How it is worked out from other measures, if it is.',
      resolve: (one) =>
        withNode(one, ({ view, node }) => plainValue(aboutFor(view, node), 'formula')),
    }),
    unit: t.string({
      nullable: true,
      description: 'Its unit, such as persons or per cent.',
      args: langArg,
      resolve: (one, { lang }) =>
        withNode(one, ({ view, node }) => propertyOf(node.about, 'unit', languageOf(view, lang))),
    }),
  }),
});
