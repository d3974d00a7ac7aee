import { required } from '../../../model/errors.js';
import type { LogicalCube, SlicerAttribute, SlicerDimension } from '../../../model/slicer.js';
import type { SlicerLevel, Untranslated, ValueSource } from '../../../model/slicer.js';
import { attributePredicate, type StarCube, type StarDimension } from '../../../model/star.js';
import type { StarLevel } from '../../../model/star.js';
import { unitOfRole } from '../../../model/time/level-role.js';
import { isSecret } from '../../../rdf/vocabulary.js';
import { attributeTrails, cardinalityOf, refOf, type Linked } from '../cubes/dimension.js';
import type { ExpandedCube } from '../cubes/expand-cube.js';
import type { AttributeSpec } from '../cubes/expand-dimension.js';
import type { Labels } from '../cubes/labels.js';
import { fieldOf } from '../json.js';

type Notes = Untranslated['notes'];

/** The logical model of the parts of a Cubes cube that could be read. */
export function logicalOfCubes(
  cube: StarCube,
  spec: ExpandedCube,
  links: readonly Linked[],
  labels: Labels,
): LogicalCube {
  const { name, info = {}, category = info['category'] } = spec.head;
  const field = (list: string, one: AttributeSpec): SlicerAttribute<Untranslated> =>
    attributeOf(
      one,
      one.name,
      labels.notes(one, ['cubes', name, list, one.name], [list, one.name]),
    );
  const dimensions = cube.dimensions.map((one) =>
    describeDimension(one, required(links.find(({ key }) => key === one.key)), labels),
  );
  const model = {
    name,
    notes: cube.notes,
    info,
    locale: labels.lang ?? undefined,
    category: typeof category === 'string' ? category : undefined,
    key: cube.factKey?.key,
    aggregates: spec.aggregates.flatMap((one) => {
      const served = cube.measures.find(({ key }) => key === one.name);
      if (!served) return [];
      const { formula, window_size, measure } = one;
      const nonadditive =
        one.nonadditive ?? spec.measures.find((each) => each.name === measure)?.nonadditive;
      const own = { function: one.function?.toLowerCase(), formula, measure, window_size };
      return { ...attributeOf(one, one.name, served.notes), ...own, nonadditive };
    }),
    measures: spec.measures.map((one) => {
      const { formula, window_size, aggregations, aggregates = aggregations } = one;
      return { ...field('measures', one), formula, window_size, aggregates };
    }),
    details: spec.details
      .filter((one) => !isSecret(one.name))
      .map((one) => ({ ...field('details', one), locales: one.locales ?? [] })),
    dimensions,
  };
  const ofFacts = [model.key ?? [], [...model.details, ...model.measures].map(({ ref }) => ref)];
  return {
    model,
    sources: [
      ...[...new Set(ofFacts.flat())].map((ref) => ({ ref, node: null, field: ref })),
      ...dimensions.flatMap(sourcesOf),
    ],
  };
}

function attributeOf(
  spec: AttributeSpec,
  ref: string,
  notes: Notes,
): SlicerAttribute<Untranslated> {
  const { name, info = {}, format, order, missing_value, expression } = spec;
  return { name, notes, info, ref, format, order: shortOrder(order), missing_value, expression };
}

function shortOrder(order: string | undefined): string | undefined {
  return order?.replace(/ending$/, '');
}

function describeDimension(
  { key, notes, role, hierarchies }: StarDimension,
  linked: Linked,
  labels: Labels,
): SlicerDimension<Untranslated> {
  const { spec, link } = linked;
  const served = hierarchies.flatMap((hierarchy) => hierarchy.levels);
  const levels = spec.levels
    .flatMap(({ name }) => served.find((level) => level.key === name) ?? [])
    .map((level) => describeLevel(level, role, linked, labels));
  return {
    name: key,
    notes,
    info: spec.info ?? {},
    default_hierarchy_name: hierarchies[0].key,
    role: role ?? undefined,
    cardinality: link.cardinality ?? spec.cardinality,
    category: spec.category,
    levels,
    hierarchies: hierarchies.map((hierarchy) => ({
      name: hierarchy.key,
      notes: hierarchy.notes,
      info: spec.hierarchies.find(({ name }) => name === hierarchy.key)?.info ?? {},
      levels: hierarchy.levels.map((level) => level.key),
    })),
    is_flat: levels.length === 1,
    has_details: levels.some(({ attributes }) => attributes.length > 1),
  };
}

function describeLevel(
  { key: name, notes }: StarLevel,
  dimensionRole: string | null,
  linked: Linked,
  labels: Labels,
): SlicerLevel<Untranslated> {
  const spec = required(linked.spec.levels.find((level) => level.name === name));
  const { key, label_attribute, order_attribute } = spec;
  // A level's key and label are its nodes' codes and names, whatever they are called.
  const attributes = spec.attributes.filter(
    (one) => !isSecret(one.name) || one.name === key || one.name === label_attribute,
  );
  // In a dimension of time, Cubes takes a level's name for its role.
  const isNamedByRole = dimensionRole === 'time' && unitOfRole(name) !== undefined;
  const nonadditive = fieldOf(spec, 'nonadditive').value;
  return {
    name,
    notes,
    info: spec.info ?? {},
    role: spec.role?.toLowerCase() ?? (isNamedByRole ? name.toLowerCase() : undefined),
    key,
    label_attribute,
    order_attribute: attributes.some((one) => one.name === order_attribute) ? order_attribute : key,
    order: shortOrder(spec.order),
    cardinality: cardinalityOf(spec, linked),
    nonadditive: typeof nonadditive === 'string' ? nonadditive : undefined,
    attributes: attributes.map((one) => {
      const texts = labels.notes(one, ...attributeTrails(linked, name, one.name));
      return { ...attributeOf(one, refOf(linked, one.name), texts), locales: one.locales ?? [] };
    }),
  };
}

function sourcesOf({ name: dimension, levels }: SlicerDimension<Untranslated>): ValueSource[] {
  return levels.flatMap(({ name: level, key, label_attribute, attributes }) =>
    attributes.map(({ name, ref }) => {
      const isOnlyName = name === label_attribute && isSecret(name);
      const property = isOnlyName ? 'name' : attributePredicate(dimension, name);
      return {
        ref,
        node: { dimension, level, predicate: name === key ? null : property },
        field: ref,
      };
    }),
  );
}
