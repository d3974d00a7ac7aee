import { getArgumentValues, getNamedType, isObjectType } from 'graphql';
import type { FieldNode, GraphQLResolveInfo, GraphQLType } from 'graphql';
import { required } from '../../../model/errors.js';
import type { GraphQLContext } from '../../../resolvers/builder.js';
import { subfieldsOf } from '../../../resolvers/subfields.js';
import { givesList, type SchemaField } from '../limits/plan.js';

/** Some promises, each once. One may be rejected long before they are all waited for. */
export class Awaited {
  isComplete = true;
  readonly #promises = new Set<Promise<unknown>>();

  add(promises: readonly Promise<unknown>[] | undefined): void {
    if (!promises) return;
    for (const promise of promises) {
      if (this.#promises.has(promise)) continue;
      this.#promises.add(promise);
      promise.catch(() => {});
    }
  }

  /** A move that is still being worked out hides its cells, so nothing can be waited for ahead. */
  giveUp(move: Promise<unknown>): void {
    move.catch(() => {});
    this.isComplete = false;
  }

  all(): Promise<unknown> | undefined {
    return this.isComplete && this.#promises.size > 0 ? Promise.all(this.#promises) : undefined;
  }
}

/** Adds the promises that writing an item would wait for. */
export type Foresee = (item: unknown, context: GraphQLContext, awaited: Awaited) => void;

export type ResolverOf = (field: SchemaField) => SchemaField['resolve'];

/**
 * Waiting once, before a list is written, is cheaper than once for each value. That is safe only if
 * every cell under an item can be reached beforehand, as others would take a second statement.
 * So it gives undefined where cells lie in nested lists, and also where nothing waits.
 */
export function compileForesight(
  info: GraphQLResolveInfo,
  resolverOf: ResolverOf,
): Foresee | undefined {
  let isComplete = true;

  function stepsOf(declared: GraphQLType, nodes: readonly FieldNode[]): Foresee[] {
    const type = getNamedType(declared);
    if (!isObjectType(type)) return [];
    return [...subfieldsOf(info, type, nodes).values()].flatMap((same): Foresee[] => {
      const node = required(same[0]);
      const field: SchemaField | undefined = type.getFields()[node.name.value];
      if (!field) return [];
      const args = getArgumentValues(field, node, info.variableValues);
      const { waitsFor, isInstant } = field.extensions;
      if (waitsFor) return [(item, _, awaited) => awaited.add(waitsFor(item, args))];
      const inner = stepsOf(field.type, same);
      if (inner.length === 0) return [];
      isComplete &&= !!isInstant && !givesList(field.type);
      const [resolve, below] = [required(resolverOf(field)), inOrder(inner)];
      return [
        (item, context, awaited) => {
          const value = resolve(item, args, context, info);
          if (value instanceof Promise) awaited.giveUp(value);
          else if (value != null) below(value, context, awaited);
        },
      ];
    });
  }

  const steps = stepsOf(info.returnType, info.fieldNodes);
  return isComplete && steps.length > 0 ? inOrder(steps) : undefined;
}

function inOrder(steps: readonly Foresee[]): Foresee {
  if (steps.length === 1) return required(steps[0]);
  return (item, context, awaited) => {
    for (const step of steps) step(item, context, awaited);
  };
}
