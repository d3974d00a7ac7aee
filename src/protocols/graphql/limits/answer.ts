import {
  defaultFieldResolver,
  getNamedType,
  GraphQLError,
  isLeafType,
  isObjectType,
} from 'graphql';
import type {
  ExecutionResult,
  FieldNode,
  GraphQLFieldResolver,
  GraphQLResolveInfo,
  GraphQLSchema,
} from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { JsonText } from '../../../export/json-text.js';
import { getOrCreate } from '../../../model/maps.js';
import { oncePerRequest, type RequestContext } from '../../../request/context.js';
import { JSON_CHARACTERS_PER_OBJECT } from '../../../request/limits.js';
import type { GraphQLContext } from '../../../resolvers/builder.js';
import { keptPerField } from '../field-plans.js';
import { answerPlanOf, countAhead, givesList, itemsOf, type AnswerSize } from './plan.js';
import type { AnswerPlan, SchemaField } from './plan.js';

/** A mistake under a list of a million cells would otherwise make a million errors. */
const MAX_ERRORS = 1000;
/** What a list that had to be waited for counts as, since its promises take room too. */
const AWAITED_WEIGHT = 20;
const SAMPLE = 4;
/** Looking ahead takes no turns, so it must be short. */
const LOOK_AHEAD_MS = 100;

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
      field.resolve =
        !charge && field.extensions.isInstant ? haltable(resolve) : guarded(resolve, charge, field);
    }
  }
  return true;
}

type Charge = (result: unknown, context: GraphQLContext, info: GraphQLResolveInfo) => void;

/** The part of `guarded` that an instant field needs. It runs for each cell, so it makes no closure. */
function haltable(resolve: Resolver): GraphQLFieldResolver<unknown, GraphQLContext, unknown> {
  return (source, args, context, info) => {
    const { requestContext } = context;
    if (requestContext.halted) throw unwind();
    try {
      const result = resolve(source, args, context, info);
      return result instanceof Promise ? result.catch(failIn(requestContext)) : result;
    } catch (error) {
      return fail(requestContext, error);
    }
  };
}

function guarded(
  resolve: Resolver,
  charge: Charge | undefined,
  field: SchemaField,
): GraphQLFieldResolver<unknown, GraphQLContext, unknown> {
  const isTimed = !field.extensions.isInstant;
  const mayPause = isTimed && field.args.length > 0 && !isLeafType(getNamedType(field.type));
  return function resolveWithin(
    source: unknown,
    args: unknown,
    context: GraphQLContext,
    info: GraphQLResolveInfo,
  ): unknown {
    const { requestContext } = context;
    if (requestContext.halted) throw unwind();
    // Thousands of aliases may each work out a long selection.
    if (mayPause && requestContext.hasWorkedLong && requestContext.turns.isOver()) {
      const again = (): unknown => resolveWithin(source, args, context, info);
      return requestContext.track(requestContext.turns.next()).then(again, failIn(requestContext));
    }
    try {
      const result = isTimed
        ? requestContext.timed(() => resolve(source, args, context, info))
        : resolve(source, args, context, info);
      if (!(result instanceof Promise)) {
        charge?.(result, context, info);
        return result;
      }
      return result
        .then((value: unknown) => {
          if (charge) requestContext.spendObjects(AWAITED_WEIGHT);
          charge?.(value, context, info);
          return value;
        })
        .catch(failIn(requestContext));
    } catch (error) {
      return fail(requestContext, error);
    }
  };
}

function fail(requestContext: RequestContext, error: unknown): never {
  if (++requestContext.used.errors > MAX_ERRORS && error instanceof Error)
    requestContext.halt(error);
  throw requestContext.halted ? unwind() : error;
}

function failIn(requestContext: RequestContext): (error: unknown) => never {
  return (error) => fail(requestContext, error);
}

function chargeJson(result: unknown, { requestContext }: GraphQLContext): void {
  if (result instanceof JsonText) return;
  requestContext.spendObjects(JSON.stringify(result ?? null).length / JSON_CHARACTERS_PER_OBJECT);
}

// The executor gives every use of a field, at one place in an operation, the same array of nodes.
const plansOf = oncePerRequest<void, Map<readonly FieldNode[], AnswerPlan>>(() => new Map());

const planFor = keptPerField((info) => answerPlanOf(info.returnType, info.fieldNodes, info));

function chargeList(result: unknown, context: GraphQLContext, info: GraphQLResolveInfo): void {
  const plans = plansOf(context.requestContext);
  const known = plans.get(info.fieldNodes);
  const plan = known ?? planFor(info);
  const items = itemsOf(result);
  context.requestContext.spendObjects(items.length * plan.objects);
  context.requestContext.spendBytes(items.length * plan.bytes, 'expectedBytes');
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
  const { used, limits } = requestContext;
  const most = {
    objects: limits.maxObjects - used.objects,
    bytes: limits.maxAnswer - used.expectedBytes,
  };
  // Counting may be given up at any point, since what is built is counted too.
  const giveUpAt = performance.now() + LOOK_AHEAD_MS;
  const resolve = (field: SchemaField, source: unknown, args: unknown): unknown => {
    if (performance.now() > giveUpAt) return null;
    const result = (unmetered.get(field) ?? field.resolve)?.(source, args, context, info);
    if (!(result instanceof Promise)) return result;
    result.catch(() => {});
    return null;
  };
  const count = (sample: number): AnswerSize => {
    try {
      return countAhead(items, plan, resolve, { sample, most });
    } catch {
      // A field's own error is for the execution to find.
      return { objects: 0, bytes: 0 };
    }
  };
  const sampled = count(SAMPLE);
  if (sampled.objects <= most.objects && sampled.bytes <= most.bytes) return;
  const { objects, bytes } = count(Infinity);
  if (objects > most.objects) requestContext.spendObjects(Infinity);
  if (bytes > most.bytes) requestContext.spendBytes(Infinity, 'expectedBytes');
}
