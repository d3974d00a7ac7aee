// A window of a Cubes model, and any expression over one, is a formula over other measures.
import { FormulaError, parseFormula, WINDOW_FUNCTIONS } from '../../../model/formula/parse.js';
import { property, type StarMeasure } from '../../../model/star.js';
import { quote } from '../../../model/suggest.js';
import { ModelFault, SOURCE } from '../json.js';
import { compileAggregate, expressionField, measureNamed } from './aggregate-sql.js';
import { missingOf, subjectOf, type CubeScope, type MeasureSql } from './aggregate-sql.js';
import type { AggregateSpec } from './expand-cube.js';
import { formulaOfNode } from './formula.js';
import { operandsOf, parseExpression, type Expression } from './syntax.js';

export interface WindowFormula {
  readonly formula: string;
  /** The keys of the measures that it reads. */
  readonly uses: readonly string[];
  /** Those of them that are no aggregates of the model. */
  readonly hidden: readonly StarMeasure[];
}

/** Undefined for an aggregate that uses no window, and so is all SQL. */
export function readWindowFormula(
  owner: AggregateSpec,
  scope: CubeScope,
): WindowFormula | undefined {
  const { aggregates } = scope.cube;
  const [uses, hidden]: [string[], StarMeasure[]] = [[], []];
  const formulas = new Map<AggregateSpec, string | undefined>();
  const started = new Set<AggregateSpec>();
  const otherThan = (spec: AggregateSpec, name: string): AggregateSpec | undefined =>
    aggregates.find((one) => one !== spec && one.name === name);

  function use(key: string): string {
    uses.push(key);
    return /^[a-z_]\w*$/i.test(key) ? key : `measure("${key.replace(/["\\]/g, '\\$&')}")`;
  }

  function hide(sql: MeasureSql): string {
    let key = `${owner.name}.${hidden.length + 1}`;
    while (aggregates.some(({ name }) => name === key)) key += '_';
    hidden.push({ ...sql, key, notes: [property('hidden', '1')] });
    return use(key);
  }

  /** Another aggregate's formula is written out, so that all its figures come with one statement. */
  function operand(spec: AggregateSpec): string {
    const formula = formulaOf(spec);
    if (formula !== undefined) return formula;
    compileAggregate(spec, scope);
    return use(spec.name);
  }

  /** A window moves over another aggregate, or over the sum of a measure. */
  function ofWindow(spec: AggregateSpec, fn: string): string {
    const subject = subjectOf(spec);
    const other = otherThan(spec, subject);
    const size = spec.window_size ?? measureNamed(subject, scope)?.window_size;
    const sum = { ...spec, function: 'sum', measure: subject, missing_value: undefined };
    const source = other ? operand(other) : hide(compileAggregate(sum, scope));
    return `${fn}(${source}${size ? `, ${size}` : ''})`;
  }

  function ofExpression(spec: AggregateSpec, written: string): string | undefined {
    const refuse = refusal(spec);
    const named = (node: Expression): AggregateSpec | undefined =>
      node.type === 'Identifier' ? otherThan(spec, node.name) : undefined;
    const hasWindow = (node: Expression): boolean => {
      const other = named(node);
      return other ? formulaOf(other) !== undefined : operandsOf(node).some(hasWindow);
    };
    const translate = (node: Expression): string => {
      const other = named(node);
      if (other) return operand(other);
      if (hasWindow(node) || isConstant(node)) return formulaOfNode(node, translate, refuse);
      return hide(compileAggregate(spec, scope, node));
    };
    const tree = parseExpression(written, refuse);
    return hasWindow(tree) ? translate(tree) : undefined;
  }

  function formulaOf(spec: AggregateSpec): string | undefined {
    if (formulas.has(spec)) return formulas.get(spec);
    if (started.has(spec))
      throw new ModelFault(spec[SOURCE], `the aggregate ${quote(spec.name)} refers to itself`);
    started.add(spec);
    const fn = WINDOW_FUNCTIONS.find((one) => one === spec.function?.toLowerCase());
    const written = spec.function ? undefined : (spec.expression ?? spec.formula);
    const bare = fn ? ofWindow(spec, fn) : written ? ofExpression(spec, written) : undefined;
    const missing = missingOf(spec);
    const formula = bare && missing !== undefined ? `coalesce(${bare}, ${missing})` : bare;
    if (formula !== undefined) checkFormula(formula, refusal(spec));
    formulas.set(spec, formula);
    return formula;
  }

  try {
    const formula = formulaOf(owner);
    return formula === undefined ? undefined : { formula, uses, hidden };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return refusal(owner)('is nested too deeply');
  }
}

/** As a measure, a constant would be empty in a period without facts. */
function isConstant(node: Expression): boolean {
  if (node.type === 'Literal') return typeof node.value !== 'string';
  const isOperator = node.type === 'UnaryExpression' || node.type === 'BinaryExpression';
  return isOperator && operandsOf(node).every(isConstant);
}

function refusal(spec: AggregateSpec): (problem: string) => never {
  return (problem) => {
    throw new ModelFault(expressionField(spec), `the aggregate ${quote(spec.name)} ${problem}`);
  };
}

function checkFormula(formula: string, refuse: (problem: string) => never): void {
  try {
    parseFormula(formula);
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    refuse(`cannot be worked out over a window. ${error.message.replace(/\.$/, '')}`);
  }
}
