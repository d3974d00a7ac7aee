import pg from 'pg';
import { quote } from '../../../model/suggest.js';
import { ModelFault, unknown, type ModelJson } from '../json.js';
import { parseExpression, type Binary, type Expression } from './syntax.js';

const OPERATORS = new Map([
  ...['+', '-', '*', '<', '<=', '>', '>=', '=', '<>', '&', '|', '^', 'and', 'or'].map(
    (one) => [one, one] as const,
  ),
  ...Object.entries({ '==': '=', '!=': '<>', '**': '^', '&&': 'and', '||': 'or' }),
]);

/** The aggregate functions, and PostgreSQL's names for them. `first` and `last` add up one period. */
export const AGGREGATES = new Map<string, (value: string) => string>(
  Object.entries({
    sum: (value: string) => `sum(${value})`,
    first: (value: string) => `sum(${value})`,
    last: (value: string) => `sum(${value})`,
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

type Call = (values: readonly string[]) => string;

/** Each function's SQL, with its least and most arguments unless PostgreSQL checks their number. */
const FUNCTIONS = new Map<string, readonly [Call, least?: number, most?: number]>([
  ...PLAIN_FUNCTIONS.map((fn) => [fn, [callOf(fn)]] as const),
  ['min', [callOf('least')]],
  ['max', [callOf('greatest')]],
  ['extract', [callOf('date_part')]],
  ['round', [([value, digits = '0']) => `round((${value})::numeric, ${digits})`, 1, 2]],
  ['trunc', [([value, digits = '0']) => `trunc((${value})::numeric, ${digits})`, 1, 2]],
  ['position', [([part, whole]) => `strpos(${whole}, ${part})`, 2, 2]],
  ['if', [([test, yes, no = 'NULL']) => `(CASE WHEN ${test} THEN ${yes} ELSE ${no} END)`, 2, 3]],
]);

function callOf(fn: string): Call {
  return (values) => `${fn}(${values.join(', ')})`;
}

/**
 * Expressions are inlined, so a chain in which each uses the previous one twice grows
 * exponentially.
 */
const MAX_SQL_LENGTH = 20_000;

/** What the names in an expression stand for, as SQL. */
export interface Names {
  resolve(name: string): string;
  /** A call of an aggregate function, whose argument has names of its own. Left out where there can be none. */
  aggregate?(fn: string, argument: (names: Names) => string): string;
}

/** Turns an expression of a Cubes model into SQL. Its messages quote no more of it than a name. */
export function compileExpression(
  written: string | Expression,
  json: ModelJson,
  what: string,
  names: Names,
): string {
  const refuse = (problem: string): never => {
    throw new ModelFault(json, `${what} ${problem}`);
  };

  function compile(node: Expression, scope: Names): string {
    const sql = translate(node, scope);
    return sql.length > MAX_SQL_LENGTH ? refuse('is too long, with all that it refers to') : sql;
  }

  function translate(node: Expression, scope: Names): string {
    switch (node.type) {
      case 'Literal':
        if (typeof node.value !== 'string') return node.raw;
        return node.value.includes('\0') ? refuse('has a zero byte') : pg.escapeLiteral(node.value);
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

  function binary(node: Binary, scope: Names): string {
    const { left: first, operator: sign } = node;
    // The tree keeps no brackets, and Python and SQL disagree on what `-a ** 2` is.
    if (OPERATORS.get(sign) === '^' && first.type === 'UnaryExpression')
      refuse('has a sign before a power, which can be read in two ways. Use pow()');
    const [left, right] = [compile(first, scope), compile(node.right, scope)];
    // Whole numbers divide into a fraction, and dividing by zero gives an empty cell.
    if (sign === '/') return `(${left} * 1.0 / nullif(${right}, 0))`;
    if (sign === '%') return `(${left} % nullif(${right}, 0))`;
    return `(${left} ${OPERATORS.get(sign) ?? refuse(`has no operator ${quote(sign)}`)} ${right})`;
  }

  function call(fn: string, values: readonly Expression[], scope: Names): string {
    const [only, second] = values;
    const miscount = (): never => refuse(`calls ${fn} with the wrong number of arguments`);
    if (AGGREGATES.has(fn) && !(second && FUNCTIONS.has(fn))) {
      if (second || (!only && fn !== 'count')) miscount();
      const sql = scope.aggregate?.(fn, (inner) => (only ? compile(only, inner) : '*'));
      return sql ?? refuse(`calls ${fn} where it has one fact, not many`);
    }
    const [apply, least = 1, most = Infinity] = FUNCTIONS.get(fn) ?? [];
    if (!apply) {
      const known = [...FUNCTIONS.keys(), ...AGGREGATES.keys()];
      throw unknown(json, `${what} calls the unknown function`, fn, known);
    }
    if (values.length < least || values.length > most) miscount();
    return apply(values.map((value) => compile(value, scope)));
  }

  try {
    return compile(typeof written === 'string' ? parseExpression(written, refuse) : written, names);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return refuse('is nested too deeply');
  }
}
