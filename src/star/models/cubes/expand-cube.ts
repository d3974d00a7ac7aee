import type { Report } from '../../../import/report.js';
import type { Breakage } from '../../../model/star.js';
import {
  byName,
  child,
  declaredName,
  ignore,
  isRecord,
  jsonItems,
  ModelFault,
  orReport,
  parse,
  readEach,
  SOURCE,
} from '../json.js';
import type { ModelJson } from '../json.js';
import type { AttributeSpec } from './expand-dimension.js';
import { AGGREGATE, ATTRIBUTE, CUBE, JOIN, LINK, MEASURE_SHAPE, OPTIONS } from './shapes.js';
import type { Options, Spec } from './shapes.js';

export type LinkSpec = Spec<typeof LINK>;
export type MeasureSpec = Spec<typeof MEASURE_SHAPE>;
export type AggregateSpec = Spec<typeof AGGREGATE>;
export type JoinSpec = Spec<typeof JOIN>;

/** Mappings, joins and table options: a model's, or a cube's own merged with its model's. */
export interface Physical {
  readonly store: string | undefined;
  readonly options: Options;
  readonly mappings: ReadonlyMap<string, ModelJson>;
  readonly joins: readonly JoinSpec[];
}

export interface ExpandedCube extends Physical {
  readonly head: Spec<typeof CUBE>;
  readonly dimensions: readonly LinkSpec[];
  readonly measures: readonly MeasureSpec[];
  readonly aggregates: readonly AggregateSpec[];
  readonly details: readonly AttributeSpec[];
  readonly broken: readonly Breakage[];
}

export function readPhysical(
  json: ModelJson,
  above: Physical | undefined,
  report: Report,
): Physical {
  const options = ['options', 'browser_options']
    .map((key) => child(json, key))
    .flatMap((one) => (one.value === undefined ? [] : Object.entries(parse(one, OPTIONS, report))));
  const mappings = child(json, 'mappings');
  const keys = isRecord(mappings.value)
    ? Object.keys(mappings.value).filter((key) => child(mappings, key).value)
    : [];
  const store = child(json, 'store').value ?? child(json, 'datastore').value;
  const implies = OPTIONS.implicit_aggregates.parse(child(json, 'implicit_aggregates').value);
  const own = jsonItems(json, 'joins')
    .map((item) => orReport(report, () => parse(item, JOIN, report)))
    .flatMap((join) => (join instanceof ModelFault ? [] : [join]));
  // A cube's join completes the model's join of the same name.
  const inherited = above?.joins ?? [];
  const isCompleted = ({ name }: JoinSpec): boolean =>
    !!name && own.some((one) => one.name === name);
  return {
    store: typeof store === 'string' ? store : above?.store,
    options: {
      ...above?.options,
      ...Object.fromEntries(options),
      ...(implies !== undefined && { implicit_aggregates: implies }),
    },
    mappings: new Map([
      ...(above?.mappings ?? []),
      ...keys.map((key) => [key, child(mappings, key)] as const),
    ]),
    joins: [
      ...own.map((join) => ({
        ...inherited.find(({ name }) => name && name === join.name),
        ...join,
      })),
      ...inherited.filter((join) => !isCompleted(join) && join.master && join.detail),
    ],
  };
}

export function linksOf(cube: ModelJson): ModelJson[] {
  return jsonItems(cube, 'dimensions', 'linked_dimensions');
}

/** Older files define a dimension in the cube that uses it. */
export function isDefinition(link: ModelJson): boolean {
  return ['levels', 'attributes', 'template'].some((key) => child(link, key).value !== undefined);
}

function linkIn(definition: ModelJson): ModelJson {
  return { ...definition, value: { name: declaredName(definition) } };
}

export function expandCube(json: ModelJson, model: Physical, report: Report): ExpandedCube {
  const head = parse(json, CUBE, report);
  const physical = readPhysical(json, model, report);
  const byAlias = (link: ModelJson): [string | undefined, ModelJson] => {
    const { value } = child(link, 'alias');
    return typeof value === 'string' ? [value, link] : byName(link);
  };
  const links = readEach('dimension', linksOf(json), byAlias, report, (item): LinkSpec => {
    // The dimension itself is read with the model's others, so its keys are not the link's.
    const link = parse(isDefinition(item) ? linkIn(item) : item, LINK, report);
    return { hierarchies: head.hierarchies?.[link.alias ?? link.name], ...link };
  });
  const details = readEach('field', jsonItems(json, 'details'), byName, report, (item) =>
    parse(item, ATTRIBUTE, report),
  );
  const measures = readEach('field', jsonItems(json, 'measures'), byName, report, (item) => ({
    nonadditive: head.nonadditive,
    ...parse(item, MEASURE_SHAPE, report),
  }));
  const written = jsonItems(json, 'aggregates');
  const aggregates = readEach('measure', written, byName, report, (item) =>
    parse(item, AGGREGATE, report),
  );

  const isImplying = physical.options.implicit_aggregates ?? written.length === 0;
  const implied = isImplying ? measures.parts.flatMap(impliedBy) : [];
  if (written.length === 0) {
    implied.push({ name: 'fact_count', label: 'Count', function: 'count', [SOURCE]: json });
  }
  const why =
    written.length > 0
      ? "the cube's own aggregates replace these."
      : 'these are not made, since "implicit_aggregates" is false.';
  for (const measure of isImplying ? [] : measures.parts) {
    const key = measure.aggregates ? 'aggregates' : 'aggregations';
    if (measure[key]) ignore(child(measure[SOURCE], key), report, why);
  }
  const isNew = ({ name }: AggregateSpec): boolean =>
    !aggregates.parts.some((one) => one.name === name);
  return {
    head,
    ...physical,
    dimensions: links.parts,
    measures: measures.parts,
    aggregates: [...aggregates.parts, ...implied.filter(isNew)],
    details: details.parts,
    broken: [links, details, measures, aggregates].flatMap(({ broken }) => broken),
  };
}

function impliedBy(measure: MeasureSpec): AggregateSpec[] {
  const listed = measure.aggregates ?? measure.aggregations ?? [];
  return [...new Set(listed.length > 0 ? listed : ['sum'])].map((fn) => ({
    name: `${measure.name}_${fn}`,
    function: fn,
    measure: measure.name,
    [SOURCE]: measure[SOURCE],
  }));
}

/** A cube as a model file would hold it, with all that it has inherited or left to a default. */
export function writtenCube(cube: ExpandedCube): Record<string, unknown> {
  const { name, label, description, info, category, key, fact } = cube.head;
  // The aggregates that were implied are listed now.
  const options = { ...cube.options, implicit_aggregates: undefined };
  const { store, dimensions, aggregates, details, joins } = cube;
  const measures = cube.measures.map((measure) => ({
    ...measure,
    aggregates: undefined,
    aggregations: undefined,
  }));
  const mappings = Object.fromEntries([...cube.mappings].map(([ref, { value }]) => [ref, value]));
  const described = { name, label, description, info, category, key, fact, store, options };
  return { ...described, dimensions, measures, aggregates, details, mappings, joins };
}
