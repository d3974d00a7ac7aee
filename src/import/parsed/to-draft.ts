import { isDeepStrictEqual } from 'node:util';
import { MEASURE } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { AT } from '../../rdf/vocabulary.js';
import type { Draft, DraftCube, ReadOptions } from '../draft.js';
import { properties, type ParsedCube, type Variable } from './cube.js';
import { addGroupings } from './groupings.js';
import { asciiKey, nodeKey, uniqueNames } from './keys.js';
import { Writer } from './writer.js';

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
    addGroupings(writer, key, variable);
    return key;
  }

  const cubes = parsedCubes.map((parsed): DraftCube => {
    const { id: cubeId, about, variables, cellNotes = [], ...rest } = parsed;
    const name = cubeName(asciiKey(isBundle ? cubeId : options.key, 'data'));
    const key = name.startsWith('fact_') && !isBundle ? name : `fact_${name}`;
    const own = required(variables.find(({ role }) => role === MEASURE));
    const prefix = isBundle ? `${name}/` : '';
    const measure = asMeasures(own, prefix);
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
    cellNotes.forEach((note, number) => {
      const places = axes.flatMap(({ dimension }, at) => {
        const id = note.at[at];
        if (id === undefined) return [];
        const ref = writer.nodeRef(dimension, dimension === MEASURE ? prefix + id : id);
        return properties(null, { [AT + dimension]: ref });
      });
      writer.describeCells(key, number, parsed, [...places, ...note.about]);
    });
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
