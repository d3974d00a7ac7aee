import { MEASURE, type Property } from '../../../model/dataset.js';
import { required } from '../../../model/errors.js';
import { getOrCreate } from '../../../model/maps.js';
import { joinsOf, property, termsOf } from '../../../model/star.js';
import type { Attribute, StarDimension, StarLevel } from '../../../model/star.js';
import { quote } from '../../../model/suggest.js';
import { jsonLocation, ModelFault, SOURCE, unknown } from '../json.js';
import type { Attributes } from './attributes.js';
import type { LinkSpec } from './expand-cube.js';
import type {
  AttributeSpec,
  ExpandedDimension,
  HierarchySpec,
  LevelSpec,
} from './expand-dimension.js';
import type { Labels, Trail } from './labels.js';
import { windowSize } from './shapes.js';

/** A dimension as one cube uses it. */
export interface Linked {
  readonly key: string;
  readonly link: LinkSpec;
  readonly spec: ExpandedDimension;
}

/** A dimension with one attribute is a fact column, and goes by the dimension's name alone. */
function isColumn({ spec }: Linked): boolean {
  return spec.levels.flatMap((level) => level.attributes).length === 1;
}

export function refOf(linked: Linked, attribute: string): string {
  return isColumn(linked) ? linked.key : `${linked.key}.${attribute}`;
}

/** Where a translation may have a part of a dimension: under the cube's name for it, or its own. */
function trailsIn({ key, spec }: Linked, ...steps: string[]): Trail[] {
  return [key, spec.name].map((name) => ['dimensions', name, ...steps]);
}

export function attributeTrails(linked: Linked, level: string, attribute: string): Trail[] {
  return [
    ...trailsIn(linked, 'levels', level, 'attributes', attribute),
    ...trailsIn(linked, 'attributes', attribute),
  ];
}

export function cardinalityOf(level: LevelSpec, { link, spec }: Linked): string | undefined {
  // Older files keep it in `info`.
  const isHigh = level.info?.['high_cardinality'];
  return link.cardinality ?? level.cardinality ?? (isHigh ? 'high' : spec.cardinality);
}

export function declareAttributes(linked: Linked, attributes: Attributes): void {
  const dimension = isColumn(linked) ? undefined : linked.key;
  for (const spec of linked.spec.levels.flatMap((level) => level.attributes)) {
    attributes.declare(refOf(linked, spec.name), {
      spec,
      dimension,
      alias: `${linked.key}.${spec.name}`,
    });
  }
}

/** Guesses the role `time`, which few models declare but windows and `nonadditive` need. */
export function looksLikeTime({ key, spec }: Linked): boolean {
  const isYear = ({ name, role }: LevelSpec): boolean => /^(iso)?year$/i.test(role ?? name);
  return /^(date|time)$/i.test(key) || spec.levels.some(isYear);
}

export function readCubesDimension(
  linked: Linked,
  role: string | null,
  attributes: Attributes,
  labels: Labels,
): StarDimension {
  const { key, link, spec } = linked;
  if (key === MEASURE)
    throw new ModelFault(link[SOURCE], `the name ${quote(key)} is kept for the measures`);
  const attributeOf = ({ name }: Pick<AttributeSpec, 'name'>): Attribute =>
    attributes.get(refOf(linked, name), link[SOURCE]);

  const readLevel = (level: LevelSpec): StarLevel => {
    const units = level.info?.['aggregation_units'];
    const cardinality = cardinalityOf(level, linked);
    const notes = labels.notes(level, ...trailsIn(linked, 'levels', level.name));
    if (level.role) notes.push(property('role', level.role.toLowerCase()));
    const size = windowSize.safeParse(units).data;
    if (size) notes.push(property('window_size', String(size)));
    const sorter = required(level.attributes.find(({ name }) => name === level.order_attribute));
    const descending = (level.order ?? sorter.order)?.startsWith('desc') ?? false;
    const isByName = sorter.name === level.label_attribute && !!sorter.locales?.[1] && !descending;
    const [code, label] = [
      attributeOf({ name: level.key }),
      attributeOf({ name: level.label_attribute }),
    ];
    return {
      key: level.name,
      notes: cardinality ? [...notes, property('cardinality', cardinality)] : notes,
      term: code.terms[0],
      label,
      properties: level.attributes.map((one) => ({ ...attributeOf(one), key: one.name })),
      order: isByName ? [] : [{ term: attributeOf(sorter).terms[0], descending }],
    };
  };
  const read = new Map<LevelSpec, StarLevel>();
  const [first, ...others] = keptHierarchies(linked).map((hierarchy) => {
    const levels = hierarchy.levels
      .map((name) => required(spec.levels.find((level) => level.name === name)))
      .map((level) => getOrCreate(read, level, () => readLevel(level)));
    const notes = labels.notes(hierarchy, ...trailsIn(linked, 'hierarchies', hierarchy.name));
    return { key: hierarchy.name, notes, levels, joins: joinsOf(levels.flatMap(termsOf)) };
  });
  if (!first) throw new ModelFault(link[SOURCE], `the cube keeps no hierarchy of ${quote(key)}`);

  const used = spec.levels.filter((level) => read.has(level));
  const ofAttributes = used.flatMap((level) =>
    level.attributes.flatMap((one) =>
      notesOnAttribute(one, labels.notes(one, ...attributeTrails(linked, level.name, one.name))),
    ),
  );
  // Two roles of one dimension would look alike under its label.
  const described = link.alias ? { ...spec, label: undefined } : spec;
  return {
    key,
    notes: [...labels.notes(described, ['dimensions', key]), ...ofAttributes],
    at: jsonLocation(link[SOURCE]),
    what: `the dimension ${quote(key)}`,
    role,
    hierarchies: [first, ...others],
    fields: [...new Set(used.flatMap((level) => level.attributes.map(attributeOf)))],
  };
}

/** An attribute's own label and format become properties of its dimension, such as `city.label`. */
function notesOnAttribute({ name, format }: AttributeSpec, notes: readonly Property[]): Property[] {
  return [...notes, ...(format ? [property('format', format)] : [])].map((one) => ({
    ...one,
    predicate: `${name}.${one.predicate === 'name' ? 'label' : one.predicate}`,
  }));
}

/** The dimension's hierarchies that this cube uses, the default one first. */
function keptHierarchies({ link, spec }: Linked): HierarchySpec[] {
  const among = (hierarchies: readonly HierarchySpec[], wanted: string): HierarchySpec => {
    const found = hierarchies.find(({ name }) => name === wanted);
    if (found) return found;
    const lead = `the dimension ${quote(spec.name)} has no hierarchy`;
    throw unknown(
      link[SOURCE],
      lead,
      wanted,
      hierarchies.map(({ name }) => name),
    );
  };
  const kept = (
    link.hierarchies?.map((name) => among(spec.hierarchies, name)) ?? spec.hierarchies
  ).filter(({ name }) => !link.exclude_hierarchies?.includes(name));
  const chosen = link.default_hierarchy_name
    ? [among(kept, link.default_hierarchy_name)]
    : kept.filter(({ name }) => name === spec.default_hierarchy_name);
  return [...new Set([...chosen, ...kept])];
}
