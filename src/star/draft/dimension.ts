import { cardinalityFor, type Column } from './columns.js';
import type { Place } from './joins.js';
import { labelOf, subjectOfKey, type Names } from './names.js';

export interface AttributeDraft {
  readonly name: string;
  readonly description?: string | null;
  /** Where its column is. Without one, it has an expression. */
  readonly place?: Place;
  readonly expression?: string;
}

export interface LevelDraft {
  readonly name: string;
  readonly label: string;
  readonly description?: string | null;
  readonly role?: string;
  readonly cardinality?: string;
  /** The key first. */
  readonly attributes: readonly AttributeDraft[];
  /** The attribute that names and orders the members, by default the key. */
  readonly caption?: string;
}

export interface DimensionDraft {
  readonly name: string;
  readonly label: string;
  readonly description?: string | null;
  readonly role?: string;
  /** The default one first. Hierarchies share a level by holding the same object. */
  readonly hierarchies: readonly {
    readonly name: string;
    readonly levels: readonly LevelDraft[];
  }[];
}

/** A level of one column's values, which `caption` may name. */
export function levelOfColumn(
  name: string,
  [column, caption]: readonly [Column, Column | undefined],
  placeOf: (column: Column) => Place,
  attributeNames: Names,
): LevelDraft {
  const attributes = [column, ...(caption ? [caption] : [])].map((one) => ({
    name: attributeNames.claim(one.name),
    place: placeOf(one),
  }));
  return {
    name,
    label: labelOf(caption ? subjectOfKey(column.name) : column.name),
    description: column.comment,
    cardinality: cardinalityFor(column.statistics?.distinct),
    attributes,
    caption: attributes[1]?.name,
  };
}

function levelsOf({ hierarchies }: DimensionDraft): LevelDraft[] {
  return [...new Set(hierarchies.flatMap(({ levels }) => levels))];
}

export function mappingsOf(dimension: DimensionDraft): [string, Place][] {
  const attributes = levelsOf(dimension).flatMap((level) => level.attributes);
  return attributes.flatMap(({ name, place }) => {
    const ref = attributes.length === 1 ? dimension.name : `${dimension.name}.${name}`;
    return place === undefined ? [] : [[ref, place]];
  });
}

/** A dimension as a model file holds it. */
export function writtenDimension(dimension: DimensionDraft): object {
  const { name, label, description, role, hierarchies } = dimension;
  const levels = levelsOf(dimension).map(({ attributes, caption, ...level }) => ({
    ...level,
    description: level.description === description ? undefined : level.description,
    attributes: attributes.map(({ name: own, description: text, expression }) =>
      text || expression ? { name: own, description: text, expression } : own,
    ),
    // Left out, it would be the second attribute.
    label_attribute: attributes.length > 1 ? (caption ?? attributes[0]?.name) : undefined,
    order_attribute: caption,
  }));
  const listed = hierarchies.map((one) => ({
    name: one.name,
    label: one.name === 'default' ? label : labelOf(one.name),
    levels: one.levels.map((level) => level.name),
  }));
  return { name, label, description, role, levels, hierarchies: listed[1] && listed };
}
