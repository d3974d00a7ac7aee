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
import { givesList, type SchemaField } from '../limits/plan.js';
import { compileForesight, type Foresee, type ResolverOf } from './foresee.js';
import { fallBack, leafListWriter, leafText } from './leaves.js';
import { Writing, type Write } from './writing.js';

export interface ListWriter {
  readonly write: Write;
  /** Set where all that an item needs can be known, and so be waited for before writing. */
  readonly foresee: Foresee | undefined;
}

/** How often a list looks whether its turn is over. */
const ITEMS_PER_CHECK = 32;

/**
 * Does once for a field what the executor does for each item: collects the fields under it, reads
 * their arguments and looks their types up. Throws where it leads to a type not marked `inMemory`.
 */
export function compileListWriter(info: GraphQLResolveInfo, resolverOf: ResolverOf): ListWriter {
  const { variableValues } = info;
  let sharers = 0;

  /** `lead` is the text that comes before the value. */
  function writerOf(declared: GraphQLType, nodes: readonly FieldNode[], lead: string): Write {
    if (isLeafType(getNamedType(declared))) {
      const textOf = leafText(declared);
      if (!givesList(declared)) return (value, writing) => (writing.text += lead + textOf(value));
      return leafListWriter(textOf, lead);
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
    function writeFrom(start: number, items: readonly unknown[], writing: Writing): void {
      for (let at = start; at < items.length; at++) {
        if (at % ITEMS_PER_CHECK === 0 && at > start) {
          if (writing.pausesFor((_, later) => writeFrom(at, items, later), items)) return;
        }
        if (at > 0) writing.text += ',';
        write(items[at], writing);
        writing.trim();
      }
    }
    return (items, writing) => {
      if (!Array.isArray(items)) return fallBack();
      writing.text += `${lead}[`;
      writeFrom(0, items, writing);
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
    return isFlat && type.extensions['ofNode'] ? sharingNodes(write, sharers++) : write;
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
    const write = writerOf(field.type, nodes, lead);
    const { waitsFor, isInstant } = field.extensions;
    const writeField: Write = (source, writing) => {
      const awaited = writing.isForeseen ? undefined : waitsFor?.(source, args)?.[0];
      if (awaited) return writing.after(awaited, writeField, source);
      const value = resolve(source, args, writing.context, own);
      if (value instanceof Promise) return writing.after(value, write);
      write(value, writing);
      writing.trim();
    };
    if (!node.selectionSet || ((isInstant || field.args.length === 0) && !givesList(field.type)))
      return writeField;
    // A list, or a selection, may be long work, and an item may have thousands of them.
    const inTurn: Write = (source, writing) => {
      if (!writing.pausesFor(inTurn, source)) writeField(source, writing);
    };
    return inTurn;
  }

  return {
    write: writerOf(info.returnType, info.fieldNodes, ''),
    foresee: compileForesight(info, resolverOf),
  };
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
      // A text so long that it has been turned into bytes is not kept.
      if (pieces.length > count) return void pieces.splice(count, 0, before);
      made.set(node, (own = { view, text: writing.text }));
    }
    writing.text = before + own.text;
  };
}
