import { collectSubFields } from '@graphql-tools/utils';
import type { FieldNode, GraphQLObjectType, GraphQLResolveInfo } from 'graphql';

export type QueryInfo = Pick<GraphQLResolveInfo, 'schema' | 'fragments' | 'variableValues'>;

/** What some fields select of a type, by response key and in the spec's order, as the executor has it. */
export function subfieldsOf(
  { schema, fragments, variableValues }: QueryInfo,
  type: GraphQLObjectType,
  nodes: readonly FieldNode[],
): ReadonlyMap<string, readonly FieldNode[]> {
  return collectSubFields(schema, fragments, { sources: {}, coerced: variableValues }, type, [
    ...nodes,
  ]).fields;
}
