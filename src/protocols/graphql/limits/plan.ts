import {
  getArgumentValues,
  getNamedType,
  getNullableType,
  isAbstractType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
} from 'graphql';
import type { FieldNode, GraphQLField, GraphQLResolveInfo, GraphQLType } from 'graphql';
import { subfieldsOf } from '../../../resolvers/subfields.js';

export type SchemaField = GraphQLField<unknown, unknown, unknown>;

export interface AnswerSize {
  readonly objects: number;
  /** The fewest that it can take: those of its field names. */
  readonly bytes: number;
}

/** What an operation asks of each item that a field gives. Its size is without the lists in it. */
export interface AnswerPlan extends AnswerSize {
  /** Its fields that lead to lists or to long names, and can be tried ahead. */
  readonly steps: readonly Step[];
}

interface Step extends AnswerPlan {
  readonly field: SchemaField;
  readonly args: unknown;
}

const SCALAR_WEIGHT = 0.1;
/** An object that may be null is looked at ahead if its field names take more bytes than this. */
const LONG_NAMES = 200;

export function givesList(type: GraphQLType): boolean {
  return isListType(getNullableType(type));
}

export function answerPlanOf(
  type: GraphQLType,
  nodes: readonly FieldNode[],
  info: GraphQLResolveInfo,
): AnswerPlan {
  const { schema, variableValues } = info;
  const named = getNamedType(type);
  if (isAbstractType(named)) {
    const plans = schema.getPossibleTypes(named).map((one) => answerPlanOf(one, nodes, info));
    return {
      objects: Math.max(1, ...plans.map(({ objects }) => objects)),
      bytes: Math.min(...plans.map(({ bytes }) => bytes)),
      steps: [],
    };
  }
  if (!isObjectType(named)) return { objects: SCALAR_WEIGHT, bytes: 1, steps: [] };

  let [objects, bytes] = [1, 0];
  const steps: Step[] = [];
  for (const [key, same] of subfieldsOf(info, named, nodes)) {
    bytes += `"${key}":0,`.length;
    const [node] = same;
    const field = node && named.getFields()[node.name.value];
    if (!field || isLeafType(getNamedType(field.type))) {
      objects += SCALAR_WEIGHT;
      continue;
    }
    const plan = answerPlanOf(field.type, same, info);
    const isList = givesList(field.type);
    objects += isList ? SCALAR_WEIGHT : plan.objects;
    if (!isList && isNonNullType(field.type)) bytes += plan.bytes;
    const isUncertain = isList || plan.steps.length > 0 || plan.bytes > LONG_NAMES;
    if (named.extensions['inMemory'] && isUncertain) {
      steps.push({ ...plan, field, args: getArgumentValues(field, node, variableValues) });
    }
  }
  return { objects, bytes, steps };
}

/** The items in what a field gave: none, one, or those of a list or of lists in a list. */
export function itemsOf(result: unknown): readonly unknown[] {
  if (!Array.isArray(result)) return result == null ? [] : [result];
  return Array.isArray(result[0]) ? flatten(result) : result;
}

/** `flat` takes ten times as long. */
function flatten(lists: readonly unknown[]): unknown[] {
  const items: unknown[] = [];
  for (const list of lists) for (const item of itemsOf(list)) items.push(item);
  return items;
}

/**
 * The size of what lies in the lists under some items, found without building an answer. Of each
 * list, at most `sample` items are followed and stand for the rest. Counting stops past `most`.
 */
export function countAhead(
  items: readonly unknown[],
  plan: AnswerPlan,
  resolve: (field: SchemaField, source: unknown, args: unknown) => unknown,
  { sample, most }: { readonly sample: number; readonly most: AnswerSize },
): AnswerSize {
  let [objects, bytes] = [0, 0];
  function follow(sources: readonly unknown[], { steps }: AnswerPlan, scale: number): void {
    const stride = Math.max(1, sources.length / sample);
    for (let at = (stride - 1) / 2; at < sources.length; at += stride) {
      if (objects > most.objects || bytes > most.bytes) return;
      for (const step of steps) {
        const found = itemsOf(resolve(step.field, sources[Math.floor(at)], step.args));
        const [count, isList] = [found.length * scale * stride, givesList(step.field.type)];
        if (isList) objects += count * step.objects;
        if (isList || !isNonNullType(step.field.type)) bytes += count * step.bytes;
        if (step.steps.length > 0) follow(found, step, scale * stride);
      }
    }
  }
  follow(items, plan, 1);
  return { objects, bytes };
}
