import { defaultFieldResolver, getArgumentValues } from 'graphql';
import { isLeafType, isListType, isNonNullType, isObjectType } from 'graphql';
import type { FieldNode, GraphQLObjectType, GraphQLResolveInfo, GraphQLType } from 'graphql';
import { collectSubfields } from 'graphql/execution/collectFields.js';
import { present } from '../../model/errors.js';
import type { Field } from '../limits/plan.js';
import type { Building, Fill } from './building.js';

/** Turns what a resolver gave into its part of the answer, or throws. */
export type Complete = (value: unknown, building: Building) => unknown;

export type ResolverOf = (field: Field) => Field['resolve'];

/**
 * Does once for a field what the executor does for each item: collects the fields under it, reads
 * their arguments and looks their types up. Throws where it leads to a type not marked `inMemory`.
 */
export function compile(info: GraphQLResolveInfo, resolverOf: ResolverOf): Complete {
  const { schema, fragments, variableValues } = info;

  function completerOf(type: GraphQLType, nodes: readonly FieldNode[]): Complete {
    if (isNonNullType(type)) {
      const complete = completerOf(type.ofType, nodes);
      return (value, building) => complete(value, building) ?? refuse();
    }
    if (isLeafType(type)) return (value) => (value == null ? null : type.serialize(value));
    if (isListType(type)) {
      const complete = completerOf(type.ofType, nodes);
      return (items, building) => {
        if (items == null) return null;
        return Array.isArray(items) ? items.map((item) => complete(item, building)) : refuse();
      };
    }
    if (!isObjectType(type) || !type.extensions['inMemory']) return refuse();
    const fields = collectSubfields(schema, fragments, variableValues, type, nodes);
    const fills = [...fields].map(([key, same]) => fillerOf(type, key, same));
    const complete: Complete = (source, building) => {
      if (source == null) return null;
      if (source instanceof Promise) return refuse();
      const object = {};
      for (const fill of fills) fill(object, source, building);
      return object;
    };
    // Nested lists are counted against the limits as they are built, so those cannot be shared.
    const isFlat = [...fields.values()].every(([node]) => !node?.selectionSet);
    return isFlat && type.extensions['ofNode'] ? sharingNodes(complete) : complete;
  }

  function fillerOf(parentType: GraphQLObjectType, key: string, nodes: readonly FieldNode[]): Fill {
    const node = present(nodes[0]);
    const fieldName = node.name.value;
    if (key === '__proto__') return refuse();
    if (fieldName === '__typename') return (object) => (object[key] = parentType.name);

    const field: Field = present(parentType.getFields()[fieldName]);
    const resolve = resolverOf(field) ?? defaultFieldResolver;
    const args = getArgumentValues(field, node, variableValues);
    // `path` stays the list's, so the fields of an `inMemory` type must not go by it.
    const own = { ...info, parentType, fieldName, fieldNodes: nodes, returnType: field.type };
    const complete = completerOf(field.type, nodes);
    const { waitsFor } = field.extensions;
    const put: Fill = (object, value, building) => (object[key] = complete(value, building));
    const fill: Fill = (object, source, building) => {
      const awaited = waitsFor?.(source);
      const value = awaited ?? resolve(source, args, building.context, own);
      if (!(value instanceof Promise)) return put(object, value, building);
      // Set even while it is waited for, so that keys come in the query's order.
      object[key] = null;
      building.after(value, awaited ? { fill, object, source } : { fill: put, object });
    };
    return fill;
  }

  return completerOf(info.returnType, info.fieldNodes);
}

/** Ten thousand cells stand at a few dozen nodes, so each node's object is made once. */
function sharingNodes(complete: Complete): Complete {
  const made = new Map<unknown, { readonly view: unknown; readonly object: unknown }>();
  return (source, building) => {
    if (typeof source !== 'object' || !source || !('view' in source && 'node' in source)) {
      return complete(source, building);
    }
    const { view, node } = source;
    const earlier = made.get(node);
    if (earlier && earlier.view === view) return earlier.object;
    const object = complete(source, building);
    made.set(node, { view, object });
    return object;
  };
}

function refuse(): never {
  throw new Error('This is left to the executor.');
}
