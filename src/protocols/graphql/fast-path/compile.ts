import {
  defaultFieldResolver,
  getArgumentValues,
  getNamedType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
} from 'graphql';
import type { FieldNode, GraphQLObjectType, GraphQLResolveInfo, GraphQLType } from 'graphql';
import { required } from '../../../model/errors.js';
import { subfieldsOf } from '../../../resolvers/subfields.js';
import type { SchemaField } from '../limits/plan.js';
import { fallBack, leafText } from './leaves.js';
import type { Finish, Writing } from './writing.js';

/** Writes what a resolver gave as JSON, or throws. */
type Write = (value: unknown, writing: Writing) => void;

type WaitsFor = NonNullable<SchemaField['extensions']['waitsFor']>;

export interface ListWriter {
  readonly write: Write;
  /** Set where an item needs nothing but this, which can then be waited for before writing. */
  readonly waitsFor: WaitsFor | undefined;
}

export type ResolverOf = (field: SchemaField) => SchemaField['resolve'];

/**
 * Does once for a field what the executor does for each item: collects the fields under it, reads
 * their arguments and looks their types up. Throws where it leads to a type not marked `inMemory`.
 */
export function compileListWriter(info: GraphQLResolveInfo, resolverOf: ResolverOf): ListWriter {
  const { variableValues } = info;
  const waits = new Set<WaitsFor>();
  let [sharers, otherObjects, mayRead] = [0, 0, false];

  /** `lead` is the text that comes before the value. */
  function writerOf(declared: GraphQLType, nodes: readonly FieldNode[], lead: string): Write {
    if (isLeafType(getNamedType(declared))) {
      const textOf = leafText(declared);
      return (value, writing) => (writing.text += lead + textOf(value));
    }
    const type = isNonNullType(declared) ? declared.ofType : declared;
    const write = isListType(type)
      ? listWriter(type.ofType, nodes, lead)
      : objectWriter(type, nodes, lead);
    return (value, writing) => {
      if (value != null) write(value, writing);
      else writing.text += type === declared ? `${lead}null` : fallBack();
    };
  }

  function listWriter(itemType: GraphQLType, nodes: readonly FieldNode[], lead: string): Write {
    const write = writerOf(itemType, nodes, '');
    return (items, writing) => {
      if (!Array.isArray(items)) return fallBack();
      writing.text += `${lead}[`;
      for (let at = 0; at < items.length; at++) {
        if (at > 0) writing.text += ',';
        write(items[at], writing);
        writing.trim();
      }
      writing.text += ']';
    };
  }

  function objectWriter(type: GraphQLType, nodes: readonly FieldNode[], lead: string): Write {
    if (!isObjectType(type) || !type.extensions['inMemory']) return fallBack();
    const fields = subfieldsOf(info, type, nodes);

    const writers = [...fields].map(([key, same], at) =>
      fieldWriter(type, same, `${at === 0 ? `${lead}{` : ','}"${key}":`),
    );
    const end = fields.size > 0 ? '}' : `${lead}{}`;
    const write: Write = (source, writing) => {
      if (source instanceof Promise) return fallBack();
      for (const one of writers) one(source, writing);
      writing.text += end;
    };
    // Nested lists are counted against the limits as they are written, so those cannot be shared.
    const isFlat = [...fields.values()].every(([node]) => !node?.selectionSet);
    if (isFlat && type.extensions['ofNode']) return sharingNodes(write, sharers++);
    otherObjects++;
    return write;
  }

  function fieldWriter(
    parentType: GraphQLObjectType,
    nodes: readonly FieldNode[],
    lead: string,
  ): Write {
    const node = required(nodes[0]);
    const fieldName = node.name.value;
    if (fieldName === '__typename')
      return (_, writing) => (writing.text += `${lead}"${parentType.name}"`);

    const field: SchemaField = required(parentType.getFields()[fieldName]);
    const resolve = resolverOf(field) ?? defaultFieldResolver;
    const args = getArgumentValues(field, node, variableValues);
    // `info.path` is the whole list's, which is why fields of `inMemory` types may not use it.
    const own = { ...info, parentType, fieldName, fieldNodes: nodes, returnType: field.type };
    if (node.selectionSet) {
      const write = writerOf(field.type, nodes, lead);
      return (source, writing) => write(resolve(source, args, writing.context, own), writing);
    }

    const { waitsFor } = field.extensions;
    if (waitsFor) waits.add(waitsFor);
    else mayRead ||= !parentType.extensions['ofNode'];
    const textOf = leafText(field.type);
    const finish: Finish = (source, { context }) => textOf(resolve(source, args, context, own));
    return (source, writing) => {
      writing.text += lead;
      const awaited = waitsFor?.(source);
      if (awaited) return writing.after(awaited, finish, source);
      const value = resolve(source, args, writing.context, own);
      if (value instanceof Promise) writing.after(value, textOf);
      else writing.text += textOf(value);
    };
  }

  const write = writerOf(info.returnType, info.fieldNodes, '');
  // Waiting before writing is safe only if the items are the only cells. Cells nested in them would
  // be asked for after the wait, and so take a second statement.
  const needsOne = waits.size === 1 && otherObjects === 1 && !mayRead;
  return { write, waitsFor: needsOne ? [...waits][0] : undefined };
}

/** Ten thousand cells stand at a few dozen nodes, so each node's text is made once. */
function sharingNodes(write: Write, sharer: number): Write {
  return (source, writing) => {
    if (typeof source !== 'object' || !source || !('view' in source && 'node' in source)) {
      return write(source, writing);
    }
    const { view, node } = source;
    const { text: before, pieces, shared } = writing;
    const made = (shared[sharer] ??= new Map());
    let own = made.get(node);
    if (!own || own.view !== view) {
      const count = pieces.length;
      writing.text = '';
      write(source, writing);
      if (pieces.length > count) return fallBack();
      made.set(node, (own = { view, text: writing.text }));
    }
    writing.text = before + own.text;
  };
}
