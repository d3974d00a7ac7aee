import { quote } from '../../../model/suggest.js';
import type { Expression } from './syntax.js';

/** One operator or function of a Cubes expression, in the language of formulas. */
export function formulaOfNode(
  node: Expression,
  translate: (operand: Expression) => string,
  refuse: (problem: string) => never,
): string {
  const lacks = (what: string): never => refuse(`cannot apply ${quote(what)} to a window`);
  switch (node.type) {
    case 'Literal':
      return node.raw;
    case 'UnaryExpression':
      return `(${node.operator}${translate(node.argument)})`;
    case 'BinaryExpression':
      return `(${translate(node.left)} ${node.operator} ${translate(node.right)})`;
    case 'CallExpression':
      return `${node.callee.name}(${node.arguments.map(translate).join(', ')})`;
    default:
      return lacks(node.type);
  }
}
