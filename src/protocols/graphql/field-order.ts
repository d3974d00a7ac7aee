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
import type { Plugin } from 'graphql-yoga';
import { required } from '../../model/errors.js';
import { getOrCreate } from '../../model/maps.js';
import { subfieldsOf, type QueryInfo } from '../../resolvers/subfields.js';

/** No query can have this response key, since it is not a valid name. */
const TYPE_KEY = 'runtime type';
const TYPE_FIELD: FieldNode = {
  kind: Kind.FIELD,
  alias: { kind: Kind.NAME, value: TYPE_KEY },
  name: { kind: Kind.NAME, value: '__typename' },
};

const META_FIELDS = [SchemaMetaFieldDef, TypeMetaFieldDef];

type Sorter = (value: unknown) => unknown;

/**
 * Puts an answer's fields in the order that the GraphQL spec gives. Yoga's executor leaves them in
 * the order in which they finish, which could give the same answer two ETags.
 */
export function useFieldOrder(): Plugin {
  const typed = new WeakMap<GraphQLSchema, WeakMap<DocumentNode, DocumentNode>>();
  return {
    onExecute({ args: { schema, document }, executeFn, setExecuteFn }) {
      const documents = getOrCreate(typed, schema, () => new WeakMap<DocumentNode, DocumentNode>());
      const executed = getOrCreate(documents, document, () => withRuntimeTypes(schema, document));
      if (executed !== document)
        setExecuteFn((args): unknown => executeFn({ ...args, document: executed }));
      return {
        onExecuteDone({ args, result }) {
          if (!('data' in result) || !result.data) return;
          Object.assign(result, { data: operationSorter(args)(result.data) });
        },
      };
    },
  };
}

/** The order in an object of a union or an interface depends on its type, so that is asked for too. */
function withRuntimeTypes(schema: GraphQLSchema, document: DocumentNode): DocumentNode {
  const types = new TypeInfo(schema);
  const leave = (field: FieldNode): FieldNode | undefined => {
    const { selectionSet } = field;
    if (!selectionSet || !isAbstractType(getNamedType(types.getType()))) return undefined;
    const selections = [...selectionSet.selections, TYPE_FIELD];
    return { ...field, selectionSet: { ...selectionSet, selections } };
  };
  return visit(document, visitWithTypeInfo(types, { Field: { leave } }));
}

function operationSorter({
  schema,
  document,
  operationName,
  variableValues,
}: ExecutionArgs): Sorter {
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
  return sorterOf(query, required(schema.getRootType(operation)), [
    { ...TYPE_FIELD, selectionSet },
  ]);
}

function isBoolean({ type }: VariableDefinitionNode): boolean {
  const named = type.kind === Kind.NON_NULL_TYPE ? type.type : type;
  return named.kind === Kind.NAMED_TYPE && named.name.value === 'Boolean';
}

function sorterOf(
  query: QueryInfo,
  type: GraphQLNamedType | undefined,
  nodes: readonly FieldNode[],
): Sorter {
  const fieldsByType = new Map<unknown, (readonly [key: string, sort: Sorter])[]>();
  const fieldsOf = (runtimeName: unknown): (readonly [string, Sorter])[] => {
    const runtime = typeof runtimeName === 'string' ? query.schema.getType(runtimeName) : type;
    const object = assertObjectType(runtime);
    return [...subfieldsOf(query, object, nodes)].map(([key, same]) => {
      const name = required(same[0]).name.value;
      const field = object.getFields()[name] ?? META_FIELDS.find((meta) => meta.name === name);
      return [key, sorterOf(query, getNamedType(field?.type), same)];
    });
  };

  const isComposite = isObjectType(type) || isAbstractType(type);
  return function sort(value): unknown {
    if (!isComposite || typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(sort);
    const runtimeName: unknown = Reflect.get(value, TYPE_KEY);
    const sorted: Record<string, unknown> = { __proto__: null };
    for (const [key, sortField] of getOrCreate(fieldsByType, runtimeName, () =>
      fieldsOf(runtimeName),
    )) {
      sorted[key] = sortField(Reflect.get(value, key));
    }
    return sorted;
  };
}
