import BigNumber from 'big.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dividedBy, figureOf, minus, plus, times } from '../../src/model/formula/decimal.js';
import { FormulaError, parseFormula } from '../../src/model/formula/parse.js';

const Big = BigNumber();
Big.DP = 120;
const seed = 15;

describe('the parser', () => {
  const word = fc.stringMatching(/^[a-zä_][a-zA-Z\d_]{0,5}$/);
  const text = fc.string({ unit: fc.constantFrom(...Array.from('a ,()"\'\\\nä😀')), maxLength: 6 });
  const count = fc.integer({ min: 1, max: 10_000 });
  const unit = fc.constantFrom('year', 'half', 'quarter', 'month', 'week', 'day');
  const one = fc.constantFrom;
  /** A number, a measure's name, or a call as its name, operands and settings. */
  const { tree } = fc.letrec<any>((tie) => {
    const [x, xy] = [fc.tuple(tie('tree')), fc.tuple(tie('tree'), tie('tree'))];
    return {
      tree: fc.oneof(
        { maxDepth: 5, depthSize: 'large' },
        fc.oneof(word, text, fc.double({ min: 0, max: 1e30, noNaN: true })),
        { arbitrary: fc.tuple(one('+', '-', '*', '/'), xy, one([])), weight: 6 },
        fc.tuple(one('coalesce'), xy, one([])),
        fc.tuple(one('abs', 'cumulative', 'previous'), x, one([])),
        fc.tuple(one('moving_sum', 'change'), x, fc.tuple(count)),
        fc.tuple(one('growth'), x, fc.tuple(count, unit)),
        fc.tuple(one('at', 'share'), x, fc.tuple(text, text)),
      ),
    };
  });

  const RANKS = { '+': 1, '-': 1, '*': 2, '/': 2 };
  /** With only the brackets that the usual precedence needs. */
  function written(term, space, mark, least = 0) {
    const quoted = (inner) => mark + inner.replace(/["'\\]/g, '\\$&') + mark;
    if (typeof term === 'number') return String(term);
    if (typeof term === 'string')
      return /^[a-zä_]\w*$/.test(term) ? term : `measure(${quoted(term)})`;
    const [name, operands, settings] = term;
    const rank = RANKS[name];
    if (!rank) {
      const others = settings.map((own) => (typeof own === 'number' ? own : quoted(own)));
      return `${name}(${[...operands.map((own) => written(own, space, mark)), ...others].join(`,${space}`)})`;
    }
    const [left, right] = operands.map((own, at) => written(own, space, mark, rank + at));
    const whole = [left, name, right].join(space);
    return rank < least ? `(${whole})` : whole;
  }

  function treeOf(formula) {
    if (formula.kind === 'number') return Number(formula.value);
    if (formula.kind === 'measure') return formula.measure.text;
    const settings = formula.settings.map((own) => (/^\d+$/.test(own.text) ? +own.text : own.text));
    return [formula.name, formula.operands.map(treeOf), settings];
  }

  test('reads back any tree that is written out', () => {
    fc.assert(
      fc.property(tree, one('', ' ', '\n\t'), one('"', "'"), (term, space, mark) => {
        expect(treeOf(parseFormula(written(term, space, mark)))).toEqual(term);
      }),
      { seed, numRuns: 1000 },
    );
  });

  test('refuses a damaged formula only with an error that has a place in it', () => {
    let refused = 0;
    fc.assert(
      fc.property(
        tree,
        fc.nat(),
        fc.nat(3),
        fc.oneof(text, fc.string()),
        (term, place, cut, added) => {
          const whole = written(term, ' ', '"');
          const at = place % (whole.length + 1);
          const source = whole.slice(0, at) + added + whole.slice(at + cut);
          try {
            parseFormula(source);
          } catch (error) {
            refused++;
            if (!(error instanceof FormulaError && error.at >= 0 && error.at <= source.length))
              throw error;
          }
        },
      ),
      { seed, numRuns: 2000 },
    );
    expect(refused).toBeGreaterThan(1000);
  });
});

describe('arithmetic', () => {
  /** Short and long decimals, and many near the end of what a double holds exactly. */
  const decimal = fc
    .tuple(
      fc.oneof(
        fc.bigInt(-2000n, 2000n),
        fc.bigInt(-(10n ** 25n), 10n ** 25n),
        fc
          .tuple(
            fc.constantFrom(10n ** 15n, 2n ** 53n, 10n ** 9n, 31_622_776n),
            fc.bigInt(-50n, 50n),
          )
          .map(([edge, off]) => edge + off),
      ),
      fc.integer({ min: -9, max: 2 }),
    )
    .map(([digits, exponent]) => new Big(`${digits}e${exponent}`).toFixed());
  const WORK = { plus, minus, times };

  test('sums, differences and products are exact, also of earlier results', () => {
    const step = fc.tuple(fc.constantFrom('plus', 'minus', 'times'), decimal);
    fc.assert(
      fc.property(decimal, fc.array(step, { minLength: 1, maxLength: 4 }), (start, steps) => {
        let [figure, exact] = [figureOf(start), new Big(start)];
        for (const [name, operand] of steps) {
          figure = WORK[name](figure, figureOf(operand));
          exact = name === 'times' ? exact.times(operand).prec(60) : exact[name](operand);
          expect(new Big(String(figure)).toFixed()).toBe(exact.toFixed());
        }
      }),
      { seed, numRuns: 5000 },
    );
  });

  test("a quotient is right to a double's precision, and there is none by zero", () => {
    fc.assert(
      fc.property(decimal, fc.oneof(decimal, fc.constant('0')), (a, b) => {
        const quotient = dividedBy(figureOf(a), figureOf(b));
        const exact = b === '0' ? null : Number(new Big(a).div(b));
        expect(quotient === null).toBe(exact === null);
        expect(Math.abs(Number(quotient) - exact)).toBeLessThanOrEqual(
          2 * Number.EPSILON * Math.abs(exact),
        );
      }),
      { seed, numRuns: 2000 },
    );
  });

  test('a quotient of figures with up to six decimals is exact, if it is short', () => {
    const short = fc.tuple(fc.integer({ min: 1, max: 9999 }), fc.integer({ min: -3, max: 0 }));
    fc.assert(
      fc.property(short, short, (...pair) => {
        const [quotient, divisor] = pair.map(
          ([digits, exponent]) => new Big(`${digits}e${exponent}`),
        );
        const [a, b] = [quotient.times(divisor), divisor].map((own) => figureOf(own.toFixed()));
        expect(dividedBy(a, b)).toBe(Number(quotient));
      }),
      { seed, numRuns: 1000 },
    );
  });
});
