// Turns an aggregate of a Cubes model into SQL, and keeps its calls of aggregate functions apart.
import { required } from '../../../model/errors.js';
import { WINDOW_FUNCTIONS } from '../../../model/formula/parse.js';
import { joinsOf, type AggregateCall, type StarMeasure, type Term } from '../../../model/star.js';
import { quote } from '../../../model/suggest.js';
import { fieldOf, jsonLocation, ModelFault, SOURCE, unknown, type ModelJson } from '../json.js';
import type { Attributes } from './attributes.js';
import type { AggregateSpec, ExpandedCube, MeasureSpec } from './expand-cube.js';
import { AGGREGATES, compileExpression, type Names } from './expression.js';
import type { Labels } from './labels.js';
import type { Expression } from './syntax.js';

export interface CubeScope {
  readonly cube: ExpandedCube;
  readonly attributes: Attributes;
  readonly labels: Labels;
  /** The key of the dimension that `first` and `last` go by. */
  readonly time: string | undefined;
  /** The keys of the dimensions along which a sum has no value, by the kind of its measure. */
  barredBy(nonadditive: string | undefined): readonly string[];
}

export type MeasureSql = Pick<StarMeasure, 'term' | 'columns' | 'pieces'>;

/** What an aggregate's SQL has used so far, and the aggregates that this part of it is inside. */
interface Uses {
  readonly columns: Term[];
  readonly calls: AggregateCall[];
  readonly passed: readonly AggregateSpec[];
}

/** Until the SQL is whole, each call is its index between two of these, which no SQL can hold. */
const MARK = '\0';

/** The SQL of an aggregate, or of only one part of its expression. */
export function compileAggregate(
  spec: AggregateSpec,
  scope: CubeScope,
  part?: Expression,
): MeasureSql {
  const uses: Uses = { columns: [], calls: [], passed: [] };
  const pieces = compile(spec, scope, uses, part)
    .split(MARK)
    .map((text, at) => (at % 2 ? required(uses.calls[Number(text)]) : text));
  const columns = [...new Set(uses.columns)];
  const sql = pieces.map((piece) => (typeof piece === 'string' ? piece : piece.sql)).join('');
  return { term: termOf(spec, sql, columns), columns, pieces };
}

export function termOf(spec: AggregateSpec, sql: string, columns: readonly Term[]): Term {
  const at = jsonLocation(spec.expression ? fieldOf(spec, 'expression') : spec[SOURCE]);
  return { sql, joins: joinsOf(columns), at, what: `the aggregate ${quote(spec.name)}` };
}

/** Where `measure` is left out, `amount_sum` is taken to be of `amount`. */
export function subjectOf({ name, measure, function: fn }: AggregateSpec): string {
  return measure ?? (name.endsWith(`_${fn}`) ? name.slice(0, -`_${fn}`.length) : name);
}

export function measureNamed(name: string, { cube }: CubeScope): MeasureSpec | undefined {
  return cube.measures.find((measure) => measure.name === name);
}

export function expressionField(spec: AggregateSpec): ModelJson {
  return fieldOf(spec, spec.expression ? 'expression' : 'formula');
}

/** The number that stands in for an aggregate's null. */
export function missingOf({ missing_value: missing }: AggregateSpec): number | undefined {
  const number = typeof missing === 'string' && missing.trim() ? Number(missing) : missing;
  return typeof number === 'number' && Number.isFinite(number) ? number : undefined;
}

function compile(spec: AggregateSpec, scope: CubeScope, outer: Uses, part?: Expression): string {
  const what = `the aggregate ${quote(spec.name)}`;
  if (outer.passed.includes(spec)) throw new ModelFault(spec[SOURCE], `${what} refers to itself`);
  const uses = { ...outer, passed: [...outer.passed, spec] };
  const written = part ?? spec.expression ?? spec.formula;
  const at = expressionField(spec);
  const fn = spec.function?.toLowerCase();
  const missing = part ? undefined : missingOf(spec);
  const filled = (sql: string): string =>
    missing === undefined ? sql : `coalesce(${sql}, ${missing})`;
  if (!fn) {
    if (written) return filled(compileExpression(written, at, what, namesIn(spec, scope, uses)));
    throw new ModelFault(spec[SOURCE], `${what} has neither a function nor an expression`);
  }
  if (!AGGREGATES.has(fn)) {
    const known = [...AGGREGATES.keys(), ...WINDOW_FUNCTIONS];
    throw unknown(fieldOf(spec, 'function'), `${what} has the unknown function`, fn, known);
  }
  const argument = (names: Names): string => {
    if (written) return compileExpression(written, at, what, names);
    return fn === 'count' ? '*' : names.resolve(subjectOf(spec));
  };
  return filled(addCall(spec, fn, written ? at : fieldOf(spec, 'measure'), scope, uses, argument));
}

/** Inside a call of an aggregate function, names stand for the values of one fact. */
function addCall(
  spec: AggregateSpec,
  fn: string,
  json: ModelJson,
  scope: CubeScope,
  uses: Uses,
  argument: (names: Names) => string,
): string {
  const { attributes, time } = scope;
  const end = fn === 'first' || fn === 'last' ? fn : undefined;
  // A derived aggregate has no value along the dimensions that it declares `nonadditive` itself.
  const kinds = uses.passed.flatMap((one) => (one.function ? [] : (one.nonadditive ?? [])));
  const barred = kinds.flatMap((kind) => scope.barredBy(kind));
  const resolve = (name: string): string => {
    const [term] = attributes.get(name, json).terms;
    uses.columns.push(...attributes.columnsIn(term));
    const declared = spec.nonadditive ? [spec.nonadditive] : attributes.nonadditiveIn(name);
    if (end || fn === 'sum')
      barred.push(...[undefined, ...declared].flatMap((kind) => scope.barredBy(kind)));
    return term.sql;
  };
  const sql = required(AGGREGATES.get(fn))(argument({ resolve }));
  if (end && time === undefined) {
    const problem = `takes the ${end} value of a period, and the cube has no dimension of time`;
    throw new ModelFault(spec[SOURCE], `the aggregate ${quote(spec.name)} ${problem}`);
  }
  const takes: AggregateCall['takes'] = end && { end, dimension: required(time) };
  const nonadditive = [...new Set([...barred, ...(takes ? [takes.dimension] : [])])];
  return `${MARK}${uses.calls.push({ sql, nonadditive, takes }) - 1}${MARK}`;
}

function namesIn(spec: AggregateSpec, scope: CubeScope, uses: Uses): Names {
  const others = scope.cube.aggregates.filter((one) => one !== spec);
  const json = expressionField(spec);
  return {
    aggregate: (fn, argument) => addCall(spec, fn, json, scope, uses, argument),
    resolve(name) {
      const other = others.find((one) => one.name === name);
      if (other) return compile(other, scope, uses);
      if (scope.attributes.has(name)) {
        // Adding up before or after the arithmetic gives different figures, so neither is assumed.
        const problem = `uses ${quote(name)} without saying how to aggregate it, as sum(${name}) would`;
        throw new ModelFault(json, `the aggregate ${quote(spec.name)} ${problem}`);
      }
      const names = others.map((one) => one.name);
      throw unknown(json, 'the cube has no aggregate', name, names);
    },
  };
}
