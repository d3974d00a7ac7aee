import { MEASURE, type Property } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { groupBy } from '../../model/maps.js';
import { CELLS } from '../../rdf/vocabulary.js';
import type { Draft, DraftNode, ReadOptions } from '../draft.js';
import { enforce } from '../limits.js';
import { withoutMarkup } from '../markup.js';
import { inCalendarOrder } from '../periods.js';
import type { Spot } from '../report.js';
import { properties, type Category, type Variable } from './cube.js';
import { depthsOf } from './hierarchy.js';
import { asciiKey, nodeKey, refOf, uniqueNames } from './keys.js';

export const ROOT_LEVEL = 'root';

/** The top of a hierarchy that has just one. */
function rootOf(categories: readonly Category[]): Category | undefined {
  const tops = categories.filter(({ parentId }) => parentId === undefined);
  return tops.length === 1 && categories.length > 1 ? tops[0] : undefined;
}

/** Gathers the rows of a dataset's tree and metadata. */
export class Writer {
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
    this.state(ref, spot, [...properties(null, { is }), ...about]);
  }

  /** Describes some cells of a cube. The number keeps the notes in the file's order. */
  describeCells(cube: string, number: number, spot: Spot, about: readonly Property[]): void {
    const { subject, key } = this.dataset;
    const ref = refOf(subject, key, 'cells', cube, String(number).padStart(7, '0'));
    this.state(ref, spot, [...properties(null, { is: cube + CELLS }), ...about]);
  }

  addDimension(dimension: string, variable: Variable, isSummed: boolean): void {
    const { file, line, defaultId } = variable;
    const categories = inCalendarOrder(variable);
    const given = variable.about.filter(({ predicate }) => predicate === 'name');
    const fallback = variable.id === MEASURE ? 'Measure' : variable.id.trim() || dimension;
    const names = given.length > 0 ? given : properties(null, { name: fallback });
    const own = properties(null, {
      id: variable.sourceId ?? variable.id,
      role: dimension === MEASURE ? null : variable.role,
      default: defaultId && this.nodeRef(dimension, defaultId),
    });
    const about = [...(given.length > 0 ? [] : names), ...variable.about, ...own];
    this.describe(dimension, variable, about, 'dimension');

    const root = rootOf(categories);
    const parents = new Set(isSummed ? categories.map(({ parentId }) => parentId) : []);
    if (!root) {
      const ref = this.nodeRef(dimension);
      const top = { key: dimension, parentKey: null, level: ROOT_LEVEL };
      const summed = isSummed || variable.isSummed ? 'all' : undefined;
      this.tree.push({ file, line, ...top, dimension, ref, summed });
      const madeUp = [...names, ...properties(null, { total: summed ? null : '0' })];
      this.state(ref, variable, isSummed ? properties(null, { name: 'Total' }) : madeUp);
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
      this.state(ref, variable, [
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

  state(ref: string, { file, line }: Spot, about: readonly Property[]): void {
    for (const property of about) {
      this.triples.push({ file, line, ref, ...withoutMarkup(property) });
      this.#characters += property.value.length;
    }
    enforce(this.dataset, 'maxFileSize', this.#characters, { file, line }, 'the metadata');
  }
}
