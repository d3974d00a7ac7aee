import type { FieldNode, GraphQLObjectType, GraphQLResolveInfo } from 'graphql';
import { getOrCreate } from '../../model/maps.js';

/** A variable, or a fragment, with which a plan could be far larger than the query's text. */
const OUTSIDE = /\$|\.\.\./;

/**
 * Keeps what is worked out from the selections under a field, for as long as the parsed query and
 * the schema are kept. Where those selections are not complete in themselves, it is made each time.
 */
export function keptPerField<T>(
  make: (info: GraphQLResolveInfo) => T,
): (info: GraphQLResolveInfo) => T {
  const byType = new WeakMap<GraphQLObjectType, WeakMap<FieldNode, T>>();
  return (info) => {
    const [node, merged] = info.fieldNodes;
    if (!node?.loc || merged) return make(info);
    const plans = getOrCreate(byType, info.parentType, () => new WeakMap<FieldNode, T>());
    const kept = plans.get(node);
    if (kept !== undefined) return kept;
    const { source, end } = node.loc;
    if (OUTSIDE.test(source.body.slice(node.selectionSet?.loc?.start ?? end, end)))
      return make(info);
    return getOrCreate(plans, node, () => make(withoutRequest(info)));
  };
}

function withoutRequest(info: GraphQLResolveInfo): GraphQLResolveInfo {
  const { schema, fragments, operation, path, parentType, returnType, fieldName, fieldNodes } =
    info;
  const query = { schema, fragments, operation, path, rootValue: undefined, variableValues: {} };
  return { ...query, parentType, returnType, fieldName, fieldNodes };
}
