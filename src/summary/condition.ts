import jsep from 'jsep';
import { messageOf } from '../model/errors.js';
import { quote } from '../model/suggest.js';
import { SummaryFault } from './fault.js';

/**
 * A compiled expression. True is 1 and false is 0. NaN is a missing value, and propagates as NULL
 * does in SQL.
 */
type Term = (valueOf: (id: string) => number) => number;

export interface Condition {
  /** The ids of the values and filters that it names. */
  readonly ids: readonly string[];
  holds(valueOf: (id: string) => number): boolean;
}

/** Bounds the depth to which parsing and evaluating recurse. */
const MAX_LENGTH = 1000;

type Operation = (a: number, b: number) => number;

function compare(test: (a: number, b: number) => boolean): Operation {
  return (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(test(a, b)));
}

function calculate(operation: Operation): Operation {
  return (a, b) => {
    const result = operation(a, b);
    return Number.isFinite(result) ? result : NaN;
  };
}

const not = (a: number): number => (Number.isNaN(a) ? NaN : Number(a === 0));
const and: Operation = (a, b) => (a === 0 || b === 0 ? 0 : not(a) + not(b) + 1);

const UNARY = new Map<string, (a: number) => number>([
  ['!', not],
  ['-', (a) => -a],
  ['+', (a) => a],
]);

const BINARY = new Map<string, Operation>([
  ['&&', and],
  ['||', (a, b) => not(and(not(a), not(b)))],
  ['+', calculate((a, b) => a + b)],
  ['-', calculate((a, b) => a - b)],
  ['*', calculate((a, b) => a * b)],
  ['/', calculate((a, b) => a / b)],
  ['%', calculate((a, b) => a % b)],
  ['<', compare((a, b) => a < b)],
  ['<=', compare((a, b) => a <= b)],
  ['>', compare((a, b) => a > b)],
  ['>=', compare((a, b) => a >= b)],
  ['==', compare((a, b) => a === b)],
  ['===', compare((a, b) => a === b)],
  ['!=', compare((a, b) => a !== b)],
  ['!==', compare((a, b) => a !== b)],
]);

export function parseCondition(text: string, at: { line: number }): Condition {
  const ids: string[] = [];
  try {
    if (text.length > MAX_LENGTH) throw new Error(`it is over ${MAX_LENGTH} characters long`);
    const term = compile(jsep(text.replaceAll('$$', '').toLowerCase()), ids);
    return { ids, holds: (valueOf) => Boolean(term(valueOf)) };
  } catch (error) {
    throw new SummaryFault(at, `The condition ${quote(text)} cannot be read: ${messageOf(error)}.`);
  }
}

function is<Type extends jsep.ExpressionType>(
  node: jsep.Expression,
  type: Type,
): node is Extract<jsep.CoreExpression, { type: Type }> {
  return node.type === type;
}

function operationOf<T>(operations: ReadonlyMap<string, T>, operator: string): T {
  const operation = operations.get(operator);
  if (operation) return operation;
  throw new Error(`there is no operator ${operator}`);
}

function compile(node: jsep.Expression, ids: string[]): Term {
  if (is(node, 'Literal') && (typeof node.value === 'number' || typeof node.value === 'boolean')) {
    const value = Number(node.value);
    return () => value;
  }
  if (is(node, 'UnaryExpression')) {
    const [operation, term] = [operationOf(UNARY, node.operator), compile(node.argument, ids)];
    return (valueOf) => operation(term(valueOf));
  }
  if (is(node, 'BinaryExpression')) {
    const operation = operationOf(BINARY, node.operator);
    const [left, right] = [compile(node.left, ids), compile(node.right, ids)];
    return (valueOf) => operation(left(valueOf), right(valueOf));
  }
  if (is(node, 'MemberExpression') && !node.computed && node.property['name'] === 'value') {
    const { object } = node;
    if (is(object, 'Identifier')) {
      ids.push(object.name);
      return (valueOf) => valueOf(object.name);
    }
  }
  throw new Error('it may hold only true, false, numbers, id.value, operators and brackets');
}
