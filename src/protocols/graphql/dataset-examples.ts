import type { CubeView } from '../../catalogue/view.js';
import { required } from '../../model/errors.js';
import { extraNames, fieldInRow, shapeOfCube } from '../../resolvers/typed/shape.js';
import type { CubeShape, DimensionShape } from '../../resolvers/typed/shape.js';
import { exampleCalculation } from './example-calculation.js';

const MAX_TABS = 4;
const MAX_MEASURES = 4;

/** Queries that run on a dataset's own schema: a table of each cube, and more on the first. */
export function datasetExamples(views: readonly CubeView[]): string[] {
  const cubes = views.slice(0, MAX_TABS).map(shapeOfCube);
  const first = required(cubes[0]);
  return [...cubes.map(tableOf), calculationOf(required(views[0]), first), rankingOf(first)];
}

function calculationOf(view: CubeView, cube: CubeShape): string {
  const { title, comment, key, dimension, narrowing, computed } = required(
    exampleCalculation(view),
  );
  const listed = cube.dimensions.find((one) => one.key === dimension);
  const selections = selectionsOf(cube, [listed, `{ ${narrowing} }`]);
  const names = extraNames(cube);
  const values = [
    fieldInRow(cube, required(cube.measures[0])),
    `${names.computed}(key: "${key}") { formatted }`,
  ];
  return `# ${comment} Formulas also have change, share, cumulative, moving_mean and at.
${operation(title, cube, selections, [`${names.compute}: [${computed}]`], values)}`;
}

function tableOf(cube: CubeShape): string {
  const time = cube.dimensions.find(({ isTime }) => isTime);
  const rows = cube.dimensions.find((dimension) => dimension !== time);
  const selections = selectionsOf(cube, [rows, '{ first: 10 }'], [time, '{ last: 3 }']);
  const measures = cube.measures.slice(0, MAX_MEASURES).map((one) => fieldInRow(cube, one));
  return `# Run it with Ctrl-Enter. Ctrl-Space completes dimensions, levels, nodes and measures.
${operation(cube.typeName, cube, selections, [], measures)}`;
}

function rankingOf(cube: CubeShape): string {
  const rows = cube.dimensions.find(({ isTime }) => !isTime) ?? cube.dimensions[0];
  const level = rows?.levels[0];
  const measure = required(cube.measures[0]);
  const selections = selectionsOf(cube, [rows, level ? `{ level: ${level.name} }` : '{}']);
  return `# The five largest, with numbers written as in the language of the address.
${operation('Largest', cube, selections, [`orderBy: ${measure.name}`, 'first: 5'], [`cells { ${fieldInRow(cube, measure)} { formatted } }`])}`;
}

/** The chosen selections, and one node of each other dimension that has no default. */
function selectionsOf(
  cube: CubeShape,
  ...chosen: [DimensionShape | undefined, string][]
): [DimensionShape, string][] {
  const byDimension = new Map(chosen);
  return cube.dimensions.flatMap((dimension): [DimensionShape, string][] => {
    const held = dimension.defaultLabel === null && `{ ${dimension.isTime ? 'last' : 'first'}: 1 }`;
    const selection = byDimension.get(dimension) ?? held;
    return selection ? [[dimension, selection]] : [];
  });
}

function operation(
  title: string,
  cube: CubeShape,
  selections: readonly [DimensionShape, string][],
  options: readonly string[],
  values: readonly string[],
): string {
  const list = [...selections.map(([{ name }, selection]) => `${name}: ${selection}`), ...options];
  const args = list.join().length > 60 ? `\n    ${list.join('\n    ')}\n  ` : list.join(', ');
  const fields = [...selections.map(([one]) => `${fieldInRow(cube, one)} { name }`), ...values];
  return `query ${title} {
  ${cube.name}${args && `(${args})`} {
    ${fields.join('\n    ')}
  }
}
`;
}
