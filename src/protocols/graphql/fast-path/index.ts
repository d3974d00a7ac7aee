import { randomUUID } from 'node:crypto';
import { defaultFieldResolver, isObjectType, responsePathAsArray } from 'graphql';
import type { FieldNode, GraphQLResolveInfo, GraphQLSchema } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { required } from '../../../model/errors.js';
import { getOrCreate } from '../../../model/maps.js';
import { oncePerRequest, type RequestContext } from '../../../request/context.js';
import type { GraphQLContext } from '../../../resolvers/builder.js';
import { keptPerField } from '../field-plans.js';
import { givesList, itemsOf, type SchemaField } from '../limits/plan.js';
import { compileListWriter, type ListWriter } from './compile.js';
import { joinPieces, type Piece } from './pieces.js';
import { withHandledRejections } from './rejections.js';
import { Writing } from './writing.js';

/** The lists that one request has written on the fast path. */
interface Lists {
  /** Null for a field whose type the fast path does not write. */
  readonly writers: Map<readonly FieldNode[], ListWriter | null>;
  readonly written: { readonly path: (string | number)[]; readonly pieces: Piece[] }[];
  /** A schema is shared, so its wrapped resolvers also serve gateways that have the path off. */
  isOn: boolean;
  hasFailed: boolean;
}

/**
 * A written list stands in the result as this text and its number, until `jsonOf` puts it in place.
 * It is random and never served, so no label can be mistaken for it.
 */
const MARK = randomUUID();
const MARKED = new RegExp(`"${MARK}(\\d+)"`);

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
 * spends more on each item than PostgreSQL does. The executor gets an empty list, which `jsonOf`
 * later replaces. At the first error it gets the real list instead, so that errors and null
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
          written.forEach(({ path }, at) => put(result.data, path, `${MARK}${at}`));
          // Yoga takes bytes from this as well as text.
          Object.assign(result, {
            stringify: (final: object) => jsonOf(final, contextValue.requestContext),
          });
        },
      };
    },
  };
}

/** The JSON of a request's result, with its lists in their places. */
export function jsonOf(result: object, requestContext: RequestContext): Piece {
  const { written } = listsOf(requestContext);
  const texts = JSON.stringify(result).split(MARKED);
  return joinPieces(
    texts.map((text, at) => (at % 2 ? required(written[Number(text)]).pieces : [text])),
  );
}

/** Does nothing where an error has made something on the path null. */
function put(parent: unknown, path: readonly (string | number)[], mark: string, depth = 0): void {
  const step = path[depth];
  if (typeof parent !== 'object' || parent === null || step === undefined) return;
  if (depth === path.length - 1) Reflect.set(parent, step, mark);
  else put(Reflect.get(parent, step), path, mark, depth + 1);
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
  if (!writer) return withHandledRejections(items);

  const { used } = context.requestContext;
  const giveUp = (): unknown => {
    lists.hasFailed = true;
    used.fallbackLists++;
    return context.requestContext.halted ? [] : withHandledRejections(items);
  };
  // One error is usually in every list of its field, and each would be built twice.
  if (lists.hasFailed) return giveUp();

  const writing = new Writing(context);
  const finish = (): [] => {
    writing.pieces.push(writing.text);
    lists.written.push({ path: responsePathAsArray(info.path), pieces: writing.pieces });
    used.fastLists++;
    return [];
  };
  const write = (): unknown => {
    try {
      writer.write(items, writing);
      return writing.done?.then(finish, giveUp) ?? finish();
    } catch {
      writing.abandon();
      return giveUp();
    }
  };
  return awaitedBy(items, writer)?.then(write, giveUp) ?? write();
}

/** What the items will wait for. Waiting once, before writing, is cheaper than once for each value. */
function awaitedBy(items: unknown, { waitsFor }: ListWriter): Promise<unknown> | undefined {
  if (!waitsFor) return undefined;
  const promises = new Set<Promise<unknown>>();
  for (const item of itemsOf(items)) {
    const promise = item == null || item instanceof Promise ? undefined : waitsFor(item);
    if (promise) promises.add(promise);
  }
  return promises.size > 0 ? Promise.all(promises) : undefined;
}
