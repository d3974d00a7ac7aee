import type { EnumRef, InputObjectRef } from '@pothos/core';
import { z } from 'zod';
import type { Selection } from '../../model/selection.js';
import { SELECTION_FIELDS } from '../inputs.js';
import type { TypedBuilder } from './builder.js';
import type { DimensionShape, NamedPart } from './shape.js';

type Types = TypedBuilder['$inferSchemaTypes'];

/** An enum whose values reach resolvers as keys. */
export function enumOf(
  builder: TypedBuilder,
  name: string,
  description: string,
  entries: readonly NamedPart[],
): EnumRef<Types, string, string> {
  const values = entries.map(
    (entry) => [entry.name, { value: entry.key, description: entry.description }] as const,
  );
  return builder.enumType(name, { description, values: Object.fromEntries(values) });
}

/** `Selection` for one dimension, with enums in place of text. */
export function selectionInput(
  builder: TypedBuilder,
  dimension: DimensionShape,
): InputObjectRef<Types, object> {
  const { typeName, description } = dimension;
  const enumFor = (
    suffix: string,
    entries: readonly NamedPart[],
  ): EnumRef<Types, string, string> | undefined =>
    entries.length > 0 ? enumOf(builder, `${typeName}_${suffix}`, description, entries) : undefined;
  const node = enumFor('Node', dimension.nodes);
  const level = enumFor('Level', dimension.levels);
  const hierarchy = enumFor('Hierarchy', dimension.hierarchies);

  return builder.inputType(`${typeName}_Selection`, {
    description: `${description}\n\nPick nodes, else start from the root. Move to a level or to the children, which is what \`{}\` does. Then narrow.`,
    fields: (t) => ({
      ...(level && {
        level: t.field({
          type: level,
          description: 'The nodes on this level below, or the one above, each starting node.',
        }),
      }),
      ...(node && { nodes: t.field({ type: [node], description: 'Pick these nodes.' }) }),
      keys: t.stringList({ description: 'Pick nodes by `key`.' }),
      codes: t.stringList({ description: 'Pick nodes by `code`.' }),
      refs: t.stringList({ description: "Pick nodes by their ref, or by their concept's." }),
      names: t.stringList({ description: 'Pick nodes by name, in any language.' }),
      children: t.boolean(SELECTION_FIELDS.children),
      leaves: t.boolean(SELECTION_FIELDS.leaves),
      search: t.string(SELECTION_FIELDS.search),
      having: t.field({ type: ['PropertyIs'], ...SELECTION_FIELDS.having }),
      from: t.string(SELECTION_FIELDS.from),
      to: t.string(SELECTION_FIELDS.to),
      except: t.stringList(SELECTION_FIELDS.except),
      first: t.int(SELECTION_FIELDS.first),
      last: t.int(SELECTION_FIELDS.last),
      total: t.boolean(SELECTION_FIELDS.total),
      ...(hierarchy && {
        hierarchy: t.field({ type: hierarchy, description: 'The hierarchy, if not the first.' }),
      }),
    }),
  });
}

/** GraphQL has checked the argument, but its name is not known when this is compiled. */
const Picks = z.looseObject({
  nodes: z.array(z.string()).nullish(),
  keys: z.array(z.string()).nullish(),
});

/** The axis of a dimension, if it has one. Without a default node it has one even if not selected. */
export function axisOf({ key, defaultLabel }: DimensionShape, argument: unknown): Selection[] {
  if (argument == null) return defaultLabel === null ? [{ dimension: key }] : [];
  const { nodes, keys, ...rest } = Picks.parse(argument);
  return [{ ...rest, dimension: key, keys: nodes ? [...nodes, ...(keys ?? [])] : keys }];
}
