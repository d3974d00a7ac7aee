import { randomUUID } from 'node:crypto';
import { defaultFieldResolver, isObjectType, responsePathAsArray } from 'graphql';
import type { FieldNode, GraphQLResolveInfo, GraphQLSchema } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { present } from '../../model/errors.js';
import { remember } from '../../model/group.js';
import { oncePerVisit, type Visit } from '../../query/visit.js';
import type { Context } from '../../resolvers/builder.js';
import { keptPerField } from '../field-plans.js';
import { givesList, itemsOf, type Field } from '../limits/plan.js';
import { compile, type ListWriter } from './compile.js';
import { joinPieces, type Piece } from './pieces.js';
import { watched } from './watch.js';
import { Writing } from './writing.js';

/** What one execution has written apart from the executor. */
interface Lists {
  /** Null for a field that cannot be written so. */
  readonly writers: Map<readonly FieldNode[], ListWriter | null>;
  readonly written: { readonly path: (string | number)[]; readonly pieces: Piece[] }[];
  hasFailed: boolean;
}

/** With its number, stands for a list in a result. No answer shows it, so no text can imitate it. */
const MARK = randomUUID();
const MARKED = new RegExp(`"${MARK}(\\d+)"`);

const listsOf = oncePerVisit<void, Lists>(() => ({
  writers: new Map(),
  written: [],
  hasFailed: false,
}));
const wrapped = new WeakSet<GraphQLSchema>();
const plainResolvers = new WeakMap<Field, Field['resolve']>();

/**
 * Writes lists of cells, nodes and scalars as JSON apart from the executor, which spends more on
 * each item than PostgreSQL does. It is given an empty list, which the result's `stringify`
 * replaces. At the first error of any kind it is given the real list instead, so errors and nulls
 * are its own work alone.
 */
export function useQuickLists(): Plugin<Context> {
  return {
    onExecute({ args: { schema, contextValue } }) {
      if (!wrapped.has(schema)) wrap(schema);
      return {
        onExecuteDone({ result }) {
          if (!('data' in result)) return;
          const { written } = listsOf(contextValue.visit);
          written.forEach(({ path }, at) => put(result.data, path, `${MARK}${at}`));
          // Yoga takes bytes from this as well as text.
          Object.assign(result, {
            stringify: (final: object) => jsonOf(final, contextValue.visit),
          });
        },
      };
    },
  };
}

/** The JSON of a visit's result, with its lists in their places. */
export function jsonOf(result: object, visit: Visit): Piece {
  const { written } = listsOf(visit);
  const texts = JSON.stringify(result).split(MARKED);
  return joinPieces(
    texts.map((text, at) => (at % 2 ? present(written[Number(text)]).pieces : [text])),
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
      field.resolve = (source, args, context: Context, info) => {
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
    return compile(info, (field) => plainResolvers.get(field) ?? field.resolve);
  } catch {
    return null;
  }
});

/** Gives what the executor is to take for the list. */
function build(items: unknown, context: Context, info: GraphQLResolveInfo): unknown {
  const lists = listsOf(context.visit);
  if (lists.hasFailed || items == null) return watched(items);
  const writer = remember(lists.writers, info.fieldNodes, () => writerFor(info));
  if (!writer) return watched(items);

  const writing = new Writing(context);
  const finish = (): [] => {
    writing.pieces.push(writing.text);
    lists.written.push({ path: responsePathAsArray(info.path), pieces: writing.pieces });
    return [];
  };
  const giveUp = (): unknown => {
    lists.hasFailed = true;
    return context.visit.halted ? [] : watched(items);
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

/** Waiting first spares a list a gap for each of its values. */
function awaitedBy(items: unknown, { waitsFor }: ListWriter): Promise<unknown> | undefined {
  if (!waitsFor) return undefined;
  const promises = new Set<Promise<unknown>>();
  for (const item of itemsOf(items)) {
    const promise = item == null || item instanceof Promise ? undefined : waitsFor(item);
    if (promise) promises.add(promise);
  }
  return promises.size > 0 ? Promise.all(promises) : undefined;
}
