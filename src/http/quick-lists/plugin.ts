import { defaultFieldResolver, isObjectType, responsePathAsArray } from 'graphql';
import type { FieldNode, GraphQLResolveInfo, GraphQLSchema } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { remember } from '../../model/group.js';
import { oncePerVisit } from '../../query/visit.js';
import type { Context } from '../../resolvers/builder.js';
import { givesList, type Field } from '../limits/plan.js';
import { Building } from './building.js';
import { compile, type Complete } from './compile.js';
import { watched } from './watch.js';

/** What one execution has built apart from the executor. */
interface Lists {
  /** Null for a field that cannot be built so. */
  readonly completers: Map<readonly FieldNode[], Complete | null>;
  readonly built: { readonly path: (string | number)[]; readonly list: unknown }[];
  hasFailed: boolean;
}

const listsOf = oncePerVisit<void, Lists>(() => ({
  completers: new Map(),
  built: [],
  hasFailed: false,
}));
const wrapped = new WeakSet<GraphQLSchema>();
const plainResolvers = new WeakMap<Field, Field['resolve']>();

/**
 * Builds lists of cells, nodes and scalars apart from the executor, which spends more on each item
 * than PostgreSQL does. It is given an empty list, which is replaced at the end. At the first
 * error of any kind it is given the real list instead, so errors and nulls are its own work alone.
 */
export function useQuickLists(): Plugin<Context> {
  return {
    onExecute({ args: { schema, contextValue } }) {
      if (!wrapped.has(schema)) wrap(schema);
      return {
        onExecuteDone({ result }) {
          if (!('data' in result)) return;
          for (const { path, list } of listsOf(contextValue.visit).built)
            put(result.data, path, list);
        },
      };
    },
  };
}

/** Does nothing where an error has made something on the path null. */
function put(parent: unknown, [step, ...rest]: (string | number)[], list: unknown): void {
  if (typeof parent !== 'object' || parent === null || step === undefined) return;
  if (rest.length === 0) Reflect.set(parent, step, list);
  else put(Reflect.get(parent, step), rest, list);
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

function completerFor(info: GraphQLResolveInfo): Complete | null {
  try {
    return compile(info, (field) => plainResolvers.get(field) ?? field.resolve);
  } catch {
    return null;
  }
}

/** Gives what the executor is to take for the list. */
function build(items: unknown, context: Context, info: GraphQLResolveInfo): unknown {
  const lists = listsOf(context.visit);
  if (lists.hasFailed || items == null) return watched(items);
  const complete = remember(lists.completers, info.fieldNodes, () => completerFor(info));
  if (!complete) return watched(items);

  const finish = (list: unknown): [] => {
    lists.built.push({ path: responsePathAsArray(info.path), list });
    return [];
  };
  const giveUp = (): unknown => {
    lists.hasFailed = true;
    return context.visit.halted ? [] : watched(items);
  };
  const building = new Building(context);
  try {
    const list = complete(items, building);
    return building.done?.then(() => finish(list), giveUp) ?? finish(list);
  } catch {
    building.abandon();
    return giveUp();
  }
}
