import type { Report } from '../../../import/report.js';
import { required } from '../../../model/errors.js';
import { quote } from '../../../model/suggest.js';
import {
  child,
  declaredName,
  fieldOf,
  ignore,
  isRecord,
  jsonItems,
  ModelFault,
  orReport,
  orThrow,
  parse,
  SOURCE,
  unknown,
} from '../json.js';
import type { ModelJson } from '../json.js';
import { ATTRIBUTE, DIMENSION, HIERARCHY, LEVEL, type Spec } from './shapes.js';

export type AttributeSpec = Spec<typeof ATTRIBUTE>;
export type HierarchySpec = Spec<typeof HIERARCHY>;

export type LevelSpec = Spec<typeof LEVEL> & {
  readonly attributes: readonly AttributeSpec[];
  readonly key: string;
  readonly label_attribute: string;
  readonly order_attribute: string;
};

/** A dimension that stands by itself, with nothing left to a template or a default. */
export type ExpandedDimension = Spec<typeof DIMENSION> & {
  readonly levels: readonly LevelSpec[];
  readonly hierarchies: readonly HierarchySpec[];
  readonly default_hierarchy_name: string;
};

/** Of a dimension without levels, these keys describe its only level. */
const OF_LEVEL = ['attributes', 'key', 'label_attribute', 'order_attribute', 'order'] as const;

/** A model's dimensions, each expanded when it is first asked for. */
export class Dimensions {
  readonly #declared = new Map<string, ModelJson>();
  readonly #expanded = new Map<string, ExpandedDimension | ModelFault>();

  /** `elsewhere` holds the dimensions of the other models of a slicer.ini. */
  constructor(
    own: readonly ModelJson[],
    elsewhere: readonly ModelJson[],
    readonly report: Report,
  ) {
    for (const json of [...elsewhere, ...own.toReversed()])
      this.#declared.set(declaredName(json) ?? '', json);
    for (const json of own) {
      const key = declaredName(json) ?? '';
      orReport(report, () => {
        if (this.#declared.get(key) === json) return this.get(key, json);
        throw new ModelFault(json, `there is already a dimension named ${quote(key)}`);
      });
    }
  }

  /** Those that have been asked for, and have no fault. */
  all(): ExpandedDimension[] {
    return [...this.#expanded.values()].flatMap((one) => (one instanceof ModelFault ? [] : [one]));
  }

  get(key: string, user: ModelJson): ExpandedDimension {
    const json = this.#declared.get(key);
    if (!json) throw unknown(user, 'the model has no dimension', key, this.#declared.keys());
    if (!this.#expanded.has(key)) {
      this.#expanded.set(
        key,
        new ModelFault(json, `the dimension ${quote(key)} is its own template`),
      );
      this.#expanded.set(
        key,
        orReport(this.report, () => this.#expand(json)),
      );
    }
    return orThrow(required(this.#expanded.get(key)));
  }

  #expand(json: ModelJson): ExpandedDimension {
    const { report } = this;
    const { template: base, hierarchy: _, ...spec } = parse(json, DIMENSION, report);
    const template = base === undefined ? undefined : this.get(base, child(json, 'template'));
    const listed = jsonItems(json, 'levels').map((level) => {
      const inherited = template?.levels.find((one) => one.name === declaredName(level));
      const isOnlyName = isRecord(level.value) && Object.keys(level.value).length === 1;
      return inherited && isOnlyName ? inherited : expandLevel(parse(level, LEVEL, report), report);
    });
    const ofLevel = Object.fromEntries(OF_LEVEL.map((key) => [key, undefined]));
    const given = OF_LEVEL.filter((key) => spec[key] !== undefined);
    const inherited = spec.attributes === undefined ? template?.levels : undefined;
    if (listed.length > 0 || inherited) {
      for (const key of given) ignore(child(json, key), report, 'only a level has this key.');
    }
    const levels = listed.length > 0 ? listed : (inherited ?? [onlyLevel(spec, report)]);
    const repeated = repeatedIn(levels, ({ name }) => name);
    if (repeated)
      throw new ModelFault(
        repeated[SOURCE],
        `there is already a level named ${quote(repeated.name)}`,
      );

    const hierarchies = hierarchiesOf(json, levels, template, report);
    const names = hierarchies.map((hierarchy) => hierarchy.name);
    const chosen = spec.default_hierarchy_name;
    if (chosen !== undefined && !names.includes(chosen)) {
      throw unknown(child(json, 'default_hierarchy_name'), 'there is no hierarchy', chosen, names);
    }
    const usual = [template?.default_hierarchy_name, 'default'].find(
      (one) => one && names.includes(one),
    );
    const default_hierarchy_name = chosen ?? usual ?? required(names[0]);
    return { ...template, ...spec, ...ofLevel, levels, hierarchies, default_hierarchy_name };
  }
}

function repeatedIn<T>(things: readonly T[], keyOf: (thing: T) => string): T | undefined {
  const keys = things.map(keyOf);
  return things.find((thing, at) => keys.indexOf(keyOf(thing)) < at);
}

function onlyLevel(dimension: Spec<typeof DIMENSION>, report: Report): LevelSpec {
  const { name, label, key, label_attribute, order_attribute, order } = dimension;
  const level = { name, label, key, label_attribute, order_attribute, order };
  return expandLevel({ ...level, [SOURCE]: dimension[SOURCE] }, report);
}

function expandLevel(spec: Spec<typeof LEVEL>, report: Report): LevelSpec {
  const listed = jsonItems(spec[SOURCE], 'attributes').map((json) =>
    parse(json, ATTRIBUTE, report),
  );
  const [first = { name: spec.name, [SOURCE]: spec[SOURCE] }, ...others] = listed;
  const attributes = [first, ...others];
  const names = attributes.map((attribute) => attribute.name);
  const chosen = (field: 'key' | 'label_attribute' | 'order_attribute'): string | undefined => {
    const given = spec[field];
    if (given === undefined || names.includes(given)) return given;
    throw unknown(
      fieldOf(spec, field),
      `the level ${quote(spec.name)} has no attribute`,
      given,
      names,
    );
  };
  const key = chosen('key') ?? first.name;
  return {
    ...spec,
    attributes,
    key,
    label_attribute: chosen('label_attribute') ?? names[1] ?? key,
    order_attribute: chosen('order_attribute') ?? attributes.find((one) => one.order)?.name ?? key,
  };
}

function hierarchiesOf(
  json: ModelJson,
  levels: readonly LevelSpec[],
  template: ExpandedDimension | undefined,
  report: Report,
): readonly HierarchySpec[] {
  const known = levels.map((level) => level.name);
  const single = child(json, 'hierarchy');
  const written = [
    ...jsonItems(json, 'hierarchies'),
    ...(single.value === undefined ? [] : [single]),
  ];
  const own = written.map((item) => {
    // A name alone stands for the template's hierarchy.
    const namesake = template?.hierarchies.find(({ name }) => name === declaredName(item));
    const fields = isRecord(item.value) ? { ...namesake, ...item.value } : { levels: item.value };
    const hierarchy = parse({ ...item, value: { name: 'default', ...fields } }, HIERARCHY, report);
    const twice = repeatedIn(hierarchy.levels, (level) => level);
    if (twice) throw new ModelFault(item, `the hierarchy has the level ${quote(twice)} twice`);
    const stranger = hierarchy.levels.find((level) => !known.includes(level));
    if (stranger === undefined) return hierarchy;
    throw unknown(item, `the hierarchy ${quote(hierarchy.name)} names no level:`, stranger, known);
  });
  const repeated = repeatedIn(own, ({ name }) => name);
  if (repeated)
    throw new ModelFault(
      repeated[SOURCE],
      `there is already a hierarchy named ${quote(repeated.name)}`,
    );
  if (own.length > 0) return own;
  const inherited = (template?.hierarchies ?? [])
    .map((hierarchy) => ({
      ...hierarchy,
      levels: hierarchy.levels.filter((one) => known.includes(one)),
    }))
    .filter((hierarchy) => hierarchy.levels.length > 0);
  const isCovered = known.every((key) => template?.levels.some((level) => level.name === key));
  return isCovered && inherited.length > 0
    ? inherited
    : [{ name: 'default', levels: known, [SOURCE]: json }];
}
