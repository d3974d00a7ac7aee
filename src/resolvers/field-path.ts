import {
  assertObjectType,
  astFromValue,
  getArgumentValues,
  isAbstractType,
  Kind,
  print,
} from 'graphql';
import type { FieldNode, GraphQLResolveInfo, SelectionNode } from 'graphql';
import { required } from '../model/errors.js';

/** One field on the way to a value, with its arguments written out. */
export interface FieldStep {
  readonly type: string;
  readonly field: string;
  /** As GraphQL literals. */
  readonly args: Readonly<Record<string, string>>;
  /** Which item was taken, if the field gave a list. */
  readonly items: readonly number[];
}

type Path = GraphQLResolveInfo['path'];

/** The fields that an operation went through to the one being resolved, without aliases or variables. */
export function fieldPathOf(info: GraphQLResolveInfo): FieldStep[] {
  const path: Path[] = [];
  for (let at: Path | undefined = info.path; at; at = at.prev) path.unshift(at);

  const steps: (FieldStep & { items: number[] })[] = [];
  let selections = info.operation.selectionSet.selections;
  for (const { key, typename } of path) {
    if (typeof key === 'number') {
      required(steps.at(-1)).items.push(key);
      continue;
    }
    const type = required(typename);
    const nodes = fieldsOn(info, type, selections).filter(
      ({ alias, name }) => (alias ?? name).value === key,
    );
    const node = required(nodes[0]);
    steps.push({ type, field: node.name.value, args: argsOf(info, type, node), items: [] });
    selections = nodes.flatMap((node) => node.selectionSet?.selections ?? []);
  }
  return steps;
}

export function printSteps(steps: readonly FieldStep[]): string {
  return steps.reduceRight((inner, { type, field, args }) => {
    const list = Object.entries(args).map(([name, value]) => `${name}:${value}`);
    return `{...on ${type}{${field}${list.length > 0 ? `(${list.join()})` : ''}${inner}}}`;
  }, '');
}

/** The fields that selections ask of a type, through fragments. */
function fieldsOn(
  info: GraphQLResolveInfo,
  type: string,
  selections: readonly SelectionNode[],
  spread = new Set<unknown>(),
): FieldNode[] {
  return selections.flatMap((selection) => {
    if (selection.kind === Kind.FIELD) return [selection];
    const fragment =
      selection.kind === Kind.INLINE_FRAGMENT ? selection : info.fragments[selection.name.value];
    if (!fragment || spread.has(fragment)) return [];
    spread.add(fragment);
    const on = fragment.typeCondition?.name.value ?? type;
    return applies(info, on, type)
      ? fieldsOn(info, type, fragment.selectionSet.selections, spread)
      : [];
  });
}

function applies({ schema }: GraphQLResolveInfo, condition: string, type: string): boolean {
  const wanted = schema.getType(condition);
  const object = assertObjectType(schema.getType(type));
  return wanted === object || (isAbstractType(wanted) && schema.isSubType(wanted, object));
}

function argsOf(info: GraphQLResolveInfo, type: string, node: FieldNode): FieldStep['args'] {
  const field = required(assertObjectType(info.schema.getType(type)).getFields()[node.name.value]);
  const values = getArgumentValues(field, node, info.variableValues);
  const args = field.args.flatMap((arg) => {
    const value = astFromValue(values[arg.name], arg.type);
    return value ? [[arg.name, print(value)] as const] : [];
  });
  return Object.fromEntries(args);
}
