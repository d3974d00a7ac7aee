import {
  assertObjectType,
  getNamedType,
  getOperationAST,
  getVariableValues,
  isAbstractType,
  isObjectType,
  Kind,
  SchemaMetaFieldDef,
  TypeInfo,
  TypeMetaFieldDef,
  visit,
  visitWithTypeInfo,
} from 'graphql';
import type {
  DocumentNode,
  ExecutionArgs,
  FieldNode,
  GraphQLNamedType,
  GraphQLSchema,
  VariableDefinitionNode,
} from 'graphql';
import { required } from '../../model/errors.js';
import { getOrCreate } from '../../model/maps.js';
import { subfieldsOf, type QueryInfo } from '../../resolvers/subfields.js';

/** No query can have this response key, since it is not a valid name. */
export const TYPE_KEY = 'runtime type';
const TYPE_FIELD: FieldNode = {
  kind: Kind.FIELD,
  alias: { kind: Kind.NAME, value: TYPE_KEY },
  name: { kind: Kind.NAME, value: '__typename' },
};

const META_FIELDS = [SchemaMetaFieldDef, TypeMetaFieldDef];

/** What a type's fields are asked for under, in order, and how to write each. */
export type Shape = (
  runtimeName: unknown,
) => readonly (readonly [key: string, shape: Shape | undefined])[];

/** The order in an object of a union or an interface depends on its type, so that is asked for too. */
export function withRuntimeTypes(schema: GraphQLSchema, document: DocumentNode): DocumentNode {
  const types = new TypeInfo(schema);
  const leave = (field: FieldNode): FieldNode | undefined => {
    const { selectionSet } = field;
    if (!selectionSet || !isAbstractType(getNamedType(types.getType()))) return undefined;
    const selections = [...selectionSet.selections, TYPE_FIELD];
    return { ...field, selectionSet: { ...selectionSet, selections } };
  };
  return visit(document, visitWithTypeInfo(types, { Field: { leave } }));
}

export function operationShape({
  schema,
  document,
  operationName,
  variableValues,
}: ExecutionArgs): Shape {
  const {
    operation,
    selectionSet,
    variableDefinitions = [],
  } = required(getOperationAST(document, operationName));
  const fragments = document.definitions.filter((one) => one.kind === Kind.FRAGMENT_DEFINITION);
  const query: QueryInfo = {
    schema,
    fragments: Object.fromEntries(fragments.map((one) => [one.name.value, one])),
    // Only `@skip` and `@include` are read, so the long lists that other variables hold are not.
    variableValues:
      getVariableValues(schema, variableDefinitions.filter(isBoolean), variableValues ?? {})
        .coerced ?? {},
  };
  return shapeOf(query, required(schema.getRootType(operation)), [{ ...TYPE_FIELD, selectionSet }]);
}

function isBoolean({ type }: VariableDefinitionNode): boolean {
  const named = type.kind === Kind.NON_NULL_TYPE ? type.type : type;
  return named.kind === Kind.NAMED_TYPE && named.name.value === 'Boolean';
}

function shapeOf(query: QueryInfo, type: GraphQLNamedType, nodes: readonly FieldNode[]): Shape {
  const fieldsByType = new Map<unknown, ReturnType<Shape>>();
  return (runtimeName) =>
    getOrCreate(fieldsByType, runtimeName, () => {
      const runtime = typeof runtimeName === 'string' ? query.schema.getType(runtimeName) : type;
      const object = assertObjectType(runtime);
      return [...subfieldsOf(query, object, nodes)].map(([key, same]) => {
        const name = required(same[0]).name.value;
        const field = object.getFields()[name] ?? META_FIELDS.find((meta) => meta.name === name);
        const inner = getNamedType(field?.type);
        const isComposite = isObjectType(inner) || isAbstractType(inner);
        return [key, isComposite ? shapeOf(query, inner, same) : undefined] as const;
      });
    });
}
