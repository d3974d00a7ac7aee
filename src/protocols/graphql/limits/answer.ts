import { defaultFieldResolver, getNamedType, GraphQLError, isObjectType } from 'graphql';
import type { ExecutionResult, FieldNode, GraphQLResolveInfo, GraphQLSchema } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { getOrCreate } from '../../../model/maps.js';
import { oncePerRequest, type RequestContext } from '../../../request/context.js';
import { overLimit } from '../../../request/limits.js';
import type { GraphQLContext } from '../../../resolvers/builder.js';
import { keptPerField } from '../field-plans.js';
import { answerPlanOf, countAhead, givesList, itemsOf } from './plan.js';
import type { AnswerPlan, SchemaField } from './plan.js';

/** A mistake under a list of a million cells would otherwise make a million errors. */
const MAX_ERRORS = 1000;
/** What a list that had to be waited for counts as, since its promises take room too. */
const AWAITED_WEIGHT = 20;
const JSON_CHARACTERS_PER_OBJECT = 50;
const SAMPLE = 4;

/** Stops an operation whose answer grows too large, and gives a halted one its single error. */
export function useAnswerLimits(): Plugin<GraphQLContext> {
  return {
    onExecute({ args, executeFn, setExecuteFn }) {
      const { requestContext } = args.contextValue;
      getOrCreate(metered, args.schema, () => meter(args.schema));
      setExecuteFn(
        (given) =>
          new Promise<ExecutionResult>((resolve, reject) => {
            requestContext.onHalt((originalError) => {
              const error = new GraphQLError(originalError.message, { originalError });
              resolve({ data: null, errors: [error] });
            });
            Promise.resolve(executeFn(given)).then(resolve, reject);
          }),
      );
    },
  };
}

type Resolver = NonNullable<SchemaField['resolve']>;

const metered = new WeakMap<GraphQLSchema, boolean>();
const unmetered = new WeakMap<SchemaField, Resolver>();

/** Yoga's executor lets an error with this extension through every nullable field. */
function unwind(): Error {
  return new GraphQLError('Halted.', { path: [], extensions: { CRITICAL_ERROR: true } });
}

/** Wraps the fields that can make much of little: lists, JSON, and those that take arguments. */
function meter(schema: GraphQLSchema): boolean {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith('__')) continue;
    for (const field of Object.values(type.getFields())) {
      const isJson = getNamedType(field.type).name === 'JSON';
      const charge = isJson ? chargeJson : givesList(field.type) ? chargeList : undefined;
      if (!charge && field.args.length === 0) continue;
      const resolve = field.resolve ?? defaultFieldResolver;
      unmetered.set(field, resolve);
      field.resolve = guarded(resolve, charge, !field.extensions.isInstant);
    }
  }
  return true;
}

type Charge = (result: unknown, context: GraphQLContext, info: GraphQLResolveInfo) => void;

function guarded(resolve: Resolver, charge: Charge | undefined, isTimed: boolean) {
  return (
    source: unknown,
    args: unknown,
    context: GraphQLContext,
    info: GraphQLResolveInfo,
  ): unknown => {
    const { requestContext } = context;
    if (requestContext.halted) throw unwind();
    const start = isTimed ? performance.now() : 0;
    try {
      const result = resolve(source, args, context, info);
      if (!(result instanceof Promise)) {
        charge?.(result, context, info);
        return result;
      }
      return result
        .then((value: unknown) => {
          if (charge) spend(requestContext, AWAITED_WEIGHT);
          charge?.(value, context, info);
          return value;
        })
        .catch((error: unknown) => Promise.reject(counted(requestContext, error)));
    } catch (error) {
      throw counted(requestContext, error);
    } finally {
      if (isTimed) requestContext.spendTime(performance.now() - start);
    }
  };
}

function counted(requestContext: RequestContext, error: unknown): unknown {
  if (++requestContext.used.errors > MAX_ERRORS && error instanceof Error)
    requestContext.halt(error);
  return requestContext.halted ? unwind() : error;
}

function spend(requestContext: RequestContext, objects: number): void {
  const { maxObjects } = requestContext.limits;
  if ((requestContext.used.objects += objects) <= maxObjects && !requestContext.halted) return;
  const way = "Nest lists less, page them with `first`, or read a slice's `values`.";
  throw requestContext.halt(overLimit('One answer may hold', maxObjects, 'objects', way));
}

function chargeJson(result: unknown, { requestContext }: GraphQLContext): void {
  spend(requestContext, JSON.stringify(result ?? null).length / JSON_CHARACTERS_PER_OBJECT);
}

// The executor gives every use of a field, at one place in an operation, the same array of nodes.
const plansOf = oncePerRequest<void, Map<readonly FieldNode[], AnswerPlan>>(() => new Map());

const planFor = keptPerField((info) => answerPlanOf(info.returnType, info.fieldNodes, info));

function chargeList(result: unknown, context: GraphQLContext, info: GraphQLResolveInfo): void {
  const plans = plansOf(context.requestContext);
  const known = plans.get(info.fieldNodes);
  const plan = known ?? planFor(info);
  const items = itemsOf(result);
  spend(context.requestContext, items.length * plan.weight);
  if (known) return;
  plans.set(info.fieldNodes, plan);
  if (plan.steps.length > 0) lookAhead(items, plan, context, info);
}

/**
 * Nested lists multiply, and counting them as they are built would fill the memory first. A sample
 * tells whether to count them ahead, and only the exact count refuses.
 */
function lookAhead(
  items: readonly unknown[],
  plan: AnswerPlan,
  context: GraphQLContext,
  info: GraphQLResolveInfo,
): void {
  const { requestContext } = context;
  const { cells, objects } = requestContext.used;
  const { maxObjects, maxCpuTime } = requestContext.limits;
  const most = maxObjects - objects;
  // Counting may be given up at any point, since what is built is counted too.
  const giveUpAt = performance.now() + maxCpuTime * 1000;
  const resolve = (field: SchemaField, source: unknown, args: unknown): unknown =>
    performance.now() < giveUpAt
      ? (unmetered.get(field) ?? field.resolve)?.(source, args, context, info)
      : null;
  const count = (sample: number): number => {
    try {
      return countAhead(items, plan, resolve, { sample, most });
    } catch {
      // A field's own error is for the execution to find.
      return 0;
    } finally {
      requestContext.used.cells = cells;
    }
  };
  spend(requestContext, count(SAMPLE) > most && count(Infinity) > most ? Infinity : 0);
}
