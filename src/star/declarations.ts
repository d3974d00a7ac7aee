// The parts of a cube's dimensions that its model describes, without any member of its tables.
import { MEASURE, type Property, type Triple } from '../model/dataset.js';
import { namesFor } from '../model/star-names.js';
import { keyOfPath, property, ROOT_KEY } from '../model/star.js';
import type { StarDimension, StarHierarchy, StarMeasure, WithProperties } from '../model/star.js';
import type { Star } from '../sql/star/terms.js';
import { modelRef, triplesAbout } from './describe.js';
import type { Naming, StarMember } from './members.js';
import type { ModelContext } from './read-cube.js';

/** The nodes that the model itself describes: the roots, and measures. */
type DeclaredNode = Omit<StarMember, 'about'> & Pick<WithProperties, 'notes'>;

interface DeclaredHierarchy extends WithProperties {
  readonly levels: readonly WithProperties[];
  readonly nodes: readonly DeclaredNode[];
}

export interface DeclaredDimension extends WithProperties {
  readonly hierarchies: readonly DeclaredHierarchy[];
}

export function namingOf(
  { model, languages }: ModelContext,
  { key }: StarDimension,
  hierarchy: StarHierarchy,
): Naming {
  return { dimension: key, languages, prefix: modelRef(model, 'node', key, hierarchy.key) };
}

export function declare(dimension: StarDimension, context: ModelContext): DeclaredDimension {
  const { key, notes, role, hierarchies } = dimension;
  return {
    key,
    notes: role === null ? notes : [...notes, property('role', role)],
    hierarchies: hierarchies.map((hierarchy) => {
      const { prefix } = namingOf(context, dimension, hierarchy);
      const isTaken = hierarchy.levels.some((level) => level.key === 'root');
      const names = namesFor('Total', context.languages);
      return { ...hierarchy, nodes: [rootOf(prefix, isTaken ? ROOT_KEY : 'root', names)] };
    }),
  };
}

function rootOf(ref: string, level: string, notes: readonly Property[]): DeclaredNode {
  return { key: ROOT_KEY, parentKey: null, level, ref, notes };
}

export function declareMeasures({ cube }: Star, model: string): DeclaredDimension {
  const prefix = modelRef(model, MEASURE, cube.key);
  const root = rootOf(prefix, 'root', [property('name', 'Measures'), property('total', '0')]);
  const measures = cube.measures.map(({ key, notes, ...sql }, at) => ({
    key: keyOfPath([key]),
    parentKey: ROOT_KEY,
    level: MEASURE,
    ref: `${prefix}:${encodeURIComponent(key)}`,
    notes: [
      ...notes,
      property('code', key),
      property('sort', String(at + 1)),
      ...measuringType(sql),
    ],
  }));
  const named = { key: MEASURE, notes: [property('name', 'Measure')] };
  return {
    ...named,
    hierarchies: [{ ...named, levels: [], nodes: [root, ...measures] }],
  };
}

/** SQL whose result for some facts is not the sum of its results for their parts. */
const NOT_A_SUM =
  /\b(avg|min|max|mode|stddev\w*|var\w*|percentile_\w+)\s*\(|\bdistinct\b|\/[\s(]*[a-z]/i;

/** Whether a measure adds up, as far as its SQL tells. */
function measuringType({ term, pieces = [] }: Pick<StarMeasure, 'term' | 'pieces'>): Property[] {
  if (NOT_A_SUM.test(term.sql)) return [property('measuring_type', 'Nonadditive')];
  if (term.sql.match(/\b(sum|count)\s*\(/gi)?.length !== 1) return [];
  const isStock = pieces.some((one) => typeof one !== 'string' && one.nonadditive.length > 0);
  return [property('measuring_type', isStock ? 'Stock' : 'Flow')];
}

/** All that the model says of a dimension, its hierarchies, levels and declared nodes. */
export function modelTriples(
  { key, notes, hierarchies }: DeclaredDimension,
  model: string,
): Triple[] {
  return [
    ...triplesAbout(modelRef(model, 'dimension', key), notes),
    ...hierarchies.flatMap((hierarchy) => [
      ...triplesAbout(modelRef(model, 'hierarchy', key, hierarchy.key), hierarchy.notes),
      ...hierarchy.levels.flatMap((level) =>
        triplesAbout(modelRef(model, 'level', key, level.key), level.notes),
      ),
      ...hierarchy.nodes.flatMap((node) => triplesAbout(node.ref, node.notes)),
    ]),
  ];
}
