import type { Property } from '../../../model/dataset.js';
import { joinsOf, property, WINDOW_FUNCTIONS } from '../../../model/star.js';
import type { StarMeasure, Term, Window } from '../../../model/star.js';
import { quote } from '../../../model/suggest.js';
import { fieldOf, jsonLocation, ModelFault, SOURCE, unknown, type ModelJson } from '../json.js';
import type { Attributes } from './attributes.js';
import type { AggregateSpec, ExpandedCube, MeasureSpec } from './expand-cube.js';
import { AGGREGATES, compileExpression, type Names } from './expression.js';
import type { Labels } from './labels.js';

export interface CubeScope {
  readonly cube: ExpandedCube;
  readonly attributes: Attributes;
  readonly labels: Labels;
  /** The keys of the dimensions along which a sum has no value, by the kind of its measure. */
  barredBy(nonadditive: string | undefined): readonly string[];
}

/** What an aggregate's SQL has used so far. */
interface Uses {
  readonly columns: Term[];
  readonly barred: string[];
  readonly passed: readonly AggregateSpec[];
}

export function readAggregate(spec: AggregateSpec, scope: CubeScope): StarMeasure {
  const uses: Uses = { columns: [], barred: [], passed: [] };
  const window = windowOf(spec, scope);
  const sql = compile(window ? sourceOf(spec, scope) : spec, scope, uses);
  const json = spec.expression ? fieldOf(spec, 'expression') : spec[SOURCE];
  const columns = [...new Set(uses.columns)];
  return {
    key: spec.name,
    notes: notesOf(spec, scope),
    term: {
      sql,
      joins: joinsOf(columns),
      at: jsonLocation(json),
      what: `the aggregate ${quote(spec.name)}`,
    },
    columns,
    nonadditive: [...new Set(uses.barred)],
    ...(window && { window }),
  };
}

/** Where `measure` is left out, `amount_sum` is taken to be of `amount`. */
function subjectOf({ name, measure, function: fn }: AggregateSpec): string {
  return measure ?? (name.endsWith(`_${fn}`) ? name.slice(0, -`_${fn}`.length) : name);
}

function measureNamed(name: string, { cube }: CubeScope): MeasureSpec | undefined {
  return cube.measures.find((measure) => measure.name === name);
}

function windowOf(spec: AggregateSpec, scope: CubeScope): Window | undefined {
  const fn = WINDOW_FUNCTIONS.find((one) => one === spec.function?.toLowerCase());
  const size = spec.window_size ?? measureNamed(subjectOf(spec), scope)?.window_size;
  return fn && { function: fn, size };
}

/** A window moves over another aggregate, or over the sum of a measure. */
function sourceOf(spec: AggregateSpec, { cube }: CubeScope): AggregateSpec {
  const other = cube.aggregates.find((one) => one !== spec && one.name === subjectOf(spec));
  return other ?? { ...spec, function: 'sum', measure: subjectOf(spec) };
}

function compile(spec: AggregateSpec, scope: CubeScope, outer: Uses): string {
  const json = spec[SOURCE];
  const what = `the aggregate ${quote(spec.name)}`;
  if (outer.passed.includes(spec)) throw new ModelFault(json, `${what} refers to itself`);
  if (windowOf(spec, scope))
    throw new ModelFault(json, `${what} is a window, so no other can use it`);
  const uses = { ...outer, passed: [...outer.passed, spec] };
  const written = spec.expression ?? spec.formula;
  const at = fieldOf(spec, spec.expression ? 'expression' : 'formula');
  const fn = spec.function?.toLowerCase();
  if (!fn) {
    if (written) return compileExpression(written, at, what, aggregateNames(spec, at, scope, uses));
    throw new ModelFault(json, `${what} has neither a function nor an expression`);
  }

  const apply = AGGREGATES.get(fn);
  if (!apply) {
    const known = [...AGGREGATES.keys(), ...WINDOW_FUNCTIONS];
    throw unknown(fieldOf(spec, 'function'), `${what} has the unknown function`, fn, known);
  }
  if (written)
    return apply(compileExpression(written, at, what, factNames(spec, fn, at, scope, uses)));
  if (fn === 'count') return apply('*');
  return apply(factNames(spec, fn, fieldOf(spec, 'measure'), scope, uses).resolve(subjectOf(spec)));
}

/** The names that stand for a value of one fact, inside a call of an aggregate function. */
function factNames(
  spec: AggregateSpec,
  fn: string,
  json: ModelJson,
  scope: CubeScope,
  uses: Uses,
): Names {
  const { attributes } = scope;
  return {
    resolve(name) {
      const [term] = attributes.get(name, json).terms;
      uses.columns.push(...attributes.columnsIn(term));
      const nonadditive = spec.nonadditive ?? measureNamed(name, scope)?.nonadditive;
      if (fn === 'sum') uses.barred.push(...scope.barredBy(nonadditive));
      return term.sql;
    },
  };
}

function aggregateNames(spec: AggregateSpec, json: ModelJson, scope: CubeScope, uses: Uses): Names {
  const others = scope.cube.aggregates.filter((one) => one !== spec);
  // A derived aggregate has no value along the dimensions that it declares `nonadditive` itself.
  if (spec.nonadditive) uses.barred.push(...scope.barredBy(spec.nonadditive));
  return {
    within: (fn) => factNames(spec, fn, json, scope, uses),
    resolve(name) {
      const other = others.find((one) => one.name === name);
      if (other) return compile(other, scope, uses);
      if (scope.attributes.has(name)) {
        // Adding up before or after the arithmetic gives different figures, so neither is assumed.
        const problem = `uses ${quote(name)} without saying how to aggregate it, as sum(${name}) would`;
        throw new ModelFault(json, `the aggregate ${quote(spec.name)} ${problem}`);
      }
      throw unknown(
        json,
        'the cube has no aggregate',
        name,
        others.map((one) => one.name),
      );
    },
  };
}

function notesOf(spec: AggregateSpec, scope: CubeScope): Property[] {
  const { labels, cube } = scope;
  const notesIn = (list: string, thing: AggregateSpec | MeasureSpec): Property[] =>
    labels.notes(thing, ['cubes', cube.head.name, list, thing.name], [list, thing.name]);
  const own = notesIn('aggregates', spec);
  const isCount = spec.function === 'count';
  const measure = spec.function && !isCount ? measureNamed(subjectOf(spec), scope) : undefined;
  const isOwn = ({ predicate, lang }: Property): boolean =>
    own.some((one) => one.predicate === predicate && one.lang === lang);
  const inherited = (measure ? notesIn('measures', measure) : [])
    .filter((one) => !isOwn(one))
    .map((one) =>
      one.predicate === 'name' ? { ...one, value: `${one.value} (${spec.function})` } : one,
    );

  const format = spec.format ?? measure?.format;
  const decimals = /\.(\d+)f/.exec(format ?? '')?.[1];
  const formats = Object.entries({ format, decimals }).flatMap(([key, value]) =>
    value ? property(key, value) : [],
  );
  return [...own, ...inherited, ...formats];
}
