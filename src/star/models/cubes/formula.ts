import { OPERATIONS } from '../../../model/formula/operations.js';
import { quote } from '../../../model/suggest.js';
import type { Expression } from './syntax.js';

/** The operators and functions that formulas have under another name. */
const RENAMED = new Map(
  Object.entries({
    '==': '=',
    '<>': '!=',
    '&&': 'and',
    '||': 'or',
    '!': 'not',
    '%': 'mod',
    '**': 'power',
    '^': 'power',
    pow: 'power',
    min: 'least',
    max: 'greatest',
    log: 'log10',
  }),
);

/** These take any number of arguments in Cubes, and two in formulas. */
const CHAINED = ['coalesce', 'least', 'greatest'];

/** One operator or function of a Cubes expression, in the language of formulas. */
export function formulaOfNode(
  node: Expression,
  translate: (operand: Expression) => string,
  refuse: (problem: string) => never,
): string {
  function apply(written: string, operands: readonly Expression[]): string {
    const name = RENAMED.get(written) ?? written;
    const isAggregate = (written === 'min' || written === 'max') && operands.length < 2;
    if (isAggregate || !Object.hasOwn(OPERATIONS, name))
      refuse(`cannot apply ${quote(written)} to a window`);
    const values = operands.map(translate);
    const [first, second] = values;
    if (!/^\w/.test(name))
      return values.length > 1 ? `(${first} ${name} ${second})` : `(${name}${first})`;
    if (written === 'log' && values.length === 2) return `(ln(${second}) / ln(${first}))`;
    if (CHAINED.includes(name)) return values.reduce((all, one) => `${name}(${all}, ${one})`);
    return `${name}(${values.join(', ')})`;
  }

  switch (node.type) {
    case 'UnaryExpression':
      return apply(node.operator, [node.argument]);
    case 'BinaryExpression':
      if (RENAMED.get(node.operator) === 'power' && node.left.type === 'UnaryExpression')
        refuse('has a sign before a power, which can be read in two ways. Use pow()');
      return apply(node.operator, [node.left, node.right]);
    case 'CallExpression':
      return apply(node.callee.name.toLowerCase(), node.arguments);
    case 'Literal':
      // Formulas have no word for an empty value.
      if (node.value === null) return '(0 / 0)';
      return typeof node.value === 'boolean' ? String(Number(node.value)) : node.raw;
    default:
      return refuse('has a name where a window needs a number');
  }
}
