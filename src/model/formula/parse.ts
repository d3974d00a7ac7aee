// A formula's text as a tree. The parser is our own, since errors must say where each part stands.
import { KuutioError } from '../errors.js';
import { didYouMean, quote } from '../suggest.js';
import { figureOf, type Decimal } from './decimal.js';

/** An argument that says how a function works, such as a number of periods or a dimension. */
export interface Setting {
  readonly text: string;
  /** Where it starts in the formula, from 0. */
  readonly at: number;
}

/** `M` is what stands for a measure: at first its name, and then the measure itself. */
export type Formula<M> =
  | { readonly kind: 'number'; readonly value: Decimal }
  /** With `presence`, it is 1 wherever the measure has a number or a marker. */
  | { readonly kind: 'measure'; readonly measure: M; readonly presence?: true }
  | Call<M>;

export interface Call<M> {
  readonly kind: 'call';
  readonly name: FunctionName | '+' | '-' | '*' | '/' | (typeof COMPARISONS)[number];
  readonly at: number;
  readonly operands: readonly Formula<M>[];
  readonly settings: readonly Setting[];
}

/** `x`, `y` and `z` are formulas, `n` is a count, and the others are texts. A `?` may be left out. */
const SIGNATURES = {
  previous: 'x n? unit?',
  change: 'x n? unit?',
  growth: 'x n? unit?',
  cumulative: 'x unit?',
  moving_sum: 'x n',
  moving_mean: 'x n',
  sms: 'x n?',
  sma: 'x n?',
  wma: 'x n?',
  smvar: 'x n?',
  smstd: 'x n?',
  smrsd: 'x n?',
  share: 'x dimension level?',
  at: 'x dimension node',
  if: 'x y z?',
  and: 'x y',
  or: 'x y',
  not: 'x',
  coalesce: 'x y',
  nullif: 'x y',
  least: 'x y',
  greatest: 'x y',
  abs: 'x',
  sign: 'x',
  round: 'x y?',
  trunc: 'x y?',
  floor: 'x',
  ceil: 'x',
  mod: 'x y',
  power: 'x y',
  sqrt: 'x',
  exp: 'x',
  ln: 'x',
  log10: 'x',
  sin: 'x',
  cos: 'x',
  tan: 'x',
};

type FunctionName = keyof typeof SIGNATURES;

/** The moving statistics, by the names that Cubes has for them. */
export const WINDOW_FUNCTIONS = ['sma', 'wma', 'sms', 'smstd', 'smrsd', 'smvar'] as const;

export type WindowFunction = (typeof WINDOW_FUNCTIONS)[number];

/** The functions that compare or add up several periods. */
export const SPAN_PERIODS: readonly string[] = [
  'change',
  'growth',
  'cumulative',
  'moving_sum',
  'moving_mean',
  ...WINDOW_FUNCTIONS,
];

const COMPARISONS = ['=', '!=', '<', '<=', '>', '>='] as const;
const UNITS = ['year', 'half', 'quarter', 'month', 'week', 'day'];
const MAX_FORMULA_LENGTH = 2000;
const MAX_NESTING = 50;
export const MAX_COUNT = 10_000;

/** A name, a number, a text in either kind of quotes, a comparison, or any one other character. */
const TOKEN =
  /[\p{L}_][\p{L}\p{M}\p{N}_]*|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[<>!]=|\S/giu;

/** What is wrong with a formula, and where. */
export class FormulaError extends KuutioError {
  constructor(
    readonly at: number,
    problem: string,
  ) {
    super('BAD_SELECTION', problem);
  }
}

function isFunction(name: string): name is FunctionName {
  return Object.hasOwn(SIGNATURES, name);
}

/** @example parseFormula('100 * growth(visits, 1, "year")') */
export function parseFormula(source: string): Formula<Setting> {
  if (source.length > MAX_FORMULA_LENGTH) {
    throw new FormulaError(
      MAX_FORMULA_LENGTH,
      `A formula may have ${MAX_FORMULA_LENGTH} characters.`,
    );
  }
  const tokens = [...source.matchAll(TOKEN)].map(({ 0: text, index }) => ({ text, at: index }));
  let next = 0;
  const peek = (): Setting => tokens[next] ?? { text: '', at: source.length };
  const takes = (text: string): boolean => peek().text === text && ++next > 0;
  const expected = (what: string, hint = ''): never => {
    const { text, at } = peek();
    throw new FormulaError(
      at,
      `Expected ${what}, but found ${text ? quote(text) : 'the end'}.${hint}`,
    );
  };

  function chain(
    signs: readonly Call<Setting>['name'][],
    operand: () => Formula<Setting>,
  ): Formula<Setting> {
    for (let left = operand(); ;) {
      const { at } = peek();
      const name = signs.find(takes);
      if (!name) return left;
      left = { kind: 'call', name, at, operands: [left, operand()], settings: [] };
    }
  }

  function expression(depth: number): Formula<Setting> {
    const product = (): Formula<Setting> => chain(['*', '/'], () => factor(depth));
    return chain(COMPARISONS, () => chain(['+', '-'], product));
  }

  function factor(depth: number): Formula<Setting> {
    const token = peek();
    const { text, at } = token;
    if (depth > MAX_NESTING) throw new FormulaError(at, `A formula may nest ${MAX_NESTING} deep.`);
    if (takes('+')) return factor(depth + 1);
    if (takes('-')) {
      const operands = [{ kind: 'number', value: 0 } as const, factor(depth + 1)];
      return { kind: 'call', name: '-', at, operands, settings: [] };
    }
    if (takes('(')) return closed(expression(depth + 1));
    if (/^\.?\d/.test(text)) {
      const value = figureOf(text) ?? expected('a number that is not so large');
      next++;
      return { kind: 'number', value };
    }
    if (!/^[\p{L}_]/u.test(text)) {
      const hint = /^["']./.test(text) ? ` To name a measure, write measure(${text}).` : '';
      expected('a measure, a number or a function', hint);
    }
    next++;
    if (!takes('(')) return { kind: 'measure', measure: token };
    const name = text.toLowerCase();
    if (name === 'measure') return closed({ kind: 'measure', measure: setting('key') });
    if (isFunction(name)) return call(name, at, depth + 1);
    const offer = didYouMean(text, [...Object.keys(SIGNATURES), 'measure']);
    throw new FormulaError(at, `There is no function ${quote(text)}.${offer}`);
  }

  function closed(formula: Formula<Setting>, hint = ''): Formula<Setting> {
    return takes(')') ? formula : expected('")"', hint);
  }

  function call(name: FunctionName, at: number, depth: number): Formula<Setting> {
    const [operands, settings]: [Formula<Setting>[], Setting[]] = [[], []];
    const parameters = SIGNATURES[name].split(' ');
    const usage = ` Write ${name}(${parameters.join(', ')}).`;
    for (const [index, parameter] of parameters.entries()) {
      if (index > 0 && !takes(',')) {
        if (parameter.endsWith('?')) break;
        expected('","', usage);
      }
      if (/^[xyz]\??$/.test(parameter)) operands.push(expression(depth));
      else settings.push(setting(parameter.replace('?', ''), usage));
    }
    return closed({ kind: 'call', name, at, operands, settings }, usage);
  }

  function setting(kind: string, usage = ''): Setting {
    const { text, at } = peek();
    const inner = /^(["'])(.*)\1$/s.exec(text)?.[2]?.replace(/\\(.)/gs, '$1');
    const isCount = /^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_COUNT;
    if (kind === 'n' && !isCount) expected(`a whole number from 1 to ${MAX_COUNT}`, usage);
    if (kind !== 'n' && inner === undefined) expected(`the ${kind} in quotes`, usage);
    if (kind === 'unit' && !UNITS.includes(inner?.toLowerCase() ?? '')) {
      expected(`one of ${UNITS.map(quote).join(', ')}`);
    }
    next++;
    return { text: inner ?? text, at };
  }

  const formula = expression(0);
  return next === tokens.length ? formula : expected('an operator or the end');
}
