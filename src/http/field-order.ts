import { getOperationAST, Kind, type DocumentNode, type SelectionSetNode } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { remember } from '../model/group.js';

type Fragments = ReadonlyMap<string, SelectionSetNode>;

/** What is selected under one name in an answer. `fields` is worked out when first needed. */
interface Selected {
  readonly sets: SelectionSetNode[];
  fields?: ReadonlyMap<string, Selected>;
}

/**
 * Puts an answer's fields in the query's order. Yoga's executor leaves them in the order in which
 * they finish, which could give the same answer two ETags.
 */
export function useFieldOrder(): Plugin {
  return {
    onExecute: () => ({
      onExecuteDone({ args: { document, operationName }, result }) {
        const operation = getOperationAST(document, operationName);
        if (!operation || !('data' in result)) return;
        const selected = { sets: [operation.selectionSet] };
        Object.assign(result, { data: ordered(result.data, selected, fragmentsOf(document)) });
      },
    }),
  };
}

export function fragmentsOf({ definitions }: DocumentNode): Fragments {
  const fragments = new Map<string, SelectionSetNode>();
  for (const one of definitions) {
    if (one.kind === Kind.FRAGMENT_DEFINITION) fragments.set(one.name.value, one.selectionSet);
  }
  return fragments;
}

function ordered(value: unknown, selected: Selected, fragments: Fragments): unknown {
  if (typeof value !== 'object' || value === null || selected.sets.length === 0) return value;
  if (Array.isArray(value)) return value.map((item) => ordered(item, selected, fragments));
  const inOrder: Record<string, unknown> = { __proto__: null };
  for (const [name, under] of (selected.fields ??= fieldsOf(selected.sets, fragments))) {
    if (Object.hasOwn(value, name))
      inOrder[name] = ordered(Reflect.get(value, name), under, fragments);
  }
  return inOrder;
}

function fieldsOf(sets: readonly SelectionSetNode[], fragments: Fragments): Map<string, Selected> {
  const fields = new Map<string, Selected>();
  const seen = new Set<SelectionSetNode>();
  function add(set: SelectionSetNode | undefined): void {
    if (!set || seen.has(set)) return;
    seen.add(set);
    for (const one of set.selections) {
      if (one.kind !== Kind.FIELD) {
        add('name' in one ? fragments.get(one.name.value) : one.selectionSet);
        continue;
      }
      const { sets: under } = remember(fields, (one.alias ?? one.name).value, (): Selected => ({
        sets: [],
      }));
      if (one.selectionSet) under.push(one.selectionSet);
    }
  }
  sets.forEach(add);
  return fields;
}
