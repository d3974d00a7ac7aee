import { plainValue } from '../../../model/language.js';
import type { LogicalCube, SlicerDimension, SlicerObject } from '../../../model/slicer.js';
import type { Untranslated, ValueSource } from '../../../model/slicer.js';
import type { StarCube, StarDimension, StarHierarchy } from '../../../model/star.js';
import type { StarLevel, WithProperties } from '../../../model/star.js';

/** A Bi-Joe cube as a Cubes model would have it. Its aggregates are SQL, so they have no function. */
export function logicalOfBijoe(cube: StarCube): LogicalCube {
  const dimensions = cube.dimensions.map(describeDimension);
  const key = cube.factKey?.key;
  return {
    model: {
      ...objectOf(cube),
      key,
      aggregates: cube.measures.map((measure) => ({ ...objectOf(measure), ref: measure.key })),
      measures: [],
      details: [],
      dimensions: dimensions.map(({ model }) => model),
    },
    sources: [
      ...(key === undefined ? [] : [{ ref: key, node: null, field: key }]),
      ...dimensions.flatMap(({ sources }) => sources),
    ],
  };
}

function objectOf({ key, notes }: WithProperties): SlicerObject<Untranslated> {
  return { name: key, notes, info: {} };
}

/** A level has an attribute for its code, and one for its name where that is something else. */
function attributesIn(
  { membersQuery }: StarHierarchy,
  { key, term, label }: StarLevel,
): { name: string; sql: string | null }[] {
  // The facts have no column for the names that a `members_query` gives.
  const sql = membersQuery ? null : label.terms[0].sql;
  return [
    { name: key, sql: term.sql },
    ...(sql === term.sql ? [] : [{ name: `${key}_label`, sql }]),
  ];
}

function describeDimension(dimension: StarDimension): {
  model: SlicerDimension<Untranslated>;
  sources: ValueSource[];
} {
  // The hierarchy for filters is left out: its levels may have the same names, and other values.
  const [hierarchy] = dimension.hierarchies;
  const { levels } = hierarchy;
  const hasDetails = levels.some((level) => attributesIn(hierarchy, level).length > 1);
  const refOf = (name: string): string =>
    levels.length === 1 && !hasDetails ? dimension.key : `${dimension.key}.${name}`;
  const model = {
    ...objectOf(dimension),
    default_hierarchy_name: hierarchy.key,
    role: dimension.role ?? undefined,
    levels: levels.map((level) => {
      const names = attributesIn(hierarchy, level).map(({ name }) => name);
      const about = level.notes.map((note) => ({ ref: '', ...note }));
      return {
        ...objectOf(level),
        role: plainValue(about, 'role') ?? undefined,
        key: level.key,
        label_attribute: names[1] ?? level.key,
        order_attribute: level.key,
        attributes: names.map((name) => ({ name, notes: [], info: {}, ref: refOf(name) })),
      };
    }),
    hierarchies: [{ ...objectOf(hierarchy), levels: levels.map(({ key }) => key) }],
    is_flat: levels.length === 1,
    has_details: hasDetails,
  };
  const sources = levels.flatMap((level) =>
    attributesIn(hierarchy, level).map(({ name, sql }, at) => ({
      ref: refOf(name),
      node: { dimension: dimension.key, level: level.key, predicate: at === 0 ? null : 'name' },
      field: dimension.fields.find(({ terms }) => terms[0].sql === sql)?.key ?? null,
    })),
  );
  return { model, sources };
}
