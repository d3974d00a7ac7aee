import { isDeepStrictEqual } from 'node:util';
import { MEASURE, type Property } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { groupBy } from '../../model/maps.js';
import type { Draft, DraftCube, DraftNode, ReadOptions } from '../draft.js';
import { enforce } from '../limits.js';
import type { Spot } from '../report.js';
import { properties, type Category, type ParsedCube, type Variable } from './cube.js';
import { depthsOf } from './hierarchy.js';
import { asciiKey, nodeKey, refOf, uniqueNames } from './keys.js';

const ROOT_LEVEL = 'root';

/** Gives keys and refs to the cubes of a file. */
export function toDraft(parsedCubes: readonly ParsedCube[], options: ReadOptions): Draft {
  const writer = new Writer(options);
  const isBundle = parsedCubes.length > 1;
  const cubeName = uniqueNames('_');
  const dimensionKey = uniqueNames('_', [MEASURE]);
  const written = new Map<string, Variable>();
  const measures: Variable[] = [];

  /** Cubes share a dimension only where they say just the same of it. */
  function addDimension(variable: Variable, cube: string, isSummed: boolean): string {
    for (const [key, other] of written) if (isSame(variable, other)) return key;
    const plain = asciiKey(variable.id, 'dimension');
    const key = dimensionKey(
      isBundle && written.has(plain) ? asciiKey(`${plain} ${cube}`, plain) : plain,
    );
    written.set(key, variable);
    writer.addDimension(key, variable, isSummed);
    return key;
  }

  const cubes = parsedCubes.map((parsed): DraftCube => {
    const { id: cubeId, about, variables, ...rest } = parsed;
    const name = cubeName(asciiKey(isBundle ? cubeId : options.key, 'data'));
    const key = name.startsWith('fact_') && !isBundle ? name : `fact_${name}`;
    const own = required(variables.find(({ role }) => role === MEASURE));
    const measure = asMeasures(own, isBundle ? `${name}/` : '');
    measures.push(measure);
    const axes = variables.map((variable) => {
      const isMeasure = variable === own;
      const dimension = isMeasure
        ? MEASURE
        : addDimension(variable, name, rest.repeats === 'summed');
      const { categories } = isMeasure ? measure : variable;
      return { dimension, keys: categories.map(({ id }) => nodeKey(dimension, id)) };
    });
    const ownMeasures = (isBundle ? measure.categories : []).flatMap(({ id }) =>
      properties(null, { measure: writer.nodeRef(MEASURE, id) }),
    );
    writer.describe(key, parsed, [...about, ...ownMeasures]);
    const keys = axes.map((axis) => axis.keys);
    const dimensions = axes.map((axis) => axis.dimension);
    return { ...rest, key, dimensions, facts: (report) => parsed.facts(keys, report) };
  });
  writer.addDimension(MEASURE, joinMeasures(measures), false);
  return { tree: writer.tree, triples: writer.triples, cubes, ids: [], documents: [] };
}

function isSame(a: Variable, b: Variable): boolean {
  return a.id === b.id && isDeepStrictEqual({ ...a, line: 0 }, { ...b, line: 0 });
}

/** Only a leaf can be a measure, so measures are never put under each other. */
function asMeasures(variable: Variable, prefix: string): Variable {
  const categories = variable.categories.map(({ id, about }) => ({ id: prefix + id, about }));
  return { ...variable, categories, levels: undefined };
}

function joinMeasures(measures: readonly Variable[]): Variable {
  const first = required(measures[0]);
  if (measures.length === 1) return first;
  const categories = measures.flatMap((measure) => measure.categories);
  return { file: first.file, id: MEASURE, role: MEASURE, about: [], categories };
}

/** The top of a hierarchy that has just one. */
function rootOf(categories: readonly Category[]): Category | undefined {
  const tops = categories.filter(({ parentId }) => parentId === undefined);
  return tops.length === 1 && categories.length > 1 ? tops[0] : undefined;
}

/** Gathers the rows of a dataset's tree and metadata. */
class Writer {
  readonly tree: DraftNode[] = [];
  readonly triples: Draft['triples'][number][] = [];
  #characters = 0;

  constructor(readonly dataset: ReadOptions) {}

  nodeRef(dimension: string, ...id: string[]): string {
    return refOf(this.dataset.subject, this.dataset.key, 'node', dimension, ...id);
  }

  /** Describes a cube, a dimension or a level. */
  describe(is: string, spot: Spot, about: readonly Property[], kind = 'cube'): void {
    const ref = refOf(this.dataset.subject, this.dataset.key, kind, ...is.split('/'));
    this.#state(ref, spot, [...properties(null, { is }), ...about]);
  }

  addDimension(dimension: string, variable: Variable, isSummed: boolean): void {
    const { file, line, categories, defaultId } = variable;
    const given = variable.about.filter(({ predicate }) => predicate === 'name');
    const fallback = variable.id === MEASURE ? 'Measure' : variable.id.trim() || dimension;
    const names = given.length > 0 ? given : properties(null, { name: fallback });
    const own = properties(null, {
      id: variable.id,
      role: dimension === MEASURE ? null : variable.role,
      default: defaultId && this.nodeRef(dimension, defaultId),
    });
    const about = [...(given.length > 0 ? [] : names), ...variable.about, ...own];
    this.describe(dimension, variable, about, 'dimension');

    const root = rootOf(categories);
    const parents = new Set(isSummed ? categories.map(({ parentId }) => parentId) : []);
    if (!root) {
      const ref = this.nodeRef(dimension);
      const key = dimension;
      const summed = isSummed || variable.isSummed ? 'all' : undefined;
      this.tree.push({
        file,
        line,
        key,
        parentKey: null,
        dimension,
        level: ROOT_LEVEL,
        ref,
        summed,
      });
      const madeUp = [...names, ...properties(null, { total: summed ? null : '0' })];
      this.#state(ref, variable, isSummed ? properties(null, { name: 'Total' }) : madeUp);
    }
    const levelOf = this.#addLevels(dimension, variable, names, root);
    enforce(
      this.dataset,
      'maxNodes',
      this.tree.length + categories.length,
      variable,
      'the dataset',
    );
    categories.forEach(({ id, parentId, about }, position) => {
      const ref = this.nodeRef(dimension, id);
      const key = nodeKey(dimension, id);
      const top = root ? null : dimension;
      const parentKey = parentId === undefined ? top : nodeKey(dimension, parentId);
      const summed = parents.has(id) ? 'all' : undefined;
      this.tree.push({ file, line, key, parentKey, dimension, level: levelOf(id), ref, summed });
      const total = id === defaultId && dimension !== MEASURE ? '1' : null;
      this.#state(ref, variable, [
        ...about,
        ...properties(null, { sort: String(position + 1), total }),
      ]);
    });
  }

  /** Describes a dimension's levels, and tells which one a category is on. */
  #addLevels(
    dimension: string,
    variable: Variable,
    names: readonly Property[],
    root: Category | undefined,
  ): (id: string) => string {
    const depths = depthsOf(variable.categories);
    const byDepth = groupBy(variable.categories, ({ id }) => depths.get(id) ?? 0);
    const levels = variable.levels ?? (byDepth.size === 1 ? [{ id: dimension, about: names }] : []);
    const unique = uniqueNames('_', [ROOT_LEVEL]);
    const keys = Array.from({ length: byDepth.size }, (_, depth) => {
      const { id = '', about = [] } = levels[depth] ?? {};
      const number = root ? depth : depth + 1;
      const key = number === 0 ? ROOT_LEVEL : unique(asciiKey(id, `level${number}`));
      if (about.length > 0) this.describe(`${dimension}/${key}`, variable, about, 'level');
      return key;
    });
    return (id) => required(keys[depths.get(id) ?? 0]);
  }

  #state(ref: string, { file, line }: Spot, about: readonly Property[]): void {
    for (const property of about) {
      this.triples.push({ file, line, ref, ...property });
      this.#characters += property.value.length;
    }
    enforce(this.dataset, 'maxFileSize', this.#characters, { file, line }, 'the metadata');
  }
}
