import { defaultFieldResolver, isObjectType, responsePathAsArray } from 'graphql';
import type { FieldNode, GraphQLResolveInfo, GraphQLSchema } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { JsonText, type Piece } from '../../../export/json-text.js';
import { getOrCreate } from '../../../model/maps.js';
import { repeat } from '../../../model/work.js';
import { oncePerRequest } from '../../../request/context.js';
import type { GraphQLContext } from '../../../resolvers/builder.js';
import { keptPerField } from '../field-plans.js';
import { givesList, itemsOf, type SchemaField } from '../limits/plan.js';
import { compileListWriter, type ListWriter } from './compile.js';
import { Awaited } from './foresee.js';
import { forExecutor } from './executor-lists.js';
import { Writing } from './writing.js';

/** The lists that one request has written on the fast path. */
interface Lists {
  /** Null for a field whose type the fast path does not write. */
  readonly writers: Map<readonly FieldNode[], ListWriter | null>;
  readonly written: { readonly path: (string | number)[]; readonly piece: Piece }[];
  /** A schema is shared, so its wrapped resolvers also serve gateways that have the path off. */
  isOn: boolean;
  hasFailed: boolean;
}

const listsOf = oncePerRequest<void, Lists>(() => ({
  writers: new Map(),
  written: [],
  isOn: false,
  hasFailed: false,
}));
const wrapped = new WeakSet<GraphQLSchema>();
const plainResolvers = new WeakMap<SchemaField, SchemaField['resolve']>();

/**
 * The fast path: writes lists of cells, nodes and scalars straight as JSON, because the executor
 * spends more on each item than PostgreSQL does. The executor gets an empty list, which is
 * later replaced by the text. At the first error it gets the real list instead, so that errors and null
 * propagation stay its work alone. Nothing outside this folder imports any other file in it.
 */
export function useFastPath(isOn: boolean): Plugin<GraphQLContext> {
  return {
    onExecute({ args: { schema, contextValue } }) {
      if (!wrapped.has(schema)) wrap(schema);
      listsOf(contextValue.requestContext).isOn = isOn;
      return {
        onExecuteDone({ result }) {
          if (!('data' in result)) return;
          const { written } = listsOf(contextValue.requestContext);
          for (const { path, piece } of written) put(result.data, path, new JsonText(piece));
        },
      };
    },
  };
}

/** Does nothing where an error has made something on the path null. */
function put(parent: unknown, path: readonly (string | number)[], text: JsonText, depth = 0): void {
  const step = path[depth];
  if (typeof parent !== 'object' || parent === null || step === undefined) return;
  if (depth === path.length - 1) Reflect.set(parent, step, text);
  else put(Reflect.get(parent, step), path, text, depth + 1);
}

function wrap(schema: GraphQLSchema): void {
  wrapped.add(schema);
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith('__')) continue;
    for (const field of Object.values(type.getFields())) {
      if (!givesList(field.type)) continue;
      const resolve = field.resolve ?? defaultFieldResolver;
      plainResolvers.set(field, resolve);
      field.resolve = (source, args, context: GraphQLContext, info) => {
        const items = resolve(source, args, context, info);
        return items instanceof Promise
          ? items.then((settled) => build(settled, context, info))
          : build(items, context, info);
      };
    }
  }
}

const writerFor = keptPerField((info): ListWriter | null => {
  try {
    return compileListWriter(info, (field) => plainResolvers.get(field) ?? field.resolve);
  } catch {
    return null;
  }
});

/** Writes a list if it can, and gives the executor an empty one. Otherwise gives it the items. */
function build(items: unknown, context: GraphQLContext, info: GraphQLResolveInfo): unknown {
  const lists = listsOf(context.requestContext);
  if (items == null) return items;
  const writer = lists.isOn && getOrCreate(lists.writers, info.fieldNodes, () => writerFor(info));
  if (!writer) return forExecutor(items, context.requestContext);

  const { used } = context.requestContext;
  const giveUp = (): unknown => {
    lists.hasFailed = true;
    used.fallbackLists++;
    return context.requestContext.halted ? [] : forExecutor(items, context.requestContext);
  };
  // One error is usually in every list of its field, and each would be built twice.
  if (lists.hasFailed) return giveUp();

  const writing = new Writing(context);
  const write = (): unknown => {
    try {
      writer.write(items, writing);
      const piece = writing.take();
      const finish = (): [] => {
        lists.written.push({ path: responsePathAsArray(info.path), piece });
        used.fastLists++;
        return [];
      };
      return writing.done?.then(finish, giveUp) ?? finish();
    } catch {
      writing.abandon();
      return giveUp();
    }
  };
  return awaitedBy(items, writer, writing)?.then(write, giveUp) ?? write();
}

/** What the items will wait for, if that can be known before they are written. */
function awaitedBy(
  items: unknown,
  { foresee }: ListWriter,
  writing: Writing,
): Promise<unknown> | undefined {
  if (!foresee) return undefined;
  const { context } = writing;
  const [all, awaited] = [itemsOf(items), new Awaited()];
  const look = repeat(all.length, (at) => {
    if (awaited.isComplete && all[at] != null && !(all[at] instanceof Promise))
      foresee(all[at], context, awaited);
  });
  try {
    const looked = context.requestContext.inTurns(look);
    const wait = (): Promise<unknown> | undefined => {
      writing.isForeseen = awaited.isComplete;
      return awaited.all();
    };
    return looked ? looked.then(wait) : wait();
  } catch (error) {
    return Promise.reject(error);
  }
}
