import jsep from 'jsep';
import pg from 'pg';
import { z } from 'zod';
import { messageOf } from '../../../model/errors.js';
import { quote } from '../../../model/suggest.js';
import { Fault, unknown, type Json } from '../json.js';

// Cubes writes its operators as Python and SQL do.
jsep.addBinaryOp('or', 1);
jsep.addBinaryOp('and', 2);
jsep.addBinaryOp('=', 6);
jsep.addBinaryOp('<>', 6);
jsep.addBinaryOp('^', 11, true);
jsep.addBinaryOp('**', 11, true);
jsep.addUnaryOp('not');

type Tree =
  | { type: 'Literal'; value: string | number | boolean | null; raw: string }
  | { type: 'Identifier'; name: string }
  | {
      type: 'MemberExpression';
      computed: false;
      object: { name: string };
      property: { name: string };
    }
  | { type: 'UnaryExpression'; operator: string; argument: Tree }
  | { type: 'BinaryExpression'; operator: string; left: Tree; right: Tree }
  | { type: 'CallExpression'; callee: { name: string }; arguments: Tree[] };

const named = z.object({ name: z.string() });
const operator = z.string();
const tree: z.ZodType<Tree> = z.lazy(() =>
  z.discriminatedUnion('type', [
    z.object({
      type: z.literal('Literal'),
      value: z.union([z.string(), z.number(), z.boolean(), z.null()]),
      raw: z.string(),
    }),
    named.extend({ type: z.literal('Identifier') }),
    z.object({
      type: z.literal('MemberExpression'),
      computed: z.literal(false),
      object: named,
      property: named,
    }),
    z.object({ type: z.literal('UnaryExpression'), operator, argument: tree }),
    z.object({ type: z.literal('BinaryExpression'), operator, left: tree, right: tree }),
    z.object({ type: z.literal('CallExpression'), callee: named, arguments: z.array(tree) }),
  ]),
);

const OPERATORS = new Map([
  ...['+', '-', '*', '<', '<=', '>', '>=', '=', '<>', '&', '|', '^', 'and', 'or'].map(
    (one) => [one, one] as const,
  ),
  ...Object.entries({ '==': '=', '!=': '<>', '**': '^', '&&': 'and', '||': 'or' }),
]);

/** The aggregate functions, and PostgreSQL's names for them. */
export const AGGREGATES = new Map<string, (value: string) => string>(
  Object.entries({
    sum: (value: string) => `sum(${value})`,
    count: (value: string) => `count(${value})`,
    count_nonempty: (value: string) => `count(${value})`,
    count_distinct: (value: string) => `count(DISTINCT ${value})`,
    min: (value: string) => `min(${value})`,
    max: (value: string) => `max(${value})`,
    avg: (value: string) => `avg(${value})`,
    average: (value: string) => `avg(${value})`,
    stddev: (value: string) => `stddev_samp(${value})`,
    variance: (value: string) => `var_samp(${value})`,
  }),
);

// prettier-ignore
const PLAIN_FUNCTIONS = [
  'abs', 'ceil', 'coalesce', 'concat', 'cos', 'exp', 'floor', 'greatest', 'least', 'left', 'length',
  'ln', 'log', 'log10', 'lower', 'lpad', 'mod', 'nullif', 'pow', 'power', 'repeat', 'replace', 'right',
  'rpad', 'sign', 'sin', 'sqrt', 'substr', 'tan', 'trim', 'upper',
];

const FUNCTIONS = new Map<string, (values: readonly string[]) => string>([
  ...PLAIN_FUNCTIONS.map(
    (fn) => [fn, (values: readonly string[]) => `${fn}(${values.join(', ')})`] as const,
  ),
  ['min', (values) => `least(${values.join(', ')})`],
  ['max', (values) => `greatest(${values.join(', ')})`],
  ['round', ([value, digits = '0']) => `round((${value})::numeric, ${digits})`],
  ['trunc', ([value, digits = '0']) => `trunc((${value})::numeric, ${digits})`],
  ['extract', (values) => `date_part(${values.join(', ')})`],
  ['position', ([part, whole]) => `strpos(${whole}, ${part})`],
  ['if', ([test, yes, no = 'NULL']) => `(CASE WHEN ${test} THEN ${yes} ELSE ${no} END)`],
]);

/** What the names in an expression stand for, as SQL. */
export interface Names {
  resolve(name: string): string;
  /** The names inside a call of an aggregate function. Left out where there can be no such call. */
  within?(fn: string): Names;
}

/** Turns an expression of a Cubes model into SQL. Its messages quote no more of it than a name. */
export function compileExpression(written: string, json: Json, what: string, names: Names): string {
  const refuse = (problem: string): never => {
    throw new Fault(json, `${what} ${problem}`);
  };

  function compile(node: Tree, scope: Names): string {
    switch (node.type) {
      case 'Literal':
        return typeof node.value === 'string' ? pg.escapeLiteral(node.value) : node.raw;
      case 'Identifier':
        return /^current_(date|timestamp)$/.test(node.name) ? node.name : scope.resolve(node.name);
      case 'MemberExpression':
        return scope.resolve(`${node.object.name}.${node.property.name}`);
      case 'UnaryExpression':
        return `(${node.operator.replace('!', 'not')} ${compile(node.argument, scope)})`;
      case 'BinaryExpression':
        return binary(node, scope);
      case 'CallExpression':
        return call(node.callee.name.toLowerCase(), node.arguments, scope);
    }
  }

  function binary(node: Extract<Tree, { type: 'BinaryExpression' }>, scope: Names): string {
    const { left: first, operator: sign } = node;
    // jsep binds `not` tighter than a comparison, and Python looser.
    if (first.type === 'UnaryExpression' && first.operator === 'not' && !/^(and|or)$/.test(sign)) {
      return `(not ${binary({ ...node, left: first.argument }, scope)})`;
    }
    const [left, right] = [compile(first, scope), compile(node.right, scope)];
    // Whole numbers divide into a fraction, and dividing by zero gives an empty cell.
    if (sign === '/') return `(${left} * 1.0 / nullif(${right}, 0))`;
    if (sign === '%') return `(${left} % nullif(${right}, 0))`;
    return `(${left} ${OPERATORS.get(sign) ?? refuse(`has no operator ${quote(sign)}`)} ${right})`;
  }

  function call(fn: string, values: readonly Tree[], scope: Names): string {
    const aggregate = values.length < 2 ? AGGREGATES.get(fn) : undefined;
    if (aggregate) {
      const inner = scope.within?.(fn) ?? refuse(`calls ${fn} where it has one fact, not many`);
      return aggregate(values[0] ? compile(values[0], inner) : '*');
    }
    const plain = FUNCTIONS.get(fn);
    if (plain) return plain(values.map((value) => compile(value, scope)));
    throw unknown(json, `${what} calls the unknown function`, fn, [
      ...FUNCTIONS.keys(),
      ...AGGREGATES.keys(),
    ]);
  }

  let parsed: unknown;
  try {
    parsed = jsep(written.replace(/\bcount\s*\(\s*\*\s*\)/gi, 'count()'));
  } catch (error) {
    refuse(`cannot be read ${/at character \d+/.exec(messageOf(error))?.[0] ?? 'as written'}`);
  }
  return compile(tree.safeParse(parsed).data ?? refuse('is not one arithmetic expression'), names);
}
