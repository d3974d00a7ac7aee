import {
  getArgumentValues,
  getNamedType,
  getNullableType,
  isAbstractType,
  isLeafType,
  isListType,
  isObjectType,
} from 'graphql';
import type { FieldNode, GraphQLField, GraphQLResolveInfo, GraphQLType } from 'graphql';
import { subfieldsOf } from '../../../resolvers/subfields.js';

export type SchemaField = GraphQLField<unknown, unknown, unknown>;

/** What an operation asks of each item that a field gives. */
export interface AnswerPlan {
  /** How many objects an item makes, without the lists in it. */
  readonly weight: number;
  /** Its fields that lead to lists, and can be tried ahead. */
  readonly steps: readonly Step[];
}

interface Step extends AnswerPlan {
  readonly field: SchemaField;
  readonly args: unknown;
}

export const SCALAR_WEIGHT = 0.1;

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
    const weights = schema
      .getPossibleTypes(named)
      .map((one) => answerPlanOf(one, nodes, info).weight);
    return { weight: Math.max(1, ...weights), steps: [] };
  }
  if (!isObjectType(named)) return { weight: SCALAR_WEIGHT, steps: [] };

  let weight = 1;
  const steps: Step[] = [];
  for (const same of subfieldsOf(info, named, nodes).values()) {
    const [node] = same;
    const field = node && named.getFields()[node.name.value];
    if (!field || isLeafType(getNamedType(field.type))) {
      weight += SCALAR_WEIGHT;
      continue;
    }
    const plan = answerPlanOf(field.type, same, info);
    const isList = givesList(field.type);
    weight += isList ? SCALAR_WEIGHT : plan.weight;
    if (named.extensions['inMemory'] && (isList || plan.steps.length > 0)) {
      steps.push({ ...plan, field, args: getArgumentValues(field, node, variableValues) });
    }
  }
  return { weight, steps };
}

/** The items in what a field gave: none, one, or those of a list or of lists in a list. */
export function itemsOf(result: unknown): readonly unknown[] {
  if (!Array.isArray(result)) return result == null ? [] : [result];
  return Array.isArray(result[0]) ? result.flat() : result;
}

/**
 * How many objects lie in the lists under some items, found without building an answer. Of each
 * list, at most `sample` items are followed and stand for the rest. Counting stops past `most`.
 */
export function countAhead(
  items: readonly unknown[],
  plan: AnswerPlan,
  resolve: (field: SchemaField, source: unknown, args: unknown) => unknown,
  { sample, most }: { readonly sample: number; readonly most: number },
): number {
  let count = 0;
  function follow(sources: readonly unknown[], { steps }: AnswerPlan, scale: number): void {
    const stride = Math.max(1, sources.length / sample);
    for (let at = (stride - 1) / 2; at < sources.length && count <= most; at += stride) {
      for (const step of steps) {
        const found = itemsOf(resolve(step.field, sources[Math.floor(at)], step.args));
        if (givesList(step.field.type)) count += found.length * step.weight * scale * stride;
        if (step.steps.length > 0) follow(found, step, scale * stride);
      }
    }
  }
  follow(items, plan, 1);
  return count;
}
